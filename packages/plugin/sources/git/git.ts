import { spawn } from 'node:child_process';
import { npath, type PortablePath, ppath } from '@yarnpkg/fslib';
import type { Project } from '@yarnpkg/core';
import { gitUtils } from '@yarnpkg/plugin-git';
import { Failure } from '../report/failure.js';

/** Git cannot answer. Where git only adds convenience, this is caught with `orUndefined`. */
export class GitFailure extends Failure {}

export interface Commit {
  hash: string;
  parents: string[];
  message: string;
  /** Relative to the project. */
  files: string[];
}

export function orUndefined(error: unknown): undefined {
  if (error instanceof GitFailure) return undefined;
  throw error;
}

/** Runs git at the top of the work tree, which is also where the paths in a hook's environment hold. */
export class Git {
  private constructor(
    readonly root: PortablePath,
    private readonly project: Project,
  ) {}

  static async find(project: Project): Promise<Git> {
    const root = await gitUtils.fetchRoot(project.cwd);
    if (root) return new Git(root, project);
    throw new GitFailure('This needs git, but the project is not in a git repository.', 'git init, then commit.');
  }

  /** From a path relative to the project to git's, and back. */
  toGit(path: string): string {
    return ppath.relative(this.root, ppath.resolve(this.project.cwd, path as PortablePath));
  }

  fromGit(path: string): string {
    if (this.root === this.project.cwd) return path;
    return ppath.relative(this.project.cwd, ppath.resolve(this.root, path as PortablePath));
  }

  /** `accepted` are the exit codes that are answers and not failures. */
  run(args: string[], input: string = '', accepted: number[] = [0]): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const child = spawn('git', args, {
        cwd: npath.fromPortablePath(this.root),
        // A partial clone would otherwise fetch what it lacks.
        env: { ...process.env, GIT_NO_LAZY_FETCH: '1' },
      });
      const stdout: Buffer[] = [];
      const stderr: Buffer[] = [];
      child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
      child.stderr.on('data', (chunk: Buffer) => stderr.push(chunk));
      // If git leaves before it has read its input, the exit code says why.
      child.stdin.on('error', () => {}).end(input);
      child.on('error', (error) => {
        reject(new GitFailure(`This needs git, which cannot be run: ${error.message}.`, 'Put git on the PATH.'));
      });
      child.on('close', (code) => {
        if (code !== null && accepted.includes(code)) return resolve(Buffer.concat(stdout));
        const said = Buffer.concat(stderr).toString().trim();
        reject(new GitFailure(`git ${args[0]} failed: ${said}`, 'Correct that, then run the command again.'));
      });
    });
  }

  async text(args: string[], accepted?: number[]): Promise<string> {
    return (await this.run(args, '', accepted)).toString().trim();
  }

  /** Runs a command that lists files with `-z`. */
  async files(args: string[], input?: string, accepted?: number[]): Promise<string[]> {
    const listed = (await this.run(args, input, accepted)).toString().split('\0');
    return listed.filter(Boolean).map((path) => this.fromGit(path));
  }

  /** The files that differ from a commit, whether committed, staged or new. */
  async changedSince(commit: string): Promise<string[]> {
    const [tracked, untracked] = await Promise.all([
      this.files(['diff', '--name-only', '--no-renames', '-z', commit, '--']),
      this.files(['ls-files', '--others', '--exclude-standard', '-z']),
    ]);
    return [...new Set([...tracked, ...untracked])];
  }

  async log(args: string[]): Promise<Commit[]> {
    // No path starts with a slash, so that marks the start of a commit among the file names.
    const format = ['-z', '--format=/%H %P%x00%B', '--name-only', '--no-renames', '--root', '--no-show-signature'];
    const fields = (await this.run(['log', '--encoding=UTF-8', ...format, ...args])).toString().split('\0');
    const commits: Commit[] = [];
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index]?.replace(/^\n/, '') ?? '';
      if (field.startsWith('/')) {
        const [hash = '', ...parents] = field.slice(1).trim().split(' ');
        commits.push({ hash, parents, message: fields[++index] ?? '', files: [] });
      } else if (field) commits.at(-1)?.files.push(this.fromGit(field));
    }
    return commits;
  }

  /** What some files held at a commit, in one process. A file that was not there is absent from the result. */
  async contents(commit: string, paths: readonly string[]): Promise<Map<string, Buffer>> {
    const asked = paths.filter((path) => !path.includes('\n'));
    const batch = await this.run(['cat-file', '--batch'], asked.map((it) => `${commit}:${this.toGit(it)}\n`).join(''));
    const contents = new Map<string, Buffer>();
    let offset = 0;
    for (const path of asked) {
      const start = batch.indexOf('\n', offset) + 1;
      const [, type, size] = /^[\da-f]+ (\w+) (\d+)\n$/.exec(batch.toString('utf8', offset, start)) ?? [];
      if (type === 'blob') contents.set(path, batch.subarray(start, start + Number(size)));
      offset = size === undefined ? start : start + Number(size) + 1;
    }
    return contents;
  }
}
