import type { Workspace as YarnWorkspace } from '@yarnpkg/core';
import { asNote } from 'yarn-changelog-core/draft/edit.js';
import { refuseNote } from 'yarn-changelog-core/draft/refuse.js';
import { hasVersion, lacksVersion, type Pending } from 'yarn-changelog-core/project/pending.js';
import { check } from 'yarn-changelog-core/rules/check.js';
import type { BumpType } from 'yarn-changelog-core/settings/bump-type.js';
import type { Section } from 'yarn-changelog-core/settings/default-sections.js';
import { quote } from 'yarn-changelog-core/text/finding.js';
import { lock } from '../disk/lock.js';
import { type Branch, readBranch } from '../git/branch.js';
import { Git, orUndefined } from '../git/git.js';
import { Decisions } from '../manifests/decisions.js';
import { loadPending } from '../project/pending.js';
import { assertNoErrors, type Session } from '../project/session.js';
import { namedWorkspace, nameOf } from '../project/workspaces.js';
import { Failure } from '../report/failure.js';
import { findFollowers, followerNotes } from './followers.js';
import { ask } from './prompts.js';
import { planAuthoring, reportUndecided, requestFor, save } from './save.js';

export interface AddOptions {
  workspaces: string[];
  type: BumpType | undefined;
  section: string | undefined;
  message: string | undefined;
}

export interface Answers {
  workspaces: YarnWorkspace[];
  type: BumpType;
  section: Section;
  message: string;
  /** What was decided for the dependents and the other changed workspaces. */
  others: Map<YarnWorkspace, 'patch' | 'decline'>;
}

function findSection({ settings: { sections } }: Session, name: string): Section {
  const section = sections.find(name);
  if (section) return section;
  throw new Failure(
    `${quote(name)} is not a section. The nearest is "${sections.nearest(name)?.title}".`,
    `Use one of: ${sections.all.map(({ title, aliases }) => aliases[0] ?? title).join(', ')}.`,
  );
}

function assertBumpable(pending: Pending, yarnWorkspace: YarnWorkspace): void {
  const workspace = pending.workspaces.get(nameOf(yarnWorkspace));
  if (workspace && !hasVersion(workspace)) {
    const { message, fix } = lacksVersion(workspace);
    throw new Failure(message, `Name another workspace with --workspace. Or: ${fix}`);
  }
  if (workspace?.ignored) {
    const fix = `To bump it without a note: yarn workspace ${workspace.name} version patch --deferred`;
    throw new Failure(`The settings ignore ${workspace.name}, so it has no changelog for this note.`, fix);
  }
}

/** What the flags say, checked before any question is asked. */
function readFlags(session: Session, pending: Pending, options: AddOptions): Partial<Answers> {
  const named = [...new Set(options.workspaces)].map((name) => namedWorkspace(session, name));
  for (const workspace of named) assertBumpable(pending, workspace);
  const section = options.section === undefined ? undefined : findSection(session, options.section);
  const refusal = options.message === undefined ? undefined : refuseNote(options.message);
  if (refusal) throw new Failure(`--message cannot be used. ${refusal}`, 'Say what changed, for those who use it.');
  const type = options.type ?? (section && session.settings.sections.typeOf(section));
  return { workspaces: named.length > 0 ? named : undefined, type, section, message: options.message };
}

function isTerminal({ context }: Session): boolean {
  return [context.stdin, context.stdout].every((stream) => 'isTTY' in stream && stream.isTTY === true);
}

async function complete(
  session: Session,
  pending: Pending,
  branch: Branch | undefined,
  given: Partial<Answers>,
): Promise<Answers | undefined> {
  const { current } = session;
  const { type, section, message } = given;
  const workspaces = given.workspaces ?? (current.manifest.version === null ? undefined : [current]);
  if (workspaces && type && section && message !== undefined) {
    for (const workspace of workspaces) assertBumpable(pending, workspace);
    return { workspaces, type, section, message, others: new Map() };
  }
  if (isTerminal(session)) return ask(session, pending, branch, given);

  const missing = [!workspaces && '--workspace', !section && '--section', message === undefined && '--message'];
  throw new Failure(
    `There is no terminal to ask in, so these flags are needed: ${missing.filter(Boolean).join(', ')}.`,
    'yarn changelog add --workspace <name> --section fix --message "What changed"',
  );
}

async function record(session: Session, answers: Answers, inRepository: boolean): Promise<void> {
  const { output } = session;
  // Read afresh: the questions may have been open for a long time.
  const branch = inRepository ? await readBranch(session) : undefined;
  const decisions = new Decisions(session, await loadPending(session), branch);
  for (const workspace of answers.workspaces) decisions.raise(workspace, answers.type);
  for (const [workspace, decision] of answers.others) {
    if (decision === 'decline') decisions.decline(workspace);
    else decisions.raise(workspace, decision);
  }

  const manifest = decisions.toFile();
  const pending = await loadPending(session, manifest);
  const bumps = pending.bumps.filter((bump) => bump.manifest.path === decisions.path);
  const noted = new Set(answers.workspaces.map(nameOf));
  const others = new Set([...answers.others.keys()].map(nameOf));
  const followers = findFollowers(session, bumps, branch);
  const note = { section: answers.section, text: asNote(answers.message) };
  const requests = bumps.flatMap((bump) => {
    if (noted.has(bump.workspace.name)) return [requestFor(bump, [note])];
    if (bump.draft || bump.workspace.ignored || !others.has(bump.workspace.name)) return [];
    return [requestFor(bump, followers.has(bump) ? followerNotes(session) : [])];
  });

  const plan = planAuthoring(pending, manifest, requests);
  await save(session, plan);
  output.lines(
    bumps
      .filter(({ workspace }) => noted.has(workspace.name))
      .map(
        ({ workspace, type }) => `${workspace.name} has a ${type} bump, and the note under ${answers.section.title}.`,
      ),
  );
  const written = new Set(plan.writes.map(({ path }) => path));
  const remaining = check(await loadPending(session)).filter(({ file }) => written.has(file));
  if (remaining.length > 0) output.lines(['', 'yarn changelog check will report:', ''], 'stderr');
  output.problems(remaining);
  reportUndecided(session, decisions);
}

export async function add(session: Session, options: AddOptions): Promise<number> {
  const pending = await loadPending(session);
  assertNoErrors(pending.problems);
  const given = readFlags(session, pending, options);
  const inRepository = (await Git.find(session.project).catch(orUndefined)) !== undefined;
  // Nobody should answer questions only to learn that git cannot find the branch's manifest.
  const branch = inRepository && isTerminal(session) ? await readBranch(session) : undefined;

  const answers = await complete(session, pending, branch, given);
  if (!answers) return 130;
  const unlock = await lock(session.disk, session.output);
  await record(session, answers, inRepository).finally(unlock);
  return 0;
}
