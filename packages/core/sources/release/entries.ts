import { standaloneBody } from '../changelog/body.js';
import { Changelog, type Entry } from '../changelog/changelog.js';
import { formatHeading } from '../changelog/heading.js';
import { insertEntry, labelsAround } from '../changelog/insert.js';
import { prereleasesOf } from '../changelog/prereleases.js';
import type { Link } from '../draft/credit.js';
import { writtenIn } from '../draft/written.js';
import type { ReleaseNotes } from '../entry/combine.js';
import { mergeSources } from '../entry/merge.js';
import { piecesOf, sourcesOf } from '../entry/sources.js';
import { isPrerelease, stablePart } from '../manifest/strategy.js';
import { heading } from '../markdown/join.js';
import { readPieces } from '../markdown/piece.js';
import { collecting, type Problem, problem } from '../problem/problem.js';
import { type Draft, hasVersion, type Pending } from '../project/pending.js';
import type { Workspace } from '../project/workspace.js';
import { check, settle } from '../rules/check.js';
import type { Plan } from '../text/changes.js';
import { compareText, groupBy } from '../text/order.js';
import { START } from '../text/position.js';
import type { SourceFile } from '../text/read.js';
import { planSummary } from './summary.js';

export interface ApplyOptions {
  date: string;
  /** The versions that this same run gives to workspaces. The others have theirs in `package.json` already. */
  bumped?: ReadonlyMap<string, string>;
  /** Whether a draft stays because its manifest does. By default, every manifest stays. */
  keeps?(draft: Draft): boolean;
  /** Whether a workspace is at a prerelease that left its manifests in place. */
  isMidCycle?(workspace: Workspace): boolean;
  /** Narrows the run to some workspaces. */
  includes?(name: string): boolean;
  /** A workspace's changelog, with no content if it is new. May throw a `ProblemError`. */
  changelogOf(workspace: Workspace): SourceFile;
  summary?: SourceFile;
  links?: ReadonlyMap<string, Link>;
}

export interface PlannedEntry extends ReleaseNotes {
  workspace: Workspace;
  drafts: Draft[];
  path: string;
  heading: string;
}

export interface Applied {
  /** Must not be carried out if a problem is an error. */
  plan: Plan;
  problems: Problem[];
  entries: PlannedEntry[];
  /** The workspaces whose drafts wait because a manifest still lists them. */
  waiting: Workspace[];
}

/** A workspace whose version is, or is about to be, released. */
interface Target {
  workspace: Workspace;
  version: string;
  drafts: Draft[];
  changelog: Changelog;
  prereleases: string[];
  /** If the version has an entry: the drafts whose notes are in it. */
  written: Draft[] | undefined;
}

/** A stable version that was reached without a draft, and whose notes are all in its prereleases. */
function isPromotion(changelog: Changelog, version: string): boolean {
  if (isPrerelease(version) || !changelog.file.view.includes(`${version}-`)) return false;
  const [newest] = changelog.entries();
  return newest?.version !== undefined && stablePart(newest.version) === version && isPrerelease(newest.version);
}

function draftsIn(entry: Entry, { changelog, prereleases, drafts }: Omit<Target, 'written'>): Draft[] {
  const isWritten = writtenIn(changelog.reading(() => [entry.body(), ...prereleases].flatMap(readPieces)));
  return drafts.filter((draft) => draft.malformed.length === 0 && isWritten(piecesOf(draft)));
}

function lateDraft({ file }: Draft, { changelog, version }: Target): Problem {
  return problem('late-draft', file.path, {
    ...START,
    message: `${changelog.path} already has an entry for ${version}, so this draft waits for the next release.`,
    fix: 'Nothing, unless the notes belong to that entry: then move them there by hand and delete the draft.',
  });
}

function findTargets(pending: Pending, options: ApplyOptions, result: Applied): Target[] {
  const draftsOf = groupBy(pending.drafts, ({ workspace }) => workspace);
  const listed = new Set(pending.bumps.map(({ workspace }) => workspace));
  const targets: Target[] = [];

  for (const workspace of [...pending.workspaces.values()].sort((a, b) => compareText(a.name, b.name))) {
    if (workspace.ignored || !hasVersion(workspace) || options.includes?.(workspace.name) === false) continue;
    const bumped = options.bumped?.get(workspace.name);
    const version = bumped ?? workspace.version;
    const drafts = draftsOf.get(workspace) ?? [];
    const waits = !bumped && listed.has(workspace);
    if (waits && !options.isMidCycle?.(workspace)) {
      if (drafts.length > 0) result.waiting.push(workspace);
      continue;
    }

    // A changelog that nothing asks us to write to is none of our business, whatever state it is in.
    const isDue = bumped !== undefined || drafts.length > 0;
    collecting(isDue ? result.problems : [], () => {
      const changelog = new Changelog(options.changelogOf(workspace), workspace.name, pending.settings);
      if (!isDue && !isPromotion(changelog, version)) return;
      const prereleases = prereleasesOf(changelog, version).map((entry) => standaloneBody(changelog, entry));
      const target = { workspace, version, drafts, changelog, prereleases };
      const entry = changelog.find(version);
      const written = entry && draftsIn(entry, target);
      if (waits && written && written.length < drafts.length) result.waiting.push(workspace);
      else targets.push({ ...target, written });
    });
  }
  return targets;
}

/** Plans the entries for every workspace whose version is out, and the deletion of the drafts that they hold. */
export function planApply(pending: Pending, options: ApplyOptions): Applied {
  const { settings, workspaces } = pending;
  const result: Applied = { plan: { writes: [], deletes: [] }, problems: [], entries: [], waiting: [] };
  const targets = findTargets(pending, options, result);

  // Drafts that an interrupted run left over still show what it released.
  const released = new Set(options.bumped?.keys());
  for (const { workspace, written } of targets) if (written?.length !== 0) released.add(workspace.name);
  const versionOf = (name: string): string | undefined =>
    options.bumped?.get(name) ?? workspaces.get(name)?.version ?? undefined;

  for (const target of targets) {
    const { workspace, version, drafts, changelog, prereleases, written } = target;
    for (const draft of drafts) {
      if (written && !written.includes(draft)) result.problems.push(lateDraft(draft, target));
      else if (!(options.keeps?.(draft) ?? draft.bump)) result.plan.deletes.push(draft.file.path);
    }
    if (written) continue;

    collecting(result.problems, () => {
      const input = {
        drafts: drafts.map(({ sections, definitions, file }) => ({
          sections,
          definitions,
          link: options.links?.get(file.path),
        })),
        prereleases,
        isStable: !isPrerelease(version),
        dependencies: (workspace.dependencies ?? []).filter((name) => released.has(name)),
        versionOf,
      };
      const { name } = workspace;
      const title = heading(2, formatHeading(settings.heading, { name, version, date: options.date }));
      const sources = changelog.reading(() => sourcesOf(input, settings));
      const body = mergeSources(sources, settings.sections, labelsAround(changelog, title));
      const content = insertEntry(changelog, `${title}\n\n${body}`, 'Changelog');
      result.plan.writes.push({ path: changelog.path, content });
      result.entries.push({ workspace, drafts, name, version, path: changelog.path, heading: title, body });
    });
  }

  // The summary goes first: once a changelog has its entry, a second run no longer builds it.
  const { summary } = options;
  if (summary && result.entries.length > 0) {
    const writes = collecting(result.problems, () => planSummary(summary, result.entries, options.date, settings));
    result.plan.writes.unshift(...(writes ?? []));
  }

  const waits = new Set(result.waiting.map(({ name }) => name));
  const found = check(pending, (name) => options.includes?.(name) !== false && !waits.has(name));
  // That no manifest lists a draft is the rule once versions are applied, and a bump that waits has time for its draft.
  const applies = ({ rule }: Problem): boolean =>
    options.bumped ? rule !== 'orphan-draft' : rule !== 'orphan-draft' && rule !== 'missing-draft';
  result.problems = settle([...found.filter(applies), ...result.problems], settings);
  return result;
}
