import { combineNotes } from 'yarn-changelog-core/entry/combine.js';
import { inlineCode } from 'yarn-changelog-core/markdown/escape.js';
import type { Applied } from 'yarn-changelog-core/release/entries.js';
import type { BumpType } from 'yarn-changelog-core/settings/bump-type.js';

/** One workspace's line in `status` and `release`. These are the fields of `--json`. */
export interface Row {
  name: string;
  cwd: string;
  oldVersion: string;
  newVersion: string;
  type: BumpType;
  ready: boolean;
}

export function table(rows: readonly Row[], withDrafts: boolean): string[] {
  const cells = [
    ['Workspace', 'Version', 'Type', 'Drafts'],
    ...rows.map(({ name, oldVersion, newVersion, type, ready }) => [
      name,
      oldVersion === newVersion ? `${newVersion} (already bumped)` : `${oldVersion} → ${newVersion}`,
      type,
      ready ? 'ready' : 'not ready',
    ]),
  ].map((line) => (withDrafts ? line : line.slice(0, -1)));
  const widths = cells[0]?.map((_, column) => Math.max(...cells.map((line) => line[column]?.length ?? 0))) ?? [];
  return cells.map((line) =>
    line
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** The notes of a whole release as one document. */
export function releaseMarkdown({ rows, entries }: Pick<Applied, 'entries'> & { rows: readonly Row[] }): string {
  const noted = new Set(entries.map(({ name }) => name));
  const others = rows
    .filter(({ name }) => !noted.has(name))
    .map((row) => `- ${inlineCode(row.name)} ${row.newVersion}`);
  const rest = others.length > 0 ? `## Without a new entry\n\n${others.join('\n')}` : '';
  return [combineNotes(entries, 2), rest].filter(Boolean).join('\n\n');
}
