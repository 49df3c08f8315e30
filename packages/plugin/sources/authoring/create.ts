import { type Bump, type BumpType, isUnwritten, type NewNote, type Pending } from 'yarn-changelog-core/internal';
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

export async function create(session: Session, options: CreateOptions): Promise<number> {
  const { output } = session;
  if (options.message !== undefined && !options.dependabot) {
    const fix = 'Add --dependabot, or write the note with: yarn changelog add --section <name> -m <note>';
    output.alert('warning', '--message goes with --dependabot, and is not used without it.', fix);
  }
  let pending = await loadPending(session);
  assertNoErrors(pending.problems);

  const needsGit = options.fromCommits || options.bump !== undefined;
  const canUseGit = options.force || pending.bumps.some(({ draft }) => !draft);
  let branch: Branch | undefined;
  if (needsGit) branch = await readBranch(session);
  else if (canUseGit) branch = await readBranch(session).catch(orUndefined);

  const manifest = branch && options.bump && decideAll(session, pending, branch, options.bump).toFile();
  if (manifest) pending = await loadPending(session, manifest);
  const ownManifests = new Set([...(branch?.manifests ?? []), manifest?.path]);
  const own = pending.bumps.filter((bump) => ownManifests.has(bump.manifest.path));
  const isOwn = (bump: Bump): boolean => ownManifests.has(bump.manifest.path);

  const isEmpty = ({ draft }: Bump): boolean => !draft || isUnwritten(draft);
  const bumps = pending.bumps.filter(({ workspace }) => !workspace.ignored);
  const open = bumps.filter(
    (bump) => !bump.draft || options.force || (options.fromCommits && isOwn(bump) && isEmpty(bump)),
  );

  const fillable = open.filter((bump) => isOwn(bump) && isEmpty(bump));
  const commits = options.fromCommits && branch ? await notesFromCommits(session, branch, own, fillable) : undefined;
  const message = messageLines(options.message);
  const ranges =
    options.dependabot && message.length === 0 ? await changedRanges(session, fillable, branch) : undefined;
  const followers = findFollowers(session, own, branch);

  const notesFor = (bump: Bump): NewNote[] => {
    // A message that was asked for is never dropped, but nothing else is added to what a person wrote.
    const asked = options.dependabot && (isEmpty(bump) || isOwn(bump)) ? message : [];
    const lines = ranges?.get(bump) ?? asked;
    const notes = [
      ...((isOwn(bump) && isEmpty(bump) && commits?.notes.get(bump.workspace.name)) || []),
      ...botNotes(session, bump, lines),
    ];
    if (notes.length > 0 || !isEmpty(bump)) return notes;
    if (followers.has(bump)) return followerNotes(pending);
    return options.dependabot ? botNotes(session, bump, [DEFAULT_MESSAGE]) : [];
  };
  const requests = open.map((bump) => ({ ...requestFor(bump, notesFor(bump)), complete: options.force }));
  const plan = planAuthoring(pending, manifest, requests);
  await save(session, plan);

  const written = new Set(plan.writes.map(({ path }) => path));
  const kept = bumps.flatMap(({ draft }) => (draft && !written.has(draft.file.path) ? [draft.file.path] : []));
  if (options.verbose) output.lines(kept.map((path) => `Kept ${path}`));
  if (commits && commits.unplaced.length > 0) {
    output.lines([
      `${count(commits.unplaced.length, 'commit')} could not be placed:`,
      ...commits.unplaced.map((it) => `  ${it}`),
    ]);
  }

  const blank = requests.filter(({ draft, notes }) => !draft && notes.length === 0).length;
  if (blank > 0) output.result(`Next: write the notes in ${count(blank, 'draft')}, then run yarn changelog check.`);
  else if (bumps.length === 0 && !manifest) output.result('No bump needs a draft. To record one: yarn changelog add');
  else if (written.size === 0) output.result('Every bump has its draft.');
  return 0;
}
