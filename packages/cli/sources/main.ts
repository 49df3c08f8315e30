#!/usr/bin/env node
import { version } from '../package.json';
import { alert, Failure } from './failure.js';
import { COMMANDS, HELP } from './help.js';
import { launch } from './launch.js';
import { findProject } from './project.js';

async function main(args: string[]): Promise<number> {
  const [command = '--help'] = args;
  if (['--help', '-h', 'help', '--version', '-v'].includes(command)) {
    process.stdout.write(command.includes('v') ? `${version}\n` : HELP);
    return 0;
  }
  if (command === 'init') return (await import('./init/init.js')).init(args.slice(1));
  if (!Object.keys(COMMANDS).some((name) => name.split(' ')[0] === command)) {
    throw new Failure(`There is no command ${JSON.stringify(command)}.`, 'See the list with: yarn-changelog --help');
  }
  const wantsHelp = args.at(-1) === '--help' || args.at(-1) === '-h';
  return launch(wantsHelp && args.length <= 3 ? undefined : findProject(process.cwd()), args);
}

main(process.argv.slice(2)).then(
  (code) => (process.exitCode = code),
  (error: unknown) => {
    const isFileError = error instanceof Error && 'syscall' in error;
    if (!(error instanceof Failure) && !isFileError) throw error;
    const fix = error instanceof Failure ? error.fix : 'Remove the cause, then run the command again.';
    alert('error', error.message, fix);
    process.exitCode = 1;
  },
);
