import type { Piece } from '../markdown/piece.js';
import type { Note } from './note.js';

/** A pull request, merge request or commit. */
export interface Link {
  text: string;
  url: string;
}

const TRAILING_LINK = /(?:^|\s+)\(\[(?:[#!]\d+|[\da-f]{7,})\]\([^\s()]+\)\)(?![^]*\(\[(?:[#!]\d+|[\da-f]{7,})\]\()/;

export function formatLink({ text, url }: Link): string {
  return `([${text}](${url}))`;
}

/** The text without the link that we may have added to it. */
export function withoutLink(text: string): string {
  return text.includes('([') ? text.replace(TRAILING_LINK, '') : text;
}

/** Where a link can end a note: after its last paragraph. In a bullet, that need not be the last thing. */
export function linkPlace({ kind, pieces }: Note): { piece: Piece; offset: number } | undefined {
  const piece = pieces.at(-1) ?? pieces[0];
  const isBullet = kind === 'bullet' || kind === 'loose';
  const leaf = isBullet ? piece.leaves.findLast((it) => it.kind === 'paragraph') : piece.leaves.at(-1);
  return leaf?.kind === 'paragraph' ? { piece, offset: leaf.end } : undefined;
}
