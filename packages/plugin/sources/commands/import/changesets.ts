import { Command } from 'clipanion';
import type { Session } from '../../project/session.js';
import { type Actions, CATEGORY, ChangelogCommand, dryRunOption } from '../base.js';

export class ImportChangesetsCommand extends ChangelogCommand {
  static override paths = [['changelog', 'import', 'changesets']];

  static override usage = Command.Usage({
    category: CATEGORY,
    description: 'turn pending changesets into a manifest and drafts',
    details: `
      This command turns the files in \`.changeset\` into one manifest and its drafts, then deletes them. It leaves \`README.md\` and \`config.json\`, and says what becomes of each setting in the latter.
    `,
    examples: [
      ['See what would change', '$0 changelog import changesets --dry-run'],
      ['Import them', '$0 changelog import changesets'],
    ],
  });

  dryRun = dryRunOption();

  protected override locks(): boolean {
    return !this.dryRun;
  }

  protected run(actions: Actions, session: Session): Promise<number> {
    return actions.importChangesets(session, this);
  }
}
