import fs from 'node:fs';
import path from 'node:path';

/** One file as `init` wants it. */
export interface Change {
  file: string;
  /** `null` deletes the file. */
  content: string | null;
  /** What changes in it, a phrase each. */
  reasons: string[];
}

/** Gives `text` the line ends of the file that it replaces. */
export function withLineEndsOf(original: string | undefined, text: string): string {
  return original?.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text;
}

/** Writes every file beside its target first, so that a failure changes nothing and no file is ever half written. */
export function applyChanges(changes: readonly Change[]): void {
  const staged: { temporary: string; target: string }[] = [];
  try {
    for (const { file, content } of changes) {
      if (content === null) continue;
      const exists = fs.existsSync(file);
      const target = exists ? fs.realpathSync(file) : file;
      const temporary = `${target}.yarn-changelog.tmp`;
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.rmSync(temporary, { force: true });
      staged.push({ temporary, target });
      fs.writeFileSync(temporary, content, { flag: 'wx', mode: exists ? fs.statSync(target).mode : undefined });
    }
    for (const { temporary, target } of staged) fs.renameSync(temporary, target);
  } finally {
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
  }
  for (const { file, content } of changes) if (content === null) fs.rmSync(file, { force: true });
}
