import semver from 'semver';
import { isPrerelease, stablePart } from '../manifest/strategy.js';
import { standaloneBody } from './body.js';
import { isLower } from './boundary.js';
import type { Changelog, Entry } from './changelog.js';

export interface Prerelease {
  version: string;
  /** The offset of its entry. */
  start: number;
  body: string;
}

/**
 * Whether a prerelease is of the cycle that leads to the stable version `goal`: it has that number, or a lower one
 * that a larger bump overtook. `from` is the version that the workspace is leaving, where that is known.
 */
function leadsTo(prerelease: string, goal: string, from: string | undefined): boolean {
  const base = stablePart(prerelease);
  if (base === goal) return true;
  if (from && !isPrerelease(from) && !isLower(from, base)) return false;
  const isLeft = from !== undefined && stablePart(from) === base && isLower(base, goal);
  return isLeft || semver.inc(prerelease, 'minor') === goal || semver.inc(prerelease, 'major') === goal;
}

/** The entries of the prereleases that lead up to `version`, oldest first. */
export function prereleasesOf(changelog: Changelog, version: string, from?: string): Entry[] {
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
    if (leadsTo(other, base, from)) found.push(entry);
  }

  // A fix to the last stable release may have come out in the middle of the cycle.
  const limit = pastStable ? changelog.lastHeadingWith(`${base}-`) : -1;
  for (const entry of limit === -1 ? [] : changelog.entries(limit)) {
    const belongs = entry.version?.startsWith(`${base}-`) && entry.version !== version;
    if (belongs && !found.includes(entry)) found.push(entry);
  }
  return found.sort((a, b) => b.start - a.start);
}

export function readPrereleases(changelog: Changelog, version: string, from?: string): Prerelease[] {
  return prereleasesOf(changelog, version, from).map((entry) => ({
    version: entry.version ?? '',
    start: entry.start,
    body: standaloneBody(changelog, entry),
  }));
}
