import { Command, Option } from 'clipanion';
import { hasMutuallyExclusiveKeys } from 'typanion';
import type { Session } from '../project/session.js';
import { type Actions, CATEGORY, ChangelogCommand } from './base.js';

export class StatusCommand extends ChangelogCommand {
  static override paths = [['changelog', 'status']];

  static override usage = Command.Usage({
    category: CATEGORY,
    description: 'show what would be released',
    details: `
      This command lists the workspaces that \`yarn changelog release\` would release, with their next versions and whether their drafts are ready. It changes nothing.
    `,
    examples: [
      ['Show a table', '$0 changelog status'],
      ["Write a release pull request's body", '$0 changelog status --markdown > body.md'],
    ],
  });

  static override schema = [hasMutuallyExclusiveKeys(['json', 'markdown'], { missingIf: 'falsy' })];

  json = Option.Boolean('--json', false, { description: 'Print one JSON object for each workspace' });
  markdown = Option.Boolean('--markdown', false, { description: 'Print the combined release notes' });

  protected run(actions: Actions, session: Session): Promise<number> {
    return actions.status(session, this);
  }
}
