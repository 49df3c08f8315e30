import { isFixup, notesOfCommit } from 'yarn-changelog-core/commit/conventional.js';
import type { NewNote } from 'yarn-changelog-core/draft/edit.js';
import type { Bump } from 'yarn-changelog-core/project/pending.js';
import { Sections } from 'yarn-changelog-core/settings/sections.js';
import { groupBy } from 'yarn-changelog-core/text/order.js';
import type { Branch } from '../git/branch.js';
import type { Session } from '../project/session.js';
import { nameOf } from '../project/workspaces.js';

export interface CommitNotes {
  /** Oldest first. */
  notes: Map<Bump, NewNote[]>;
  /** A line for each commit that went nowhere, with the reason. */
  unplaced: string[];
}

/** Sorts this branch's commits into the drafts of `open`. `bumps` are all the bumps of the branch. */
export async function notesFromCommits(
  { settings }: Session,
  branch: Branch,
  bumps: readonly Bump[],
  open: readonly Bump[],
): Promise<CommitNotes> {
  const namesOf = (some: readonly Bump[]): Set<string> => new Set(some.map(({ workspace }) => workspace.name));
  const [bumped, fillable] = [namesOf(bumps), namesOf(open)];
  const standard = new Sections();
  const placed: { name: string; notes: NewNote[] }[] = [];
  const unplaced: string[] = [];

  for (const { hash, message, files } of await branch.git.log([
    '--no-merges',
    '--reverse',
    `${branch.base}..HEAD`,
    '--',
  ])) {
    if (isFixup(message)) continue;
    const notes = notesOfCommit(message, settings.sections, standard);
    const touched = [...branch.editedBy(files)].map(nameOf);
    const targets = notes.length > 0 ? touched.filter((name) => fillable.has(name)) : [];
    placed.push(...targets.map((name) => ({ name, notes })));
    if (targets.length > 0) continue;

    let reason = `this branch has no bump for ${touched.join(', ')}`;
    if (notes.length === 0) reason = 'not a Conventional Commit of a known type';
    else if (touched.length === 0) reason = "it changes no workspace's files";
    else if (touched.some((name) => bumped.has(name))) reason = 'its draft already has notes';
    unplaced.push(`${hash.slice(0, 7)} ${message.split('\n')[0]} (${reason})`);
  }

  const byName = groupBy(placed, ({ name }) => name);
  const notesFor = ({ workspace }: Bump): NewNote[] => byName.get(workspace.name)?.flatMap(({ notes }) => notes) ?? [];
  return { notes: new Map(open.map((bump) => [bump, notesFor(bump)])), unplaced };
}
