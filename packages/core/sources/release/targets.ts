// Which workspaces get an entry, and which drafts are done with.
import type { Changelog, Entry } from '../changelog/changelog.js';
import { type Prerelease, readPrereleases } from '../changelog/prereleases.js';
import { foldName, splitDraftName } from '../draft/name.js';
import { writtenIn } from '../draft/written.js';
import { piecesOf } from '../entry/merge.js';
import type { Manifest } from '../manifest/manifest.js';
import { isPrerelease, stablePart } from '../manifest/strategy.js';
import { readPieces } from '../markdown/piece.js';
import { collecting, problem, type Problem } from '../problem/problem.js';
import type { Bump, Draft, Pending } from '../project/pending.js';
import type { Project } from '../project/project.js';
import { byName, hasVersion, type Versioned, type Workspace } from '../project/workspace.js';
import { check, settle } from '../rules/check.js';
import { groupBy } from '../text/order.js';
import { START } from '../text/position.js';
import type { Changelogs } from './changelogs.js';
import { checkHistory } from './history-check.js';
import type { Step } from './journal.js';
import { isMidCycle } from './seeds.js';
import { splitGroups } from './versions-check.js';

/** What a run covers. */
export interface Scope {
  workspaces: ReadonlySet<Workspace>;
  /** The bumps of this same run. Without them, the versions are in `package.json` already. */
  steps?: ReadonlyMap<string, Step>;
  /** The workspaces that are at a prerelease which left their manifests in place. */
  midCycle: ReadonlySet<Workspace>;
  /** The bumps that leave their manifests. The draft of any other bump stays. */
  consumed: ReadonlySet<Bump>;
  resumed: boolean;
}

/** A workspace whose version is, or is about to be, released, and has no entry yet. */
export interface Due {
  workspace: Workspace;
  version: string;
  step: Step | undefined;
  drafts: Draft[];
  /** The cycle's earlier prereleases, oldest first. */
  prereleases: Prerelease[];
}

export interface Targets {
  due: Due[];
  /** The workspaces that are released, counting those that an interrupted run has written. */
  released: Set<string>;
  usedDrafts: string[];
  /** The workspaces whose drafts wait because a manifest still lists them. */
  waiting: Workspace[];
  problems: Problem[];
}

/** The scope of `apply`. */
export function scopeOfApply({ workspaces }: Project): Scope {
  const all = [...workspaces.values()];
  return { workspaces: new Set(all), midCycle: new Set(all.filter(isMidCycle)), consumed: new Set(), resumed: false };
}

/** A stable version that was reached without a draft, and whose notes are all in its prereleases. */
function isPromotion(changelog: Changelog, version: string): boolean {
  if (isPrerelease(version) || !changelog.file.view.includes(`${version}-`)) return false;
  const [newest] = changelog.entries();
  return newest?.version !== undefined && stablePart(newest.version) === version && isPrerelease(newest.version);
}

function draftsIn(changelog: Changelog, entry: Entry, { prereleases, drafts }: Due): Draft[] {
  const bodies = [entry.body(), ...prereleases.map(({ body }) => body)];
  const isWritten = writtenIn(changelog.reading(() => bodies.flatMap(readPieces)));
  return drafts.filter((draft) => draft.malformed.length === 0 && isWritten(piecesOf(draft)));
}

function lateDraft({ file }: Draft, changelog: Changelog, version: string): Problem {
  return problem('late-draft', file.path, {
    ...START,
    message: `${changelog.path} already has an entry for ${version}, so this draft waits for the next release.`,
    fix: 'Nothing, unless the notes belong to that entry: then move them there by hand and delete the draft.',
  });
}

function takenVersion(changelog: Changelog, entry: Entry, { workspace, version }: Due): Problem {
  return changelog.problemAt('taken-version', entry.start, {
    message: `${workspace.name} would go to ${version}, but this heading has that version already, so it would get no entry.`,
    fix: 'Move the notes under it to a draft and remove the heading; or, if that version is out, choose a higher bump.',
  });
}

/** A manifest that is still there without listing the workspace has lost its bump, not had it applied. */
function unbumpedDrafts({ manifests }: Pending, { workspace, version, drafts }: Due, isRelease: boolean): Problem[] {
  return drafts.flatMap(({ file, bump }) => {
    const ids = splitDraftName(file.path).map(({ id }) => id);
    const isBlank = ({ releases, declined }: Manifest): boolean => releases.length + declined.length === 0;
    const manifest = manifests.find((it) =>
      ids.includes(foldName(it.id)) ? isRelease || it.releases.length === 0 : isBlank(it),
    );
    if (bump || !manifest) return [];
    const message = `${manifest.path} does not bump ${workspace.name}, so these notes go under its present version, ${version}.`;
    const fix = `If they are for the next version, list ${workspace.name} under "releases" in that manifest before you release.`;
    return [problem('unbumped-draft', file.path, { ...START, message, fix })];
  });
}

export function findTargets(pending: Pending, scope: Scope, changelogs: Changelogs): Targets {
  const draftsOf = groupBy(pending.drafts, ({ workspace }) => workspace);
  const listed = new Set<Workspace>(pending.bumps.map(({ workspace }) => workspace));
  const targets: Targets = {
    due: [],
    released: new Set(scope.steps?.keys()),
    usedDrafts: [],
    waiting: [],
    problems: [],
  };
  const { problems } = targets;

  const examine = (workspace: Versioned, step: Step | undefined, drafts: Draft[], waits: boolean): void => {
    const version = step?.to ?? workspace.version;
    const changelog = changelogs.of(workspace);
    if (!step && drafts.length === 0 && !isPromotion(changelog, version)) return;
    const due = { workspace, version, step, drafts, prereleases: readPrereleases(changelog, version, step?.from) };
    const entry = changelog.find(version);
    const written = entry ? draftsIn(changelog, entry, due) : drafts;
    const late = drafts.filter((draft) => !written.includes(draft));
    if (waits && late.length > 0) return void targets.waiting.push(workspace);
    if (entry && step && !scope.resumed && (entry.unreleased || late.length > 0))
      return void problems.push(takenVersion(changelog, entry, due));

    if (!entry || written.length > 0) targets.released.add(workspace.name);
    problems.push(...late.map((draft) => lateDraft(draft, changelog, version)));
    for (const { bump, file } of written) if (!bump || scope.consumed.has(bump)) targets.usedDrafts.push(file.path);
    if (entry) return;
    problems.push(
      ...checkHistory(changelog, due),
      ...(step ? [] : unbumpedDrafts(pending, due, scope.steps !== undefined)),
    );
    targets.due.push(due);
  };

  for (const workspace of [...scope.workspaces].sort(byName)) {
    if (workspace.ignored || !hasVersion(workspace)) continue;
    const step = scope.steps?.get(workspace.name);
    const drafts = draftsOf.get(workspace) ?? [];
    const waits = !step && listed.has(workspace);
    if (waits && !scope.midCycle.has(workspace)) {
      if (drafts.length > 0) targets.waiting.push(workspace);
      continue;
    }
    // A changelog that nothing asks us to write to is none of our business, whatever state it is in.
    collecting(step || drafts.length > 0 ? problems : [], () => examine(workspace, step, drafts, waits));
  }

  const waiting = new Set(targets.waiting);
  const found = check(pending, new Set([...scope.workspaces].filter((workspace) => !waiting.has(workspace))));
  // That no manifest lists a draft is the rule once versions are applied, and a bump that waits has time for its draft.
  const applies = ({ rule }: Problem): boolean =>
    rule !== 'orphan-draft' && (scope.steps !== undefined || rule !== 'missing-draft');
  const split = splitGroups(targets.due.filter(({ step }) => !step).map(({ workspace }) => workspace));
  return { ...targets, problems: settle([...found.filter(applies), ...problems, ...split], pending.settings) };
}
