import { ppath } from '@yarnpkg/fslib';
import { DRAFT_FOLDER, isDraftName } from 'yarn-changelog-core/draft/name.js';
import type { RuleId } from 'yarn-changelog-core/problem/catalog.js';
import { collecting, type Problem, problem } from 'yarn-changelog-core/problem/problem.js';
import { type Pending, readPending } from 'yarn-changelog-core/project/pending.js';
import { LIMITS } from 'yarn-changelog-core/text/limits.js';
import { START } from 'yarn-changelog-core/text/position.js';
import type { SourceFile } from 'yarn-changelog-core/text/read.js';
import type { Session } from './session.js';
import { describeWorkspaces } from './workspaces.js';

/** Files that editors, git and operating systems leave in a folder. */
const LITTER = /(?:^|\/)(?:\.[^/]*|Thumbs\.db|desktop\.ini|[^/]*~)$/;

export function manifestFolder({ project }: Session): string {
  return ppath.relative(project.cwd, project.configuration.get('deferredVersionFolder')) || '.';
}

/** Reads the manifests and drafts. `edited` is a manifest that is about to be written, in place of the one on disk. */
export async function loadPending(session: Session, edited?: SourceFile): Promise<Pending> {
  const { disk, output, settings } = session;
  const problems: Problem[] = [];
  const read = (paths: string[], limit: number, rule: RuleId): SourceFile[] =>
    paths.flatMap((path) => collecting(problems, () => disk.read(path, limit, rule)) ?? []);
  const stray = (path: string, message: string, fix: string): void => {
    if (!LITTER.test(path)) problems.push(problem('stray-file', path, { ...START, message, fix }));
  };

  const versions = disk.list(manifestFolder(session));
  for (const path of versions.filter((it) => /\.ya?ml$/i.test(it) && !it.endsWith('.yml'))) {
    stray(path, 'Yarn reads only the manifests that end in .yml.', 'Rename the file.');
  }
  const manifestPaths = versions.filter((path) => path.endsWith('.yml') && path !== edited?.path);
  const manifests = [...read(manifestPaths, LIMITS.manifest, 'invalid-manifest'), ...(edited ? [edited] : [])];

  const files = disk.list(DRAFT_FOLDER, { recursive: true }).filter((path) => !/\/\.[_#][^/]*$/.test(path));
  for (const path of files.filter((it) => !isDraftName(it))) {
    stray(path, 'This file does not end in .md, so it is not read as a draft.', 'Rename it, or move it elsewhere.');
  }
  const draftPaths = files.filter(isDraftName);

  const pending = await output.progress(`Reading ${draftPaths.length} drafts`, draftPaths.length, () => {
    const drafts = read(draftPaths, LIMITS.draft, 'malformed-draft');
    return readPending({ workspaces: describeWorkspaces(session), manifests, drafts }, settings);
  });
  pending.problems.push(...problems);
  return pending;
}
