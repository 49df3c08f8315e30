import { Changelog } from '../changelog/changelog.js';
import { insertEntry, labelsAround } from '../changelog/insert.js';
import { combineNotes, type ReleaseNotes, workspaceHeading } from '../entry/combine.js';
import { heading } from '../markdown/join.js';
import type { Settings } from '../settings/settings.js';
import type { Plan } from '../text/changes.js';
import type { SourceFile } from '../text/read.js';

/** Adds a dated entry to the summary file, for the versions that it does not have yet. */
export function planSummary(
  file: SourceFile,
  released: readonly ReleaseNotes[],
  date: string,
  settings: Settings,
): Plan['writes'] {
  const summary = new Changelog(file, '', settings);
  const present = new Set(summary.file.text().match(/^### `.*\S/gm));
  const missing = released.filter((notes) => !present.has(workspaceHeading(3, notes)));
  if (missing.length === 0) return [];
  const entry = `${heading(2, date)}\n\n${combineNotes(missing, 3, labelsAround(summary, date))}`;
  return [{ path: file.path, content: insertEntry(summary, entry, 'Releases') }];
}
