import { stripVTControlCharacters } from 'node:util';
import { type CommandContext, Configuration, Project, type Workspace as YarnWorkspace } from '@yarnpkg/core';
import { npath } from '@yarnpkg/fslib';
import { hasErrors, type Problem, ProblemError } from 'yarn-changelog-core/problem/problem.js';
import type { Settings } from 'yarn-changelog-core/settings/settings.js';
import { Disk } from '../disk/disk.js';
import { lock } from '../disk/lock.js';
import { codeOf, Failure, messageOf } from '../report/failure.js';
import { Output, tally } from '../report/output.js';
import { readSettings } from './settings.js';

/** What every command starts from. */
export interface Session {
  context: CommandContext;
  project: Project;
  /** The workspace that the command was run in. */
  current: YarnWorkspace;
  settings: Settings;
  disk: Disk;
  output: Output;
  /** Gives up the lock early, if the command holds it. */
  unlock(): void;
}

async function askYarn<T>(question: Promise<T>): Promise<T> {
  try {
    return await question;
  } catch (error) {
    const message = stripVTControlCharacters(messageOf(error));
    throw new Failure(`Yarn cannot open the project: ${message}`, 'Correct that, then run the command again.');
  }
}

/** Stops the command if any problem is an error. */
export function assertNoErrors(problems: Problem[]): void {
  if (hasErrors(problems)) throw new ProblemError(problems);
}

/** Runs a command, and turns what stops it into a report and exit code 1. */
export async function withSession(
  context: CommandContext,
  locks: boolean,
  run: (session: Session) => Promise<number>,
): Promise<number> {
  const output = new Output(context);
  let unlock = (): void => {};
  // A reader such as `head` may leave early, which must not stop a command halfway.
  context.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
  try {
    const configuration = await askYarn(Configuration.find(context.cwd, context.plugins));
    const root = configuration.projectCwd;
    if (!root) throw new Failure('This folder is in no Yarn project.', 'Run the command in a project.');
    output.configuration = configuration;
    const settings = readSettings(configuration, root);
    const disk = new Disk(npath.fromPortablePath(root));
    // Before the versions are read, which a release that holds the lock is about to change.
    if (locks) unlock = await lock(disk, output);
    // From the root, because Yarn refuses a folder whose nearest package.json is no workspace's.
    const { project } = await askYarn(Project.find(configuration, root));
    const current = project.tryWorkspaceByFilePath(context.cwd) ?? project.topLevelWorkspace;
    return await run({ context, project, current, settings, disk, output, unlock });
  } catch (error) {
    if (error instanceof Failure) output.alert('error', error.message, error.fix);
    else if (error instanceof ProblemError) {
      output.problems(error.problems);
      output.note(`${tally(error.problems)}. Nothing was changed.`);
    } else throw error;
    return 1;
  } finally {
    unlock();
  }
}
