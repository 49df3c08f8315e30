// What is left for Yarn once a release is written: the lockfile, and the formatter.
import fs from 'node:fs';
import type { Journal } from 'yarn-changelog-core/release/journal.js';
import type { Checkout } from '../checkout/checkout.js';
import { Failure } from '../failure.js';
import type { Finished, Finishing, Host } from '../host.js';
import type { Output } from '../terminal/output.js';

/** Keeps a command line short enough for every system. */
const FILES_PER_COMMAND = process.platform === 'win32' ? 50 : 1000;

function isInstalledHere({ disk, project, yarnSettings }: Checkout): boolean {
  const hasLockfile = (fs.statSync(disk.absolute('yarn.lock'), { throwIfNoEntry: false })?.size ?? 0) > '{}\r\n'.length;
  return (
    hasLockfile &&
    (project.yarn.isNative
      ? disk.exists('.pnp.cjs') || disk.exists('node_modules')
      : fs.existsSync(yarnSettings.installStatePath))
  );
}

/** Gives the exit code. After a failed install it throws, so that the journal stays for a second run. */
export async function finishRelease(
  checkout: Checkout,
  output: Output,
  host: Host,
  journal: Journal,
  mayInstall: boolean,
): Promise<number> {
  const { formatCommand: command } = checkout.project.settings;
  const install = mayInstall && journal.steps.length > 0 && (journal.changesRanges || !isInstalledHere(checkout));
  if (!mayInstall && journal.changesRanges)
    output.alert('warning', 'Ranges have changed, so yarn.lock is now stale.', 'yarn install');

  const files = journal.written.map((path) => (path.startsWith('-') ? `./${path}` : path));
  const commands: Finishing['commands'] = [];
  for (let start = 0; command && start < files.length; start += FILES_PER_COMMAND)
    commands.push({ command, args: files.slice(start, start + FILES_PER_COMMAND) });
  const { failed, reason } =
    install || commands.length > 0 ? await host.finish({ install, commands }) : ({} as Finished);

  if (failed === 'install') {
    throw new Failure(
      `The versions and changelogs are written, but the install that updates the lockfile failed${reason ? ` (${reason})` : ''}.`,
      'Remove the cause, then run yarn changelog release again. It bumps nothing twice.',
    );
  }
  if (!failed) return 0;
  output.alert(
    'error',
    `changelog.formatCommand failed (${reason}). The release itself is whole: the versions and changelogs are written.`,
    `Format the changelogs yourself with "${command}", or correct the setting.`,
  );
  return 1;
}
