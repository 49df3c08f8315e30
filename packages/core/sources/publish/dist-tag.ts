import semver from 'semver';
import { isLower } from '../changelog/boundary.js';
import { isPrerelease } from '../manifest/strategy.js';
import { snapshotTagOf } from '../release/snapshot.js';

/** The dist-tag for a version, given the versions that are out. It never moves one of its own back. */
export function distTagFor(version: string, published: readonly string[]): string {
  if (isPrerelease(version)) return snapshotTagOf(version) ?? 'next';
  const higher = published.filter((other) => isLower(version, other) && !isPrerelease(other));
  if (higher.length === 0) return 'latest';
  const { major, minor, patch } = new semver.SemVer(version);
  const series = [`${major}`, `${major}.${minor}`].find(
    (start) => !higher.some((other) => other.startsWith(`${start}.`)),
  );
  return series ? `v${series}-latest` : `v${major}-${minor}-${patch}`;
}
