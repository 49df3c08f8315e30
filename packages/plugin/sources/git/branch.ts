import { posix } from 'node:path';
import { miscUtils, type Workspace as YarnWorkspace } from '@yarnpkg/core';
import { gitUtils } from '@yarnpkg/plugin-git';
import { DRAFT_FOLDER } from 'yarn-changelog-core/draft/name.js';
import { manifestFolder } from '../project/pending.js';
import type { Session } from '../project/session.js';
import { ownerFinder } from '../project/workspaces.js';
import { Git, GitFailure } from './git.js';

/** What this branch changes against `changesetBaseRefs`. */
export interface Branch {
  git: Git;
  base: string;
  /** The manifests that it adds or edits. */
  manifests: string[];
  /** The workspaces that `yarn version check` sees as changed. */
  changed: Set<YarnWorkspace>;
  /** Those of them with changes of their own. */
  edited: Set<YarnWorkspace>;
  changesLockfile: boolean;
  /** The workspaces that some files are changes of. Manifests, drafts and the lockfile are nobody's. */
  editedBy(files: readonly string[]): Set<YarnWorkspace>;
  /** The workspace that Yarn will see as changed by a new manifest. */
  manifestOwner: YarnWorkspace | undefined;
}

async function findBase(git: Git, baseRefs: string[]): Promise<string> {
  try {
    return (await gitUtils.fetchBase(git.root, { baseRefs })).hash;
  } catch {
    // If git itself is the trouble, this says so.
    const isShallow = (await git.text(['rev-parse', '--is-shallow-repository'])) === 'true';
    if (!(await git.text(['rev-parse', '--verify', '--quiet', 'HEAD'], [0, 1]))) {
      throw new GitFailure('This repository has no commit to compare with yet.', 'Make the first commit.');
    }
    const name = (baseRefs.includes('main') ? 'main' : (baseRefs[0] ?? 'main')).replace(/^origin\//, '');
    throw new GitFailure(
      `This branch has no commit in common with any of changesetBaseRefs (${baseRefs.join(', ')}).`,
      `git fetch${isShallow ? ' --unshallow' : ''} origin ${name}:refs/remotes/origin/${name} (on GitHub Actions: fetch-depth: 0), or set changesetBaseRefs in .yarnrc.yml to your base branch.`,
    );
  }
}

/** Throws a `GitFailure` where git cannot tell. */
export async function readBranch(session: Session): Promise<Branch> {
  const { project, disk } = session;
  const git = await Git.find(project);
  const base = await findBase(git, project.configuration.get('changesetBaseRefs'));
  // Yarn's own list is not asked for with -z, so git quotes the paths in it that are not ASCII.
  const files = await git.changedSince(base);

  const ignored = new RegExp(
    miscUtils.buildIgnorePattern(project.configuration.get('changesetIgnorePatterns')) ?? '(?!)',
  );
  const ownerOf = ownerFinder(project);
  const owners = (paths: readonly string[]): Set<YarnWorkspace> =>
    new Set(paths.filter((path) => !ignored.test(path)).flatMap((path) => ownerOf(path) ?? []));

  const folder = manifestFolder(session);
  const isManifest = (path: string): boolean => posix.dirname(path) === folder && path.endsWith('.yml');
  const isBookkeeping = (path: string): boolean =>
    isManifest(path) || path.startsWith(`${DRAFT_FOLDER}/`) || /^(?:yarn\.lock|\.yarn\/changelog-.*)$/.test(path);
  const editedBy = (paths: readonly string[]): Set<YarnWorkspace> => owners(paths.filter((it) => !isBookkeeping(it)));

  return {
    git,
    base,
    manifests: files.filter((path) => isManifest(path) && disk.exists(path)),
    changed: owners(files.filter((path) => !path.startsWith('.yarn/changelog-'))),
    edited: editedBy(files),
    changesLockfile: files.includes('yarn.lock'),
    editedBy,
    manifestOwner: [...owners([`${folder}/new.yml`])][0],
  };
}
