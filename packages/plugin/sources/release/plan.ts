import { Changelog } from 'yarn-changelog-core/changelog/changelog.js';
import { type Bump, hasVersion, type Pending } from 'yarn-changelog-core/project/pending.js';
import type { Workspace } from 'yarn-changelog-core/project/workspace.js';
import type { Applied } from 'yarn-changelog-core/release/entries.js';
import { highestType } from 'yarn-changelog-core/settings/bump-type.js';
import { joinPlans, type Plan } from 'yarn-changelog-core/text/changes.js';
import { compareText } from 'yarn-changelog-core/text/order.js';
import { formatManifest } from '../manifests/format.js';
import { readChangelog } from '../project/changelogs.js';
import { loadPending } from '../project/pending.js';
import { assertNoErrors, type Session } from '../project/session.js';
import { entryDate } from './date.js';
import { midCycleFinder, planEntries } from './entries.js';
import { type Journal, readJournal } from './journal.js';
import type { Row } from './rows.js';
import { bumpInMemory, outlivesPrerelease, rewind, stepsFor } from './versions.js';

export interface Request {
  named?: string[];
  date?: string;
  prerelease?: string | null;
}

export interface Release extends Applied {
  rows: Row[];
  journal: Journal;
  /** Whether this finishes an interrupted release. */
  resumed: boolean;
  /** Yarn's, about ranges that it cannot update. */
  warnings: string[];
}

/** Takes the applied bumps out of their manifests, as `yarn version apply` does. */
function planManifests({ manifests }: Pending, consumed: ReadonlySet<Bump>, isWhole: boolean): Plan {
  const gone = new Set([...consumed].map(({ manifest, workspace }) => `${manifest.path}\0${workspace.name}`));
  const plan: Plan = { writes: [], deletes: [] };
  for (const { path, releases, declined, undecided } of manifests) {
    const left = releases.filter(({ name }) => !gone.has(`${path}\0${name}`));
    if (left.length === 0 && (isWhole || releases.length > 0)) plan.deletes.push(path);
    else if (left.length < releases.length) {
      const lines = left.map(({ name, strategy }): [string, string] => [name, strategy]);
      plan.writes.push({ path, content: formatManifest(lines, declined, undecided) });
    }
  }
  return plan;
}

/** What an interrupted release was about, without the manifests and drafts that have arrived since. */
function asItWas(pending: Pending, journal: Journal): Pending {
  const known = new Set(journal.manifests);
  return {
    ...pending,
    manifests: pending.manifests.filter(({ path }) => known.has(path)),
    bumps: pending.bumps.filter(({ manifest }) => known.has(manifest.path)),
    drafts: pending.drafts.filter(({ bump }) => !bump || known.has(bump.manifest.path)),
  };
}

/** The workspaces that `yarn version apply --prerelease` has bumped already, and that only lack their entry. */
function awaitingEntry(session: Session, bumps: readonly Bump[]): Set<Workspace> {
  const isMidCycle = midCycleFinder(session);
  const lacksEntry = (workspace: Workspace): boolean =>
    hasVersion(workspace) &&
    !new Changelog(readChangelog(session, workspace), workspace.name, session.settings).find(workspace.version);
  const workspaces = new Set(bumps.map(({ workspace }) => workspace));
  const midCycle = [...workspaces].filter(isMidCycle);
  const awaiting = midCycle.filter((workspace) => !workspace.ignored && lacksEntry(workspace));
  // An ignored workspace has no changelog to tell by, so it goes with the others.
  return new Set(awaiting.length > 0 ? [...awaiting, ...midCycle.filter(({ ignored }) => ignored)] : []);
}

function rowsOf(pending: Pending, { steps }: Journal, { entries, problems }: Applied): Row[] {
  const faulty = new Set(problems.filter(({ severity }) => severity === 'error').map(({ file }) => file));
  const unready = new Set(
    [
      ...pending.drafts.filter(({ file }) => faulty.has(file.path)),
      ...pending.bumps.filter(
        ({ draft, manifest, workspace }) => !draft && !workspace.ignored && faulty.has(manifest.path),
      ),
    ].map(({ workspace }) => workspace?.name),
  );

  const bumped = new Set(steps.map(({ name }) => name));
  const alreadyBumped = entries
    .filter(({ name }) => !bumped.has(name))
    .map(({ name, version, drafts }) => {
      const type = highestType(drafts.flatMap(({ marker }) => marker?.type ?? []));
      return { name, from: version, to: version, type };
    });
  return [...steps, ...alreadyBumped]
    .map(({ name, from, to, type }) => {
      const cwd = pending.workspaces.get(name)?.cwd ?? '.';
      return { name, cwd, oldVersion: from, newVersion: to, type, ready: !unready.has(name) };
    })
    .sort((a, b) => compareText(a.name, b.name));
}

/** Everything that a release changes, as data. It bumps the project in memory, and touches no file. */
export async function planRelease(session: Session, request: Request): Promise<Release> {
  const interrupted = readJournal(session);
  const { named = [], prerelease = null, date = entryDate(undefined) } = interrupted ?? request;
  if (interrupted) rewind(session, interrupted.steps);

  const found = await loadPending(session);
  assertNoErrors(found.problems);
  const pending = interrupted ? asItWas(found, interrupted) : found;
  const includes = (name: string): boolean => named.length === 0 || named.includes(name);
  const bumps = pending.bumps.filter(({ workspace }) => includes(workspace.name));

  const awaiting = prerelease ? awaitingEntry(session, bumps) : new Set<Workspace>();
  const due = bumps.filter(({ workspace }) => !awaiting.has(workspace));
  const steps = interrupted?.steps ?? (await stepsFor(session, due, prerelease));
  const bumped = new Map(steps.map(({ name, to }) => [name, to]));
  const consumed = new Set(
    bumps.filter((bump) => bumped.has(bump.workspace.name) && !(prerelease && outlivesPrerelease(bump))),
  );

  const versions = bumpInMemory(session, steps);
  const applied = await planEntries(session, pending, {
    date,
    bumped,
    includes,
    isMidCycle: (workspace) => awaiting.has(workspace),
    keeps: ({ bump }) => bump !== undefined && !consumed.has(bump),
  });

  const written = [...new Set([...(interrupted?.written ?? []), ...applied.plan.writes.map(({ path }) => path)])];
  const journal = { date, prerelease, steps, named, manifests: pending.manifests.map(({ path }) => path), written };
  const manifests = planManifests(pending, consumed, steps.length > 0 && named.length === 0 && !prerelease);
  return {
    ...applied,
    // The manifests are deleted before the drafts, or a second run would find bumps that lack their drafts.
    plan: joinPlans(versions.plan, manifests, applied.plan),
    rows: rowsOf(pending, journal, applied),
    journal,
    resumed: interrupted !== undefined,
    warnings: versions.warnings,
  };
}
