import { Command } from 'clipanion';
import type { Session } from '../project/session.js';
import { type Actions, CATEGORY, ChangelogCommand, dateOption, dryRunOption, verboseOption } from './base.js';

export class ApplyCommand extends ChangelogCommand {
  static override paths = [['changelog', 'apply']];

  static override usage = Command.Usage({
    category: CATEGORY,
    description: 'merge the drafts into the changelogs',
    details: `
      This command runs after \`yarn version apply\`. It gives each workspace that has drafts an entry for the version in its \`package.json\`, then deletes those drafts. The drafts of a workspace that a manifest still lists wait.

      \`yarn changelog release\` does both steps at once.
    `,
    examples: [
      ['Write the changelogs after the versions', '$0 version apply --all && $0 changelog apply'],
      ['Print the entries only', '$0 changelog apply --dry-run'],
    ],
  });

  verbose = verboseOption();
  dryRun = dryRunOption();
  date = dateOption();

  protected override locks(): boolean {
    return !this.dryRun;
  }

  protected run(actions: Actions, session: Session): Promise<number> {
    return actions.apply(session, this);
  }
}
