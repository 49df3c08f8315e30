import { type CommandContext, type Configuration, formatUtils, Report, StreamReport } from '@yarnpkg/core';
import type { Problem } from 'yarn-changelog-core/problem/problem.js';

type Stream = 'stdout' | 'stderr';

const UNSAFE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;
/** Fewer files than this are done before a progress report could be read. */
const MANY_FILES = 500;

/** Shows control characters instead of sending them. The notation is JSON's, so JSON stays valid. */
export function printable(text: string, keep: string = ''): string {
  return text.replace(UNSAFE, (found) =>
    keep.includes(found) ? found : `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function tally(problems: readonly Problem[]): string {
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  return `${count(errors, 'error')}, ${count(problems.length - errors, 'warning')}`;
}

/** Everything that we print goes through here: results to stdout, and all else to stderr. */
export class Output {
  /** Gives colours and progress bars, once the project is known. */
  configuration: Configuration | undefined;

  constructor(private readonly context: CommandContext) {}

  /** Each string is one line, whatever it holds. */
  lines(lines: readonly string[], stream: Stream = 'stdout'): void {
    if (lines.length > 0) this.context[stream].write(lines.map((line) => `${printable(line)}\n`).join(''));
  }

  result(line: string): void {
    this.lines([line]);
  }

  note(line: string): void {
    this.lines([line], 'stderr');
  }

  json(rows: readonly object[]): void {
    this.lines(rows.map((row) => JSON.stringify(row)));
  }

  markdown(text: string): void {
    if (text) this.context.stdout.write(`${printable(text, '\n\t')}\n`);
  }

  private label(severity: Problem['severity']): string {
    const color = severity === 'error' ? 'red' : 'yellow';
    return this.configuration ? formatUtils.pretty(this.configuration, severity, color) : severity;
  }

  /** A warning or an error that has no place in a file. */
  alert(severity: Problem['severity'], message: string, fix: string): void {
    const text = printable(message.replace(/\s*\n\s*/g, ' '));
    this.context.stderr.write(`${this.label(severity)}  ${text}\n  Fix: ${printable(fix)}\n`);
  }

  problems(problems: readonly Problem[], stream: Stream = 'stderr'): void {
    const blocks = problems.map(
      ({ file, line, column, severity, rule, message, fix }) =>
        `${printable(file)}:${line}:${column}  ${this.label(severity)}  ${rule}\n  ${printable(message)}\n  Fix: ${printable(fix)}\n\n`,
    );
    if (blocks.length > 0) this.context[stream].write(blocks.join(''));
  }

  /** Runs work on some files, and shows its progress through Yarn's report if they are many. */
  async progress<T>(title: string, files: number, work: (tick: () => void) => T | Promise<T>): Promise<T> {
    if (files < MANY_FILES || !this.configuration) return work(() => {});
    const report = new StreamReport({
      configuration: this.configuration,
      stdout: this.context.stderr,
      includeFooter: false,
    });
    const counter = Report.progressViaCounter(files);
    // Yarn's timer would print a failure with its stack, so the failure is carried past it.
    const [outcome] = await report.startTimerPromise(title, async () => {
      const bar = report.reportProgress(counter);
      const settled = await Promise.allSettled([Promise.resolve().then(() => work(() => counter.tick()))]);
      bar.stop();
      return settled;
    });
    await report.finalize();
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }
}
