import { hasErrors } from 'yarn-changelog-core/problem/problem.js';
import { check } from 'yarn-changelog-core/rules/check.js';
import { loadPending } from '../project/pending.js';
import type { Session } from '../project/session.js';
import { count, tally } from '../report/output.js';
import { reportToGitHub } from './github.js';

export interface CheckOptions {
  verbose: boolean;
  strict: boolean;
  json: boolean;
}

export async function runCheck(session: Session, { verbose, strict, json }: CheckOptions): Promise<number> {
  const { output } = session;
  const pending = await loadPending(session);
  const problems = check(pending);
  const failed = hasErrors(problems) || (strict && problems.length > 0);

  if (verbose) {
    const paths = [...pending.manifests.map(({ path }) => path), ...pending.drafts.map(({ file }) => file.path)];
    output.lines(
      paths.map((path) => `Read ${path}`),
      'stderr',
    );
  }
  if (json) output.json(problems);
  else {
    output.problems(problems, 'stdout');
    const checked = `Checked ${count(pending.bumps.length, 'bump')} and ${count(pending.drafts.length, 'draft')}`;
    const why = failed && !hasErrors(problems) ? ' With --strict, a warning fails the check.' : '';
    output.result(`${checked}: ${problems.length > 0 ? tally(problems) : 'no problems'}.${why}`);
  }

  if (process.env.GITHUB_ACTIONS && process.env.GITHUB_ACTIONS !== 'false') {
    await reportToGitHub(session, problems, { failed, stream: json ? 'stderr' : 'stdout' });
  }
  return failed ? 1 : 0;
}
