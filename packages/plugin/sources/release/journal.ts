// Bumping is the one step that is not safe to repeat: a manifest does not say which version it applies to. So a release
// first notes where each workspace is going. It holds no file contents: a second run plans afresh from what is on disk.
import fs from 'node:fs';
import * as t from 'typanion';
import { BUMP_TYPES } from 'yarn-changelog-core/settings/bump-type.js';
import type { SourceFile } from 'yarn-changelog-core/text/read.js';
import type { Session } from '../project/session.js';
import { workspacesByName } from '../project/workspaces.js';
import { codeOf, Failure, fileFailure } from '../report/failure.js';

const JOURNAL = '.yarn/changelog-release.json';

const isJournal = t.isObject({
  date: t.isString(),
  prerelease: t.isNullable(t.isString()),
  steps: t.isArray(
    t.isObject({ name: t.isString(), from: t.isString(), to: t.isString(), type: t.isEnum(BUMP_TYPES) }),
  ),
  /** The workspaces that were named, if any were. */
  named: t.isArray(t.isString()),
  /** The manifests that were there. One that arrives later is for the next release. */
  manifests: t.isArray(t.isString()),
  /** The changelogs to format. */
  written: t.isArray(t.isString()),
});

export type Journal = t.InferType<typeof isJournal>;
export type Step = Journal['steps'][number];

export function journalFile(journal: Journal): SourceFile {
  return { path: JOURNAL, content: `${JSON.stringify(journal, null, 2)}\n` };
}

/** The release that was interrupted, unless its changes were undone since. */
export function readJournal({ disk, project }: Session): Journal | undefined {
  let journal: unknown;
  try {
    journal = JSON.parse(fs.readFileSync(disk.absolute(JOURNAL), 'utf8'));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    if (!(error instanceof SyntaxError)) throw fileFailure('read', JOURNAL, error);
  }
  if (!isJournal(journal)) {
    const fix = 'Restore the files of the interrupted release with git, delete this one, and release again.';
    throw new Failure(`${JOURNAL}, the record of an interrupted release, is damaged.`, fix);
  }
  const workspaces = workspacesByName(project);
  const versionOf = ({ name }: Step): unknown => workspaces.get(name)?.manifest.version;
  const steps = journal.steps.filter((step) => versionOf(step) === step.from || versionOf(step) === step.to);
  return journal.steps.length === 0 || steps.some((step) => versionOf(step) === step.to)
    ? { ...journal, steps }
    : undefined;
}

export function assertNotInterrupted(session: Session): void {
  if (readJournal(session)) throw new Failure('A release was interrupted.', 'Finish it with: yarn changelog release');
}

export function removeJournal({ disk }: Session): void {
  if (disk.exists(JOURNAL)) fs.rmSync(disk.absolute(JOURNAL), { force: true });
}
