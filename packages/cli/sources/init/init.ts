import path from 'node:path';
import { alert, Failure, printable } from '../failure.js';
import { vendoredYarn } from '../launch.js';
import { findProject } from '../project.js';
import { applyChanges } from './change.js';
import { defaultBranch } from './git.js';
import { findIgnored, planGitignore } from './gitignore.js';
import { hasPrettier, planScripts } from './scripts.js';
import { planWorkflows } from './workflows.js';
import { planPlugin } from './yarnrc.js';

const HELP = `Set the project up to use the plugin

Usage: yarn-changelog init [--github] [--dry-run]

  --github     Also write two GitHub workflows: the pull request gate and the release
  --dry-run    Print what would be done, and change nothing

This command copies the plugin to .yarn/plugins and registers it, adds the bumpVersions and applyReleaseChanges
scripts, and makes sure that git does not ignore the drafts. Run it again to upgrade the plugin.

Examples:

  Set a project up
    $ yarn-changelog init

  See what the workflows would add
    $ yarn-changelog init --github --dry-run
`;

function say(line: string): void {
  process.stdout.write(`${printable(line)}\n`);
}

export function init(args: readonly string[]): number {
  if (args.includes('--help') || args.includes('-h')) {
    process.stdout.write(HELP);
    return 0;
  }
  const unknown = args.find((arg) => arg !== '--github' && arg !== '--dry-run');
  if (unknown) throw new Failure(`init has no option ${JSON.stringify(unknown)}.`, 'Use --github or --dry-run.');
  const dryRun = args.includes('--dry-run');

  const project = findProject(process.cwd());
  vendoredYarn(project);
  const { root, yarnVersion } = project;
  const relative = (file: string): string => path.relative(root, file).replaceAll(path.sep, '/');
  const branch = defaultBranch(root);
  const ignored = findIgnored(root);
  const workflows = args.includes('--github') ? planWorkflows(root, branch ?? 'main') : undefined;
  const changes = [
    ...planPlugin(root, { hasPrettier: hasPrettier(root), branch }),
    ...planScripts(root),
    ...planGitignore(root, ignored ?? []),
    ...(workflows?.changes ?? []),
  ];

  if (!dryRun) applyChanges(changes);
  say(changes.length === 0 ? 'The project is set up already.' : dryRun ? 'Would change:' : 'Changed:');
  for (const { file, reasons } of changes) for (const reason of reasons) say(`  ${relative(file)}: ${reason}`);
  for (const file of workflows?.kept ?? [])
    say(`Kept ${relative(file)}, which differs from ours. To renew it, delete it first.`);

  if (!ignored)
    alert('warning', 'Git cannot tell whether it ignores the drafts.', 'Put git on the PATH, and run init again.');
  for (const { folder, place } of (!dryRun && ignored?.length && findIgnored(root)) || []) {
    alert(
      'warning',
      `Git still ignores ${folder}, because of ${place}.`,
      'Change that line, or the files there are never committed.',
    );
  }
  if (workflows && !yarnVersion) {
    alert('warning', 'package.json has no "packageManager", which the workflows get Yarn by.', 'corepack use yarn@4');
  }
  if (!dryRun && changes.length > 0)
    process.stdout.write('\nNext: commit this, then note a change with: yarn changelog add\n');
  return 0;
}
