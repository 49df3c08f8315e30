import { formatLink, type Link, linkPlace } from '../draft/credit.js';
import { asDashBullet, type Note, NOTE_KINDS, type SectionText, titleOf } from '../draft/note.js';
import { gapBetweenParts, heading, joinParts, type Part, shiftHeading } from '../markdown/join.js';
import type { Piece } from '../markdown/piece.js';
import { relabel, type Surroundings } from '../markdown/relabel.js';
import { type Sections, wordsOf } from '../settings/sections.js';
import { applyEdits, type Edit } from '../text/edit.js';
import { groupBy } from '../text/order.js';

/** The notes of a draft, or of a prerelease's entry. */
export interface Source {
  sections: readonly SectionText[];
  definitions: readonly Piece[];
  link?: Link;
}

interface Placed {
  note: Note;
  source: Source;
  section: SectionText;
}

type EditsFor = (piece: Piece) => Edit[];

const SECTION_DEPTH = 3;
const LIST_GAPS: Partial<Record<Note['kind'], string>> = { bullet: '\n', loose: '\n\n' };

function renderNote({ note, section }: Placed, editsFor: EditsFor, link?: Link): Part[] {
  const place = link && linkPlace(note);
  const isBullet = note.kind === 'bullet' || note.kind === 'loose';
  const parts = note.pieces.map((piece): Part => {
    const edits = editsFor(piece);
    if (link && place?.piece === piece)
      edits.push({ start: place.offset, end: place.offset, text: ` ${formatLink(link)}` });
    const text = applyEdits(piece.text, edits);
    const by = SECTION_DEPTH - (section.heading?.depth ?? SECTION_DEPTH);
    return { piece, text: isBullet ? asDashBullet(text) : shiftHeading(piece, text, by) };
  });
  if (!link || place) return parts;
  return [...parts, { piece: { ...note.pieces[0], kind: 'paragraph', previous: undefined }, text: formatLink(link) }];
}

/** Drops each note that another source had first. What one source says twice, it meant to. */
function withoutRepeats(placed: readonly Placed[], editsFor: EditsFor): Placed[] {
  const firstSource = new Map<string, Source>();
  return placed.filter((it) => {
    const text = joinParts(renderNote(it, editsFor));
    if (!firstSource.has(text)) firstSource.set(text, it.source);
    return firstSource.get(text) === it.source;
  });
}

function renderSection(placed: readonly Placed[], editsFor: EditsFor): string {
  const rank = ({ note }: Placed): number => NOTE_KINDS.indexOf(note.kind);
  const sorted = withoutRepeats(placed, editsFor).sort((a, b) => rank(a) - rank(b));
  let last: Part | undefined;
  return joinParts(
    sorted.flatMap((it, index) => {
      const parts = renderNote(it, editsFor, it.source.link);
      const { kind } = it.note;
      const continues = kind === sorted[index - 1]?.note.kind && last?.piece.kind === 'item';
      const [first] = parts;
      // Notes are sorted and their markers rewritten, so being neighbours in the draft proves nothing.
      if (first && last) {
        const listGap = continues ? LIST_GAPS[kind] : undefined;
        first.gap = listGap ?? gapBetweenParts(last, first);
      }
      last = parts.at(-1);
      return parts;
    }),
  );
}

/** Link definitions sit line under line; a footnote needs room. */
function renderDefinitions(definitions: readonly Piece[], editsFor: EditsFor): string {
  const texts = new Set(definitions.map((piece) => applyEdits(piece.text, editsFor(piece)).trimStart()));
  const isFootnote = (text: string | undefined): boolean => text?.startsWith('[^') === true;
  return [...texts]
    .map(
      (text, index, all) => (index === 0 ? '' : isFootnote(text) || isFootnote(all[index - 1]) ? '\n\n' : '\n') + text,
    )
    .join('');
}

/** The heading of a section that we do not know is people's text too, and may hold links. */
function unknownTitle(piece: Piece, editsFor: EditsFor): string {
  const text = applyEdits(piece.text, editsFor(piece));
  const leaves = piece.leaves.map((leaf) => ({ ...leaf, end: leaf.end + text.length - piece.text.length }));
  return titleOf({ text, leaves });
}

/** The body of an entry: the sources' notes by section, then their definitions. */
export function mergeSources(sources: readonly Source[], sections: Sections, file: Surroundings): string {
  const placed: Placed[] = [];
  for (const source of sources) {
    for (const section of source.sections) for (const note of section.notes) placed.push({ note, source, section });
  }
  const groups = [...groupBy(placed, ({ section: { title } }) => sections.find(title) ?? wordsOf(title)).values()].map(
    (notes) => ({ notes, above: notes[0]?.section.heading, known: sections.find(notes[0]?.section.title ?? '') }),
  );
  const orderOf = ({ above, known }: (typeof groups)[number]): number => (above ? sections.orderOf(known) : -1);

  const definitions = sources.flatMap((source) => source.definitions);
  const unknown = groups.flatMap(({ above, known }) => (above && !known ? [above] : []));
  const editsFor = relabel([...placed.flatMap(({ note }) => note.pieces), ...unknown, ...definitions], file);

  return groups
    .sort((a, b) => orderOf(a) - orderOf(b))
    .flatMap(({ notes, above, known }) => [
      above ? heading(SECTION_DEPTH, known?.title ?? unknownTitle(above, editsFor)) : '',
      renderSection(notes, editsFor),
    ])
    .concat(renderDefinitions(definitions, editsFor))
    .filter(Boolean)
    .join('\n\n');
}
