import { BaseCommand } from '@yarnpkg/cli';
import { CATEGORY } from './base.js';

/** Without it, `yarn changelog` alone would be a syntax error. */
export class OverviewCommand extends BaseCommand {
  static override paths = [['changelog'], ['changelog', '--help'], ['changelog', '-h']];

  async execute(): Promise<void> {
    const commands = this.cli.definitions().filter(({ category }) => category?.trim() === CATEGORY);
    const lines = commands.map(({ path, description = '' }) => `  ${path.padEnd(34)}${description.trim()}\n`);
    this.context.stdout.write(`${lines.join('')}\nEach takes --help, for its options and examples.\n`);
  }
}
