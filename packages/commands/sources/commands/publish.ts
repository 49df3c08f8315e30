import { Command, Option } from 'clipanion';
import type { Checkout } from '../checkout/checkout.js';
import { publish } from '../publish/publish.js';
import type { Output } from '../terminal/output.js';
import { ChangelogCommand, dryRunOption, jsonOption } from './base.js';

export class PublishCommand extends ChangelogCommand {
  static override paths = [['publish']];

  static override usage = Command.Usage({
    description: 'publish the versions that the registry lacks',
    details: `
      This command checks the tarball of every package that is due, then has Yarn publish them, dependencies first. A failure holds back only its dependents; run it again to finish.

      The dist-tag is \`latest\` for the highest stable version, \`next\` for a prerelease, a snapshot's own tag, and one such as \`v1-latest\` for a backport.
    `,
    examples: [
      ['Check what would go out', '$0 publish --dry-run'],
      ['Publish with a one-time password', '$0 publish --otp 123456'],
    ],
  });

  workspaces = Option.Rest({ name: 'workspace' });
  dryRun = dryRunOption();
  json = jsonOption('package');
  tag = Option.String('--tag', { description: 'The dist-tag for every package' });
  otp = Option.String('--otp', { description: 'A one-time password' });
  provenance = Option.Boolean('--provenance', false, { description: 'Attach provenance, in CI' });

  protected run(checkout: Checkout, output: Output): Promise<number> {
    return publish(checkout, output, this.context.host, this);
  }
}
