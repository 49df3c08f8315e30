import type { NewNote } from 'yarn-changelog-core/draft/edit.js';
import { inlineCode, inlineText } from 'yarn-changelog-core/markdown/escape.js';
import type { Bump } from 'yarn-changelog-core/project/pending.js';
import { fileIn } from 'yarn-changelog-core/project/workspace.js';
import type { Branch } from '../git/branch.js';
import { orUndefined } from '../git/git.js';
import type { Session } from '../project/session.js';
import { workspacesByName } from '../project/workspaces.js';

export const DEFAULT_MESSAGE = 'Updated dependencies';
const FIELDS = ['dependencies', 'optionalDependencies', 'peerDependencies', 'devDependencies', 'resolutions'];

function entriesOf(value: unknown): Map<string, unknown> {
  return new Map(typeof value === 'object' && value !== null ? Object.entries(value) : []);
}

function describeChanges(before: unknown, after: unknown): string[] {
  const lines = FIELDS.flatMap((field) => {
    const [old, now] = [entriesOf(entriesOf(before).get(field)), entriesOf(entriesOf(after).get(field))];
    return [...new Set([...now.keys(), ...old.keys()])].flatMap((name) => {
      const [from, to] = [old.get(name), now.get(name)].map((it) => (typeof it === 'string' ? inlineCode(it) : ''));
      if (from === to) return [];
      if (!from) return `Added ${inlineCode(name)} ${to}`;
      return to ? `Updated ${inlineCode(name)} from ${from} to ${to}` : `Removed ${inlineCode(name)} ${from}`;
    });
  });
  return [...new Set(lines)];
}

function parseJson(bytes: Buffer | undefined): unknown {
  try {
    return bytes && JSON.parse(bytes.toString().replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

/** For each bump, a line of Markdown for each range in its `package.json` that differs from the base. */
export async function changedRanges(
  { project }: Session,
  bumps: readonly Bump[],
  branch: Branch | undefined,
): Promise<Map<Bump, string[]>> {
  const pathOf = ({ workspace }: Bump): string => fileIn(workspace, 'package.json');
  const old = await branch?.git.contents(branch.base, bumps.map(pathOf)).catch(orUndefined);
  const workspaces = workspacesByName(project);
  return new Map(
    bumps.map((bump) => {
      const before = parseJson(old?.get(pathOf(bump)));
      return [bump, before ? describeChanges(before, workspaces.get(bump.workspace.name)?.manifest.raw) : []];
    }),
  );
}

/** A major needs a word under Breaking Changes too, and the update is all that a bot knows. */
export function botNotes({ settings: { sections } }: Session, { type }: Bump, lines: readonly string[]): NewNote[] {
  const breaking = type === 'major' ? sections.find('breaking') : undefined;
  return [sections.for('deps'), ...(breaking ? [breaking] : [])].flatMap((section) =>
    lines.map((line) => ({ section, text: `- ${line}` })),
  );
}

export function messageLines(message: string | undefined): string[] {
  const line = inlineText(message ?? '');
  return line ? [line] : [];
}
