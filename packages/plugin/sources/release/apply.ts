import { write } from '../disk/writer.js';
import { loadPending } from '../project/pending.js';
import { assertNoErrors, type Session } from '../project/session.js';
import { Failure } from '../report/failure.js';
import { count } from '../report/output.js';
import { entryDate } from './date.js';
import { midCycleFinder, planEntries, printEntries } from './entries.js';
import { assertNotInterrupted } from './journal.js';

export interface ApplyFlags {
  verbose: boolean;
  dryRun: boolean;
  date: string | undefined;
}

export async function apply(session: Session, { verbose, dryRun, date }: ApplyFlags): Promise<number> {
  const { output } = session;
  const options = { date: entryDate(date), isMidCycle: midCycleFinder(session) };
  assertNotInterrupted(session);
  const pending = await loadPending(session);
  const applied = await planEntries(session, pending, options);
  const { plan, problems, entries, waiting } = applied;
  assertNoErrors(problems);

  const waits = new Set(waiting);
  const names = waiting.map(({ name }) => name).join(', ');
  const drafts = pending.drafts.filter(({ workspace }) => !workspace?.ignored);
  if (entries.length === 0 && drafts.length > 0 && drafts.every(({ workspace }) => workspace && waits.has(workspace))) {
    throw new Failure(
      `Every draft is for a version that is still pending: ${names}.`,
      'Run yarn version apply --all first, or do both steps with: yarn changelog release',
    );
  }

  output.problems(problems);
  if (dryRun) printEntries(session, applied);
  else {
    await write(session, plan);
    output.lines(entries.map(({ name, version, path }) => `Added ${name} ${version} to ${path}`));
  }
  const deleted = dryRun ? 'Would delete' : 'Deleted';
  if (verbose) output.lines(plan.deletes.map((path) => `${deleted} ${path}`));
  if (plan.deletes.length > 0) output.result(`${deleted} ${count(plan.deletes.length, 'draft')}.`);
  else if (entries.length === 0) output.result('There is nothing to apply.');
  if (waiting.length > 0) output.result(`Still pending, so their drafts wait: ${names}`);
  return 0;
}
