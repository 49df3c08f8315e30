import { quote } from 'yarn-changelog-core/text/finding.js';
import { type Git, GitFailure } from './git.js';

/** The commit at which this branch left the nearest of some refs. `origin` says where the names come from. */
export async function findBase(
  git: Git,
  refs: readonly string[],
  origin: 'changesetBaseRefs' | '--since',
): Promise<string> {
  const [head, ...bases] = await git.commitsOf(['HEAD', ...refs]);
  if (!head) throw new GitFailure('This repository has no commit to compare with yet.', 'Make the first commit.');
  const known = bases.filter((it) => it !== undefined);
  const base = known.length > 0 ? await git.text(['merge-base', head, ...known], [0, 1]) : '';
  if (base) return base;

  const name = (refs.includes('main') ? 'main' : (refs[0] ?? 'main')).replace(/^origin\//, '');
  const refspec = /^[\w][\w./-]*$/.test(name) ? ` ${name}:refs/remotes/origin/${name}` : '';
  const fetch = `git fetch${(await git.isShallow()) ? ' --unshallow' : ''} origin${refspec} (on GitHub Actions: fetch-depth: 0)`;
  if (origin === '--since')
    throw new GitFailure(
      `This branch has no commit in common with ${quote(refs[0] ?? '')}.`,
      `Correct --since, or: ${fetch}`,
    );
  throw new GitFailure(
    `This branch has no commit in common with any of changesetBaseRefs (${refs.join(', ')}).`,
    `${fetch}, or set changesetBaseRefs in .yarnrc.yml to your base branch.`,
  );
}
