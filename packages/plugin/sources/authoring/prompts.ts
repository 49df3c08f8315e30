import {
  autocompleteMultiselect,
  cancel,
  type CANCEL_SYMBOL,
  isCancel,
  multiselect,
  select,
  text,
} from '@clack/prompts';
import type { Workspace as YarnWorkspace } from '@yarnpkg/core';
import { versionUtils } from '@yarnpkg/plugin-version';
import { refuseNote } from 'yarn-changelog-core/draft/refuse.js';
import { hasVersion, type Pending } from 'yarn-changelog-core/project/pending.js';
import { BUMP_TYPES, type BumpType } from 'yarn-changelog-core/settings/bump-type.js';
import type { Section } from 'yarn-changelog-core/settings/default-sections.js';
import type { Branch } from '../git/branch.js';
import { Decisions } from '../manifests/decisions.js';
import type { Session } from '../project/session.js';
import { nameOf } from '../project/workspaces.js';
import { Failure } from '../report/failure.js';
import { printable } from '../report/output.js';
import type { Answers } from './add.js';

/** More workspaces than this get a search field. */
const SHORT_LIST = 10;
const USUAL_SECTION = { patch: 'fix', minor: 'feat', major: 'breaking' } as const;

class Cancelled extends Error {}

async function answer<T>(prompt: Promise<T | typeof CANCEL_SYMBOL>): Promise<T> {
  const value = await prompt;
  if (isCancel(value)) throw new Cancelled();
  return value as T;
}

async function pick(
  message: string,
  choices: readonly YarnWorkspace[],
  selected: readonly YarnWorkspace[],
  { hint, required }: { hint(workspace: YarnWorkspace): string | undefined; required: boolean },
): Promise<YarnWorkspace[]> {
  const options = choices.map((it) => ({ value: nameOf(it), label: printable(nameOf(it)), hint: hint(it) }));
  const prompt = choices.length > SHORT_LIST ? autocompleteMultiselect : multiselect;
  const names = await answer(prompt({ message, options, initialValues: selected.map(nameOf), required, maxItems: 12 }));
  return choices.filter((workspace) => names.includes(nameOf(workspace)));
}

async function askWorkspaces(session: Session, pending: Pending, branch: Branch | undefined): Promise<YarnWorkspace[]> {
  const { project, current } = session;
  const all = project.workspaces.filter((it) => {
    const workspace = pending.workspaces.get(nameOf(it));
    return workspace && hasVersion(workspace) && !workspace.ignored;
  });
  if (all.length === 0) throw new Failure('No workspace can be released.', 'Set "version" in a package.json.');
  if (all.length === 1) return all;
  if (current !== project.topLevelWorkspace && all.includes(current)) return [current];

  const changed = all.filter((it) => branch?.edited.has(it));
  const choices = [...new Set([...changed, ...all])];
  return pick('Which workspaces is the note for?', choices, changed.length === 1 ? changed : [], {
    hint: (it) => (changed.includes(it) ? 'changed' : undefined),
    required: true,
  });
}

function askType(workspaces: readonly YarnWorkspace[], decisions: Decisions): Promise<BumpType> {
  const outcome = (workspace: YarnWorkspace, type: BumpType): string => {
    const { version } = workspace.manifest;
    const next = versionUtils.applyStrategy(version, decisions.raised(workspace, type));
    return printable(`${nameOf(workspace)} ${version} → ${next}`);
  };
  const options = BUMP_TYPES.map((type) => {
    const shown = workspaces.slice(0, 2).map((workspace) => outcome(workspace, type));
    return { value: type, label: `${type}  ${shown.join(', ')}${workspaces.length > 2 ? ', …' : ''}` };
  });
  return answer(select<BumpType>({ message: 'Which bump?', options }));
}

function askSection({ settings: { sections } }: Session, type: BumpType): Promise<Section> {
  const options = sections.all.map((section) => ({ value: section, label: section.title, hint: section.hint }));
  return answer(select({ message: 'Which section?', options, initialValue: sections.for(USUAL_SECTION[type]) }));
}

/** Bumping a dependent may leave its own dependents undecided, so this goes on until none is. */
async function askOthers(decisions: Decisions): Promise<Answers['others']> {
  const others: Answers['others'] = new Map();
  for (let undecided; (undecided = decisions.undecided()).length > 0;) {
    const dependents = decisions.undecidedDependents();
    const bumped = await pick('Which of these get a patch bump too? The rest are declined.', undecided, dependents, {
      hint: (it) => (dependents.includes(it) ? 'depends on a bumped workspace' : 'has changes'),
      required: false,
    });
    for (const workspace of undecided) {
      const decision = bumped.includes(workspace) ? 'patch' : 'decline';
      others.set(workspace, decision);
      if (decision === 'patch') decisions.raise(workspace, decision);
      else decisions.decline(workspace);
    }
  }
  return others;
}

/** Asks for whatever `given` lacks. Gives `undefined` on Ctrl-C. */
export async function ask(
  session: Session,
  pending: Pending,
  branch: Branch | undefined,
  given: Partial<Answers>,
): Promise<Answers | undefined> {
  const decisions = new Decisions(session, pending, branch);
  try {
    const workspaces = given.workspaces ?? (await askWorkspaces(session, pending, branch));
    const type = given.type ?? (await askType(workspaces, decisions));
    const section = given.section ?? (await askSection(session, type));
    const message =
      given.message ??
      (await answer(text({ message: 'What changed? (Markdown)', validate: (value) => refuseNote(value ?? '') })));
    for (const workspace of workspaces) decisions.raise(workspace, type);
    return { workspaces, type, section, message, others: await askOthers(decisions) };
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    cancel('Nothing was written.');
    return undefined;
  }
}
