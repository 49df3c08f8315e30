import { type NewNote, template, withHeader, withNote, withSections } from '../draft/edit.js';
import { claimDraftPath, foldName } from '../draft/name.js';
import { isStandIn } from '../draft/stock.js';
import { piecesOf } from '../entry/sources.js';
import { ProblemError, reading } from '../problem/problem.js';
import type { Draft, Pending } from '../project/pending.js';
import type { BumpType } from '../settings/bump-type.js';
import type { Plan } from '../text/changes.js';
import { decode, detectEncoding, toBuffer } from '../text/encoding.js';
import { LIMITS } from '../text/limits.js';
import { lineEndOf, readText } from '../text/read.js';

/** What one bump's draft should say. */
export interface DraftRequest {
  name: string;
  manifestId: string;
  type: BumpType;
  draft: Draft | undefined;
  notes: readonly NewNote[];
  /** Whether an existing draft also gets the template's sections that it lacks. */
  complete?: boolean;
}

/** Whether no person has written in a draft yet. */
export function isUnwritten(draft: Draft): boolean {
  return draft.malformed.length === 0 && piecesOf(draft).every(isStandIn);
}

/** Creates or extends drafts. A draft that would not change is not written. */
export function planDrafts(pending: Pending, requests: readonly DraftRequest[]): Plan {
  const { sections } = pending.settings;
  const malformed = requests.flatMap(({ draft }) => draft?.malformed ?? []);
  if (malformed.length > 0) throw new ProblemError(malformed);
  const taken = new Set(pending.drafts.map(({ file }) => foldName(file.path)));

  const writes = requests.flatMap(({ name, manifestId, type, draft, notes, complete }) => {
    const path = draft?.file.path ?? claimDraftPath(name, manifestId, taken);
    const before = draft && readText(draft.file, LIMITS.draft);
    const text = reading('malformed-draft', path, () => {
      let start = before?.trim() ? withHeader(before, name, type) : template(name, type, sections);
      if (complete || (draft && draft.marker?.type !== type)) start = withSections(start, type, sections);
      return notes.reduce((result, note) => withNote(result, note.section, note.text, sections), start);
    });
    if (text === before) return [];
    const bytes = toBuffer(draft?.file.content ?? '');
    const content = text.replaceAll('\n', lineEndOf(decode(bytes, detectEncoding(bytes))));
    // A draft that we could not read back would stop every later command.
    reading('malformed-draft', path, () => readText({ path, content }, LIMITS.draft));
    return [{ path, content }];
  });
  return { writes, deletes: [] };
}
