// Tells whether a note is in an entry already, after the merge and perhaps a formatter have been over it.
import { headingText } from '../markdown/block.js';
import { oneLine, unescape } from '../markdown/escape.js';
import type { Piece } from '../markdown/piece.js';
import { applyEdits } from '../text/edit.js';
import { withoutCredit } from './credit.js';
import { isStandIn } from './stock.js';

/** A piece's text with each label replaced by its target, since the merge may have renamed it. */
function resolved(piece: Piece): string {
  const edits = piece.labels
    .filter(({ role }) => role !== 'bracket')
    .map(({ start, end, id, role }) => {
      const target = ((role === 'reference' && piece.targets.get(id)) || '').replace(
        /\[\^[^\]]*\]|(?<=\])\[[^\]]*\]/g,
        '',
      );
      return { start, end, text: `⟨${target.replace(/[<>"'()]/g, '')}⟩` };
    });
  if (piece.kind === 'heading' && edits.length === 0) return `# ${headingText(piece.text, piece)}`;
  return applyEdits(piece.text, edits).replace(/^ {0,3}#+ /, '# ');
}

/** Evens out what Prettier rewrites: markers, escapes, line breaks, table padding, and the style of code. */
function fingerprint(piece: Piece, text: string): string {
  const even = unescape(text)
    .replace(/^[ \t>]*(?:(?:[-*+]|\d+[.)])(?:[ \t]+|$))*/gm, '')
    .replace(/^#+ /gm, '# ')
    .replaceAll('*', '_')
    .replace(/[-_]{3,}|(?<=[|:] ?)-+(?=:? ?\|)/g, '-')
    .replace(/[`~]{3,}/g, '```');
  const isFormatted = piece.leaves.some(({ kind }) => kind === 'code');
  return isFormatted
    ? even.replace(/[\s;,()"']/g, '')
    : oneLine(even)
        .replace(/ ?\| ?/g, '|')
        .replace(/^\||\|$|\|(?=\|)/g, '');
}

/** Tells whether `written` has every one of some pieces. */
export function writtenIn(written: readonly Piece[]): (pieces: readonly Piece[]) => boolean {
  const prints = new Set<string>();
  for (const piece of written) {
    const text = resolved(piece);
    for (const variant of new Set([text, ...withoutCredit(text)])) prints.add(fingerprint(piece, variant));
  }
  return (pieces) =>
    prints.size > 0 && pieces.every((piece) => isStandIn(piece) || prints.has(fingerprint(piece, resolved(piece))));
}
