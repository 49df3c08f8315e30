// Yarn loads this for every command, so it only registers things. The work is in actions.ts.
import { BaseCommand } from '@yarnpkg/cli';
import type { Plugin } from '@yarnpkg/core';
import { Command, Option } from 'clipanion';
import { JOB_COMMAND } from 'yarn-changelog-commands/job.js';
import { changelog } from './configuration.js';

class ChangelogCommand extends BaseCommand {
  // Without the longer paths, Yarn would answer a request for help itself.
  static override paths = [['changelog'], ['changelog', '--help'], ['changelog', '-h']];

  static override usage = Command.Usage({
    category: 'Changelog commands',
    description: 'write notes, check them, release and publish; run it alone for the list',
  });

  words = Option.Proxy();

  async execute(): Promise<number> {
    return (await import('#actions')).runInYarn(this, [...this.path.slice(1), ...this.words]);
  }
}

class JobCommand extends BaseCommand {
  static override paths = [[JOB_COMMAND]];

  file = Option.String();

  async execute(): Promise<number> {
    return (await import('#actions')).runJob(this, this.file);
  }
}

const plugin: Plugin = {
  configuration: { changelog } as Plugin['configuration'],
  commands: [ChangelogCommand, JobCommand],
};

export default plugin;
