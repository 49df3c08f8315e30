import semver from 'semver';
import { isPrerelease, stablePart } from '../manifest/strategy.js';
import type { Changelog, Entry } from './changelog.js';

/** The entries of the prereleases that lead up to `version` since the last stable release, oldest first. */
export function prereleasesOf(changelog: Changelog, version: string): Entry[] {
  const base = stablePart(version);
  const found: Entry[] = [];
  let pastStable = false;
  for (const entry of changelog.entries()) {
    const other = semver.valid(entry.version);
    if (other === semver.valid(version)) continue;
    if (!other || !isPrerelease(other)) {
      pastStable = true;
      break;
    }
    if (semver.lte(stablePart(other), base)) found.push(entry);
  }

  // A fix to the last stable release may have come out in the middle of the cycle.
  const limit = pastStable ? changelog.lastHeadingWith(`${base}-`) : -1;
  for (const entry of limit === -1 ? [] : changelog.entries(limit)) {
    const belongs = entry.version?.startsWith(`${base}-`) && entry.version !== version;
    if (belongs && !found.some(({ start }) => start === entry.start)) found.push(entry);
  }
  return found.sort((a, b) => b.start - a.start);
}
