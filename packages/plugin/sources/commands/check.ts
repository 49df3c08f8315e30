import { Command, Option } from 'clipanion';
import type { Session } from '../project/session.js';
import { type Actions, CATEGORY, ChangelogCommand, verboseOption } from './base.js';

export class CheckCommand extends ChangelogCommand {
  static override paths = [['changelog', 'check']];

  static override usage = Command.Usage({
    category: CATEGORY,
    description: 'check that every bump has a filled draft',
    details: `
      This command reports every problem of the manifests and drafts, with its place and its fix, and exits with 1 if one is an error. It needs neither git nor an install.

      On GitHub Actions, it also annotates the pull request and writes the job's summary.
    `,
    examples: [
      ['Check the drafts', '$0 changelog check'],
      ['Fail on warnings too', '$0 changelog check --strict'],
    ],
  });

  verbose = verboseOption();
  strict = Option.Boolean('--strict', false, { description: 'Exit with 1 on a warning too' });
  json = Option.Boolean('--json', false, { description: 'Print one JSON object for each problem' });

  protected run(actions: Actions, session: Session): Promise<number> {
    return actions.runCheck(session, this);
  }
}
