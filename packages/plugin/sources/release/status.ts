import { hasErrors } from 'yarn-changelog-core/problem/problem.js';
import type { Session } from '../project/session.js';
import { tally } from '../report/output.js';
import { planRelease } from './plan.js';
import { releaseMarkdown, table } from './rows.js';

export async function status(
  session: Session,
  { json, markdown }: { json: boolean; markdown: boolean },
): Promise<number> {
  const { output } = session;
  const release = await planRelease(session, {});
  const { rows, problems } = release;

  if (json) output.json(rows);
  else if (markdown) output.markdown(releaseMarkdown(release));
  else if (rows.length > 0) output.lines(table(rows, true));
  if (rows.length === 0) output.lines(['Nothing is pending.'], json || markdown ? 'stderr' : 'stdout');

  if (release.resumed) output.note('This release was interrupted. Finish it with: yarn changelog release');
  // `check` does not read changelogs, so what is wrong with one is told here.
  output.problems(problems.filter(({ rule }) => rule === 'malformed-changelog' || rule === 'late-draft'));
  if (hasErrors(problems)) output.note(`Not ready to release: ${tally(problems)}. See: yarn changelog check`);
  return 0;
}
