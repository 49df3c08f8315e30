import { creditPlace } from '../draft/credit.js';
import { leadingBullets, type Note, NOTE_KINDS, type SectionText, titleOf, withMarker } from '../draft/note.js';
import { gapBetweenParts, heading, joinParts, type Part, shiftHeading } from '../markdown/join.js';
import type { Piece } from '../markdown/piece.js';
import { relabel, type Surroundings } from '../markdown/relabel.js';
import type { Section } from '../settings/default-sections.js';
import { type Sections, wordsOf } from '../settings/sections.js';
import { applyEdits, type Edit } from '../text/edit.js';
import { groupBy } from '../text/order.js';

/** The notes of a draft, or of a prerelease's entry. */
export interface Source {
  sections: readonly SectionText[];
  definitions: readonly Piece[];
  /** What follows a note, as Markdown. */
  credits?: ReadonlyMap<Note, string>;
  /** Follows each of its notes, and tells them from the same words in other sources. */
  label?: string;
}

export interface BodyStyle {
  sectionDepth: number;
  bullet: string;
  titleOf(section: Section): string;
}

export const DEFAULT_STYLE: BodyStyle = { sectionDepth: 3, bullet: '-', titleOf: ({ title }) => title };

interface Placed {
  note: Note;
  source: Source;
  section: SectionText;
}

type EditsFor = (piece: Piece) => Edit[];

export function piecesOf({ sections, definitions }: Source): Piece[] {
  return [...sections.flatMap(({ notes }) => notes.flatMap(({ pieces }) => pieces)), ...definitions];
}

/** A source cut down to some sections, with its definitions if those use any. */
export function narrowed(source: Source, sections: readonly SectionText[]): Source {
  const uses = piecesOf({ sections, definitions: [] }).some(({ labels }) =>
    labels.some(({ role }) => role === 'reference'),
  );
  return { ...source, sections, definitions: uses ? source.definitions : [] };
}

function renderNote({ note, section }: Placed, editsFor: EditsFor, style: BodyStyle, credit?: string): Part[] {
  const place = credit ? creditPlace(note) : undefined;
  const bullets = leadingBullets(note);
  // Write-ups stay below the levels at which a version in a heading starts an entry.
  const by = Math.max(style.sectionDepth, 3) - (section.heading?.depth ?? 3);
  const parts = note.pieces.map((piece, index): Part => {
    const edits = editsFor(piece);
    if (place?.piece === piece) edits.push({ start: place.offset, end: place.offset, text: ` ${credit}` });
    const text = applyEdits(piece.text, edits);
    return { piece, text: index < bullets ? withMarker(text, style.bullet) : shiftHeading(piece, text, by) };
  });
  if (!credit || place) return parts;
  return [...parts, { piece: { ...note.pieces[0], kind: 'paragraph', previous: undefined }, text: credit }];
}

/** Drops each note that another source had first. What one source says twice, it meant to. */
function withoutRepeats(placed: readonly Placed[], editsFor: EditsFor): Placed[] {
  if (placed.every(({ source }) => source === placed[0]?.source)) return [...placed];
  const firstSource = new Map<string, Source>();
  return placed.filter((it) => {
    const text = joinParts(renderNote(it, editsFor, DEFAULT_STYLE, it.source.label));
    if (!firstSource.has(text)) firstSource.set(text, it.source);
    return firstSource.get(text) === it.source;
  });
}

function renderSection(placed: readonly Placed[], editsFor: EditsFor, style: BodyStyle): string {
  const rank = ({ note }: Placed): number =>
    NOTE_KINDS.indexOf(note.kind) - (note.kind === 'prose' && leadingBullets(note) > 0 ? 0.5 : 0);
  const sorted = withoutRepeats(placed, editsFor).sort((a, b) => rank(a) - rank(b));
  const isLoose = sorted.some(({ note }) => note.kind === 'loose');
  let last: Part | undefined;
  let isInList = false;
  return joinParts(
    sorted.flatMap((it) => {
      const parts = renderNote(it, editsFor, style, it.source.label ?? it.source.credits?.get(it.note));
      const bullets = leadingBullets(it.note);
      const [first] = parts;
      // Notes are sorted and their markers rewritten, so being neighbours in the draft proves nothing.
      if (first && last) first.gap = isInList && bullets > 0 ? (isLoose ? '\n\n' : '\n') : gapBetweenParts(last, first);
      last = parts.at(-1);
      isInList = bullets === parts.length;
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
export function mergeSources(
  sources: readonly Source[],
  sections: Sections,
  file: Surroundings,
  style: BodyStyle = DEFAULT_STYLE,
): string {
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
      above ? heading(style.sectionDepth, known ? style.titleOf(known) : unknownTitle(above, editsFor)) : '',
      renderSection(notes, editsFor, style),
    ])
    .concat(renderDefinitions(definitions, editsFor))
    .filter(Boolean)
    .join('\n\n');
}
