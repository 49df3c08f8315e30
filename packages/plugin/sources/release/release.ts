import { Cache, scriptUtils } from '@yarnpkg/core';
import { write } from '../disk/writer.js';
import { assertNoErrors, type Session } from '../project/session.js';
import { namedWorkspace } from '../project/workspaces.js';
import { Failure, messageOf } from '../report/failure.js';
import { count } from '../report/output.js';
import { entryDate } from './date.js';
import { printEntries } from './entries.js';
import { journalFile, removeJournal } from './journal.js';
import { planRelease, type Release, type Request } from './plan.js';
import { table } from './rows.js';
import { prereleasePattern } from './versions.js';

export interface ReleaseOptions {
  workspaces: string[];
  dryRun: boolean;
  json: boolean;
  date: string | undefined;
  prerelease: string | boolean | undefined;
}

/** Keeps a command line short enough for every system. */
const FILES_PER_COMMAND = process.platform === 'win32' ? 50 : 1000;

/** Brings the lockfile in line with the new ranges, as `yarn version apply` does. */
async function install({ project, context }: Session): Promise<void> {
  await project.restoreInstallState({ restoreResolutions: false });
  const cache = await Cache.find(project.configuration);
  if ((await project.installWithNewReport({ stdout: context.stderr }, { cache })) === 0) return;
  throw new Failure(
    'The versions and changelogs are written, but the install that updates the lockfile failed.',
    'Remove the cause above, then run yarn changelog release again. It bumps nothing twice.',
  );
}

/** Gives the reason if the command fails. */
async function format(
  { project, context }: Session,
  command: string,
  paths: string[],
  installed: boolean,
): Promise<string | undefined> {
  const files = paths.map((path) => (path.startsWith('-') ? `./${path}` : path));
  const options = { project, cwd: project.cwd, stdin: null, stdout: context.stderr, stderr: context.stderr };
  try {
    if (!installed) await project.restoreInstallState();
    for (let start = 0; start < files.length; start += FILES_PER_COMMAND) {
      const some = files.slice(start, start + FILES_PER_COMMAND);
      const code = await scriptUtils.executePackageShellcode(
        project.topLevelWorkspace.anchoredLocator,
        command,
        some,
        options,
      );
      if (code !== 0) return `exit code ${code}`;
    }
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

async function carryOut(session: Session, { plan, journal }: Release): Promise<number> {
  await write(session, { ...plan, writes: [journalFile(journal), ...plan.writes] });
  const installs = journal.steps.length > 0;
  if (installs) await install(session);

  const { formatCommand } = session.settings;
  const failure = formatCommand && (await format(session, formatCommand, journal.written, installs));
  if (!failure) return 0;
  session.output.alert(
    'error',
    `changelog.formatCommand failed (${failure}). The release itself is whole: the versions and changelogs are written.`,
    `Format the changelogs yourself with "${formatCommand}", or correct the setting.`,
  );
  return 1;
}

async function run(session: Session, request: Request, { dryRun, json }: ReleaseOptions): Promise<number> {
  const { output } = session;
  const planned = await planRelease(session, request);
  const { rows, plan, problems, resumed } = planned;
  assertNoErrors(problems);
  output.problems(problems);
  for (const warning of planned.warnings) output.alert('warning', warning, 'Update that range by hand if it needs it.');
  if (resumed)
    output.note('Finishing the release that was interrupted. Anything else that is pending needs another run.');

  const hasWork = resumed || plan.writes.length + plan.deletes.length > 0;
  const code = hasWork && !dryRun ? await carryOut(session, planned) : 0;

  if (json) output.json(rows);
  if (rows.length === 0) output.lines(['Nothing is pending.'], json ? 'stderr' : 'stdout');
  if (json || rows.length === 0) return code;
  if (dryRun) printEntries(session, planned);
  output.lines([...table(rows, false), '']);
  const amount = count(rows.length, 'workspace');
  output.result(dryRun ? `Would release ${amount}.` : `Released ${amount}. Next: commit, then yarn changelog tag`);
  return code;
}

export async function release(session: Session, options: ReleaseOptions): Promise<number> {
  for (const name of options.workspaces) namedWorkspace(session, name);
  const request = {
    named: options.workspaces,
    date: entryDate(options.date),
    prerelease: prereleasePattern(options.prerelease),
  };
  const code = await run(session, request, options);
  session.unlock();
  // The very last change, after the lock's: once it is gone, running again would start the next prerelease.
  if (!options.dryRun) removeJournal(session);
  return code;
}
