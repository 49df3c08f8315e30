import { type Branch, describeBranch, needsBase } from 'yarn-changelog-core/project/branch.js';
import type { Pending } from 'yarn-changelog-core/project/pending.js';
import { findBase } from '../git/base.js';
import { Git } from '../git/git.js';
import type { Checkout } from './checkout.js';

/** This branch, held against its base. */
export interface Comparison {
  git: Git;
  base: string;
  branch: Branch;
}

/** `since` is a ref to take in place of `changesetBaseRefs`. Throws a `GitFailure` where git cannot tell. */
export async function compareWithBase(
  { disk, yarnSettings, manifestFolder }: Checkout,
  pending: Pending,
  since?: string | boolean,
): Promise<Comparison> {
  const git = Git.require(disk.given);
  // In CI, a base branch tends to exist only as the remote's.
  const base = await (typeof since === 'string' && since
    ? findBase(git, [since, `origin/${since}`], '--since')
    : findBase(git, yarnSettings.changesetBaseRefs, 'changesetBaseRefs'));
  const changed = await git.changedSince(base);
  const before = await git.contents([...changed].filter(([path]) => needsBase(path, manifestFolder)));
  const source = {
    files: [...changed.keys()],
    before,
    manifestFolder,
    ignorePatterns: yarnSettings.changesetIgnorePatterns,
  };
  return { git, base, branch: describeBranch(pending, source) };
}
