import { posix } from 'node:path';
import { fileIn, type Workspace } from 'yarn-changelog-core/project/workspace.js';
import { LIMITS } from 'yarn-changelog-core/text/limits.js';
import type { SourceFile } from 'yarn-changelog-core/text/read.js';
import type { Session } from './session.js';

/** `path`, or the file beside it whose name differs only in letter case. */
function existingSpelling({ disk }: Session, path: string): string | undefined {
  if (disk.exists(path)) return path;
  return disk.list(posix.dirname(path)).find((it) => it.toLowerCase() === path.toLowerCase());
}

export function changelogPath(session: Session, workspace: Pick<Workspace, 'cwd'>): string | undefined {
  return existingSpelling(session, fileIn(workspace, 'CHANGELOG.md'));
}

/** A changelog or the summary file; with no content if there is none yet. */
export function readHistory(session: Session, wanted: string): SourceFile {
  const path = existingSpelling(session, wanted);
  return (
    (path && session.disk.read(path, LIMITS.changelog, 'malformed-changelog')) || { path: path ?? wanted, content: '' }
  );
}

export function readChangelog(session: Session, workspace: Pick<Workspace, 'cwd'>): SourceFile {
  return readHistory(session, fileIn(workspace, 'CHANGELOG.md'));
}
