import semver from 'semver';

/** Whether a word can be both part of a version and a dist-tag, without being the one that `install` takes. */
export function isSnapshotTag(tag: string): boolean {
  return /^[a-z\d][a-z\d-]*$/i.test(tag) && tag !== 'latest' && semver.validRange(tag) === null;
}

/** `time` is in UTC, as `YYYYMMDDHHMMSS`. */
export function snapshotVersion(tag: string, time: string): string {
  return `0.0.0-${tag}-${time}`;
}

export function snapshotTagOf(version: string): string | undefined {
  return /^0\.0\.0-(.+)-\d{14}$/.exec(version)?.[1];
}
