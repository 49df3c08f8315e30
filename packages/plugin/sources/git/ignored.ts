import type { Plan } from 'yarn-changelog-core/text/changes.js';
import type { Session } from '../project/session.js';
import { Git, orUndefined } from './git.js';

/** Yarn's usual .gitignore hides the drafts, and a draft that is never committed is a note lost. */
export async function warnIfIgnored({ project, output }: Session, { writes }: Plan): Promise<void> {
  if (writes.length === 0) return;
  const ask = (git: Git): Promise<string[]> =>
    git.files(['check-ignore', '-z', '--stdin'], writes.map(({ path }) => `${git.toGit(path)}\0`).join(''), [0, 1]);
  const [first, ...others] = (await Git.find(project).then(ask).catch(orUndefined)) ?? [];
  if (!first) return;
  output.alert(
    'warning',
    `${first}${others.length > 0 ? ` and ${others.length} more are` : ' is'} ignored by git, and will not be committed.`,
    'Run yarn-changelog init, or add !.yarn/changelogs and !.yarn/versions to .gitignore.',
  );
}
