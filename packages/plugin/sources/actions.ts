// The entry file imports this as `#actions`, which the build turns into code that is only compiled on use.
import fs from 'node:fs';
import type { BaseCommand } from '@yarnpkg/cli';
import type { Job } from 'yarn-changelog-commands/job.js';
import { runCommand } from 'yarn-changelog-commands/run.js';
import { YarnHost } from './yarn-host.js';

export function runInYarn(yarn: BaseCommand, args: string[], command: string = 'yarn changelog'): Promise<number> {
  return runCommand(args, new YarnHost(yarn, command), yarn.context);
}

export async function runJob(yarn: BaseCommand, file: string): Promise<number> {
  const job = JSON.parse(fs.readFileSync(file, 'utf8')) as Job;
  if ('args' in job) return runInYarn(yarn, job.args, job.command);
  fs.writeFileSync(file, JSON.stringify(await new YarnHost(yarn, '').finish(job.finishing)));
  return 0;
}
