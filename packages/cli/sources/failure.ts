export class Failure extends Error {
  constructor(
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

/** Keeps the control characters of a project's files away from the terminal. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, '\uFFFD');
}

export function alert(severity: 'error' | 'warning', message: string, fix: string): void {
  process.stderr.write(`${severity}  ${printable(message)}\n  Fix: ${printable(fix)}\n`);
}
