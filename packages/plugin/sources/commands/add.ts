import { Command, Option } from 'clipanion';
import { isEnum } from 'typanion';
import type { Session } from '../project/session.js';
import { type Actions, CATEGORY, ChangelogCommand } from './base.js';

export class AddCommand extends ChangelogCommand {
  static override paths = [['changelog', 'add']];

  static override usage = Command.Usage({
    category: CATEGORY,
    description: 'record a bump and its note in one step',
    details: `
      This command records a bump in this branch's manifest, as \`yarn version --deferred\` does, and adds a note to its draft. It never lowers a bump that is already recorded.

      In a terminal, it asks for whatever is missing. Elsewhere, \`--section\` and \`--message\` are required.
    `,
    examples: [
      ['Answer a few questions', '$0 changelog add'],
      ['Note a fix in the current workspace', '$0 changelog add --section fix -m "Keep focus after a save"'],
      [
        'Note a feature in two workspaces',
        '$0 changelog add -w @acme/core -w @acme/ui --section feat -m "Add retries"',
      ],
    ],
  });

  workspaces = Option.Array('-w,--workspace', [], { description: 'A workspace to bump (default: the current one)' });
  type = Option.String('--type', {
    description: 'patch, minor or major (default: what the section calls for)',
    validator: isEnum(['patch', 'minor', 'major'] as const),
  });
  section = Option.String('--section', { description: 'The title or an alias of a section, such as feat or fix' });
  message = Option.String('-m,--message', { description: 'The note, in Markdown' });

  protected run(actions: Actions, session: Session): Promise<number> {
    return actions.add(session, this);
  }
}
