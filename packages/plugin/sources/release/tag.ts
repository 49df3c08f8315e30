import { posix } from 'node:path';
import { compareText } from 'yarn-changelog-core/text/order.js';
import { Git } from '../git/git.js';
import type { Session } from '../project/session.js';
import { nameOf } from '../project/workspaces.js';
import { Failure } from '../report/failure.js';
import { assertNotInterrupted } from './journal.js';

/** A tag would otherwise name a commit that does not hold the version. */
async function assertCommitted({ project, settings }: Session, git: Git): Promise<void> {
  const folders = new Set<string>(project.workspaces.map(({ relativeCwd }) => relativeCwd));
  const isPartOfRelease = (path: string): boolean =>
    path === settings.summaryFile ||
    (folders.has(posix.dirname(path)) && /^(?:package\.json|changelog\.md)$/i.test(posix.basename(path)));
  const [first, ...others] = (await git.changedSince('HEAD')).filter(isPartOfRelease);
  if (!first) return;
  throw new Failure(
    `The release is uncommitted: ${first}${others.length > 0 ? ` and ${others.length} more differ` : ' differs'} from HEAD.`,
    'Commit it, then run yarn changelog tag again.',
  );
}

export async function tag(session: Session, { dryRun }: { dryRun: boolean }): Promise<number> {
  const { project, output } = session;
  const git = await Git.find(project);
  assertNotInterrupted(session);
  await assertCommitted(session, git);

  const existing = new Set((await git.text(['for-each-ref', '--format=%(refname:strip=2)', 'refs/tags'])).split('\n'));
  const missing = project.workspaces
    .filter(({ manifest }) => !manifest.private && manifest.name && manifest.version)
    .map((it) => `${project.workspaces.length === 1 ? 'v' : `${nameOf(it)}@`}${it.manifest.version}`)
    .filter((name) => !existing.has(name))
    .sort(compareText);

  // One `git tag` each, unlike our other uses of git, so that settings such as tag.gpgSign hold.
  for (const name of missing) {
    if (!dryRun) await git.run(['tag', '--annotate', `--message=${name}`, '--', name, 'HEAD']);
    output.result(`${dryRun ? 'Would tag' : 'Tagged'} ${name}`);
  }
  if (missing.length === 0) output.result('No tag is missing.');
  else if (!dryRun) output.note('To push them: git push --follow-tags');
  return 0;
}
