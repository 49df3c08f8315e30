export interface Workspace {
  name: string;
  /** Relative to the project, with forward slashes. The root workspace's is `.`. */
  cwd: string;
  version: string | null;
  /** The names of the workspaces that it needs at run time or as peers. */
  dependencies?: readonly string[];
  /** An ignored workspace needs no draft and gets no changelog. */
  ignored?: boolean;
}

export function fileIn({ cwd }: Pick<Workspace, 'cwd'>, name: string): string {
  return cwd === '.' ? name : `${cwd}/${name}`;
}
