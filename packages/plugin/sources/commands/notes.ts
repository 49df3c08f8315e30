import { Command, Option } from 'clipanion';
import type { Session } from '../project/session.js';
import { type Actions, CATEGORY, ChangelogCommand } from './base.js';

export class NotesCommand extends ChangelogCommand {
  static override paths = [['changelog', 'notes']];

  static override usage = Command.Usage({
    category: CATEGORY,
    description: "print a released version's notes",
    details: `
      This command prints the body of one entry and nothing else. It defaults to the current workspace and its current version.
    `,
    examples: [
      ['Print the notes of one version', '$0 changelog notes @acme/core@1.1.0'],
      ['Print every entry added since a tag', '$0 changelog notes --since v1.0.0'],
      ['Create a GitHub release', '$0 changelog notes | gh release create v1.1.0 --notes-file -'],
    ],
  });

  workspace = Option.String({ name: 'workspace[@version]', required: false });
  since = Option.String('--since', { description: 'Print every entry added since this git ref, as one document' });

  protected run(actions: Actions, session: Session): Promise<number> {
    return actions.notes(session, this);
  }
}
