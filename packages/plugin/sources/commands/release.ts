import { Command, Option } from 'clipanion';
import type { Session } from '../project/session.js';
import { type Actions, CATEGORY, ChangelogCommand, dateOption, dryRunOption } from './base.js';

export class ReleaseCommand extends ChangelogCommand {
  static override paths = [['changelog', 'release']];

  static override usage = Command.Usage({
    category: CATEGORY,
    description: 'bump the versions and write the changelogs',
    details: `
      This command checks the drafts, applies the deferred versions, writes the changelogs, and updates the lockfile. It neither commits nor publishes.

      A failed check changes nothing. If it is interrupted, run it again: it finishes the job and bumps nothing twice.
    `,
    examples: [
      ['Release everything that is pending', '$0 changelog release'],
      ['Release one workspace', '$0 changelog release @acme/core'],
      ['Release betas', '$0 changelog release --prerelease=beta.%n'],
    ],
  });

  workspaces = Option.Rest({ name: 'workspace' });
  dryRun = dryRunOption();
  json = Option.Boolean('--json', false, { description: 'Print one JSON object for each workspace' });
  date = dateOption();
  prerelease = Option.String('--prerelease', {
    description: 'Release prereleases, named by a pattern (default: rc.%n)',
    tolerateBoolean: true,
  });

  protected override locks(): boolean {
    return !this.dryRun;
  }

  protected run(actions: Actions, session: Session): Promise<number> {
    return actions.release(session, this);
  }
}
