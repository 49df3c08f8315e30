import { Command } from 'clipanion';
import type { Session } from '../project/session.js';
import { type Actions, CATEGORY, ChangelogCommand, dryRunOption } from './base.js';

export class TagCommand extends ChangelogCommand {
  static override paths = [['changelog', 'tag']];

  static override usage = Command.Usage({
    category: CATEGORY,
    description: 'tag the released versions',
    details: `
      This command makes the missing annotated \`name@version\` tags for public workspaces, at HEAD. In a project with one package, the tag is \`v1.2.3\`. It refuses while the release is uncommitted, and never pushes.
    `,
    examples: [['Tag a committed release, and push it', '$0 changelog tag && git push --follow-tags']],
  });

  dryRun = dryRunOption();

  protected run(actions: Actions, session: Session): Promise<number> {
    return actions.tag(session, this);
  }
}
