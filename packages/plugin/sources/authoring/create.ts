import { type DraftRequest, isUnwritten } from 'yarn-changelog-core/authoring/drafts.js';
import type { NewNote } from 'yarn-changelog-core/draft/edit.js';
import type { Bump, Pending } from 'yarn-changelog-core/project/pending.js';
import type { BumpType } from 'yarn-changelog-core/settings/bump-type.js';
import { type Branch, readBranch } from '../git/branch.js';
import { orUndefined } from '../git/git.js';
import { Decisions } from '../manifests/decisions.js';
import { loadPending } from '../project/pending.js';
import { assertNoErrors, type Session } from '../project/session.js';
import { count } from '../report/output.js';
import { botNotes, changedRanges, DEFAULT_MESSAGE, messageLines } from './bot.js';
import { notesFromCommits } from './commits.js';
import { findFollowers, followerNotes } from './followers.js';
import { planAuthoring, requestFor, save } from './save.js';

export interface CreateOptions {
  verbose: boolean;
  force: boolean;
  dependabot: boolean;
  message: string | undefined;
  bump: BumpType | undefined;
  fromCommits: boolean;
}

/** Bumps each changed workspace that has no decision, then their dependents, and theirs. */
function decideAll(session: Session, pending: Pending, branch: Branch, type: BumpType): Decisions {
  const decisions = new Decisions(session, pending, branch);
  // On a second run the manifest is itself a change, but no reason to release the workspace that holds it.
  let next = decisions.undecidedChanges().filter((it) => branch.edited.has(it) || branch.changesLockfile);
  do {
    for (const workspace of next) decisions.raise(workspace, type);
    next = decisions.undecidedDependents();
  } while (next.length > 0);
  for (const workspace of decisions.undecided()) decisions.decline(workspace);
  return decisions;
}

/** The branch, if a flag needs it or a draft may gain from it. */
async function branchFor(session: Session, pending: Pending, options: CreateOptions): Promise<Branch | undefined> {
  if (options.fromCommits || options.bump) return readBranch(session);
  const writes = options.force || pending.bumps.some(({ draft }) => !draft);
  return writes ? readBranch(session).catch(orUndefined) : undefined;
}

function isEmpty({ draft }: Bump): boolean {
  return !draft || isUnwritten(draft);
}

/** What to write in each draft that the flags let us touch. `own` are the bumps of this branch. */
async function requestDrafts(
  session: Session,
  bumps: readonly Bump[],
  own: ReadonlySet<Bump>,
  branch: Branch | undefined,
  { force, dependabot, fromCommits, message }: CreateOptions,
): Promise<{ requests: DraftRequest[]; unplaced: string[] }> {
  const open = bumps.filter((bump) => !bump.draft || force || (fromCommits && own.has(bump) && isEmpty(bump)));
  const fillable = open.filter((bump) => own.has(bump) && isEmpty(bump));
  const commits = fromCommits && branch ? await notesFromCommits(session, branch, [...own], fillable) : undefined;
  const asked = dependabot ? messageLines(message) : [];
  const ranges = dependabot && asked.length === 0 ? await changedRanges(session, fillable, branch) : undefined;
  const followers = findFollowers(session, [...own], branch);

  const notesFor = (bump: Bump): NewNote[] => {
    // Of what a person has written in, only this branch's drafts get a message, and nothing else.
    if (!isEmpty(bump)) return own.has(bump) || !branch ? botNotes(session, bump, asked) : [];
    const notes = [...(commits?.notes.get(bump) ?? []), ...botNotes(session, bump, ranges?.get(bump) ?? asked)];
    if (notes.length > 0) return notes;
    if (followers.has(bump)) return followerNotes(session);
    return dependabot ? botNotes(session, bump, [DEFAULT_MESSAGE]) : [];
  };
  const requests = open.map((bump) => ({ ...requestFor(bump, notesFor(bump)), complete: force }));
  return { requests, unplaced: commits?.unplaced ?? [] };
}

export async function create(session: Session, options: CreateOptions): Promise<number> {
  const { output } = session;
  if (options.message !== undefined && !options.dependabot) {
    const fix = 'Add --dependabot, or write the note with: yarn changelog add --section <name> -m <note>';
    output.alert('warning', '--message goes with --dependabot, and is not used without it.', fix);
  }
  let pending = await loadPending(session);
  assertNoErrors(pending.problems);
  const branch = await branchFor(session, pending, options);
  const manifest = branch && options.bump && decideAll(session, pending, branch, options.bump).toFile();
  if (manifest) pending = await loadPending(session, manifest);

  const ownManifests = [...(branch?.manifests ?? []), manifest?.path];
  const own = new Set(pending.bumps.filter((bump) => ownManifests.includes(bump.manifest.path)));
  const bumps = pending.bumps.filter(({ workspace }) => !workspace.ignored);
  const { requests, unplaced } = await requestDrafts(session, bumps, own, branch, options);
  const plan = planAuthoring(pending, manifest, requests);
  await save(session, plan);

  const written = new Set(plan.writes.map(({ path }) => path));
  const kept = bumps.flatMap(({ draft }) => (draft && !written.has(draft.file.path) ? [draft.file.path] : []));
  if (options.verbose) output.lines(kept.map((path) => `Kept ${path}`));
  if (unplaced.length > 0) {
    output.lines([`${count(unplaced.length, 'commit')} could not be placed:`, ...unplaced.map((it) => `  ${it}`)]);
  }

  const blank = requests.filter(({ draft, notes }) => !draft && notes.length === 0).length;
  if (blank > 0) output.result(`Next: write the notes in ${count(blank, 'draft')}, then run yarn changelog check.`);
  else if (bumps.length === 0 && !manifest) output.result('No bump needs a draft. To record one: yarn changelog add');
  else if (written.size === 0) output.result('Every bump has its draft.');
  return 0;
}
