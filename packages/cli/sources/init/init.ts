import { Command, Option } from 'clipanion';
import { CHANGESET_CONFIG } from 'yarn-changelog-commands/changesets/folder.js';
import type { Checkout } from 'yarn-changelog-commands/checkout/checkout.js';
import { ChangelogCommand, dryRunOption } from 'yarn-changelog-commands/commands/base.js';
import { relativePath } from 'yarn-changelog-commands/disk/yarnrcs.js';
import { Git } from 'yarn-changelog-commands/git/git.js';
import type { Output } from 'yarn-changelog-commands/terminal/output.js';
import { rootOf } from 'yarn-changelog-core/project/project.js';
import { textAt } from 'yarn-changelog-core/text/record.js';
import { applyChanges } from './change.js';
import { defaultBranch } from './git.js';
import { findIgnored, planGitignore } from './gitignore.js';
import { planScripts } from './scripts.js';
import { planWorkflows } from './workflows.js';
import { planYarnrc } from './yarnrc.js';

function nextStep({ project, disk }: Checkout): string {
  const command = project.yarn.isNative ? 'yarn yarn-changelog' : 'yarn changelog';
  return disk.exists(CHANGESET_CONFIG)
    ? `Next: ${command} import changesets`
    : `Next: commit this, then note a change with: ${command} add`;
}

async function init(
  checkout: Checkout,
  output: Output,
  { github, dryRun }: { github: boolean; dryRun: boolean },
): Promise<number> {
  const { project, disk } = checkout;
  const root = disk.given;
  const top = Git.find(root)?.root ?? root;
  const branch = defaultBranch(root);
  const ignored = findIgnored(checkout);
  const workflows = github ? planWorkflows(checkout, top, branch ?? 'main') : undefined;
  const changes = [
    ...planYarnrc(checkout, branch),
    ...planScripts(checkout),
    ...planGitignore(root, ignored ?? []),
    ...(workflows?.changes ?? []),
  ];

  if (!dryRun) await applyChanges(top, changes);
  output.lines([
    changes.length === 0 ? 'The project is set up already.' : dryRun ? 'Would change:' : 'Changed:',
    ...changes.flatMap(({ file, reasons }) => reasons.map((reason) => `  ${relativePath(root, file)}: ${reason}`)),
    ...(workflows?.remarks ?? []),
  ]);

  if (!ignored)
    output.alert(
      'warning',
      'Git cannot tell whether it ignores the drafts.',
      'Put git on the PATH, and run init again.',
    );
  for (const { folder, place } of (!dryRun && ignored?.length && findIgnored(checkout)) || []) {
    output.alert(
      'warning',
      `Git still ignores ${folder}, because of ${place}.`,
      'Change that line, or the files there are never committed.',
    );
  }
  const json = rootOf(project)?.json;
  if (workflows && !json?.packageManager)
    output.alert(
      'warning',
      'package.json has no "packageManager", which the workflows get Yarn by.',
      'yarn set version stable',
    );
  if (project.yarn.isNative && !textAt(json, 'devDependencies', 'yarn-changelog')) {
    output.lines([
      '',
      'Yarn 6 runs no plugins, so the project needs this executable as a dependency. Until it is on a registry, pack it',
      'in a clone (npm run build && npm pack ./packages/cli), copy the tarball here, and run:',
      '  yarn add --dev yarn-changelog@file:./<the tarball>',
    ]);
  }
  if (!dryRun && changes.length > 0) output.lines(['', nextStep(checkout)]);
  return 0;
}

export class InitCommand extends ChangelogCommand {
  static override paths = [['init']];

  static override usage = Command.Usage({
    description: 'set the project up',
    details: `
      This command copies the plugin to \`.yarn/plugins\` and registers it, turns on the settings that suit a new project, adds two scripts, and makes sure that git does not ignore the drafts. Run it again to upgrade the plugin.

      A project on Yarn 6 gets no plugin, and calls this executable.
    `,
    examples: [
      ['Set a project up', '$0 init'],
      ['See what the workflows would add', '$0 init --github --dry-run'],
    ],
  });

  github = Option.Boolean('--github', false, {
    description: 'Also write two GitHub workflows: the pull request gate and the release',
  });
  dryRun = dryRunOption();

  protected run(checkout: Checkout, output: Output): Promise<number> {
    return init(checkout, output, this);
  }
}
