import { BaseCommand } from '@yarnpkg/cli';
import { Option } from 'clipanion';
import type { Session } from '../project/session.js';

export type Actions = typeof import('#actions');

export const CATEGORY = 'Changelog commands';

export const verboseOption = (): boolean =>
  Option.Boolean('-v,--verbose', false, { description: 'Also name each file that is read, skipped or deleted' });

export const dryRunOption = (): boolean =>
  Option.Boolean('--dry-run', false, { description: 'Print what would be done, and change nothing' });

export const dateOption = (): string | undefined =>
  Option.String('--date', { description: 'The date of the entries, as YYYY-MM-DD (default: today, in local time)' });

export abstract class ChangelogCommand extends BaseCommand {
  /** Whether it changes files from its start, and so must keep other commands out before it reads the project. */
  protected locks(): boolean {
    return false;
  }

  /** Returns the exit code. */
  protected abstract run(actions: Actions, session: Session): Promise<number>;

  async execute(): Promise<number> {
    const actions = await import('#actions');
    return actions.withSession(this.context, this.locks(), (session) => this.run(actions, session));
  }
}
