import { LIMITS } from '../limits.js';
import { FindingError } from '../problem/problem.js';
import { lineEnd, lineStart, locator } from '../text/position.js';
import type { Block } from './block.js';
import { plainBlock } from './plain.js';
import { nestingError, parseBlocks } from './remark.js';

/** remark gets a few lines at a time, and more only while one block fills them all. */
const WINDOWS = [12, 100, 1000, LIMITS.blockParts];
const CONTAINER_MARKER = /[ \t]*(?:>|(?:[-*+]|\d{1,9}[.)])(?=[ \t])|\[\^[^\]\s]+\]:)/y;
/** So many markers on one line are too deep for certain, and too slow to ask remark about. */
const ABSURD_NESTING = 256;
const CHARACTERS_PER_PART = 64;

/** Roughly the work that a line gives remark. */
function partsOf(text: string, start: number, end: number): number {
  const line = text.slice(start, end);
  if (line.length > LIMITS.blockParts * CHARACTERS_PER_PART) return Infinity;
  let markers = 0;
  for (CONTAINER_MARKER.lastIndex = 0; CONTAINER_MARKER.test(line);) markers++;
  if (markers > ABSURD_NESTING && /[^-* \t]/.test(line)) throw nestingError(text, start);
  return markers + line.split('|').length + line.length / CHARACTERS_PER_PART;
}

/** The blocks from `start` on that no later line can change: at least one. */
function parseWindow(text: string, start: number): Block[] {
  let end = start;
  let parts = 0;
  for (const window of WINDOWS) {
    while (end < text.length) {
      const next = lineEnd(text, end);
      const more = partsOf(text, end, next);
      if (parts + more > window) break;
      parts += more;
      end = next + 1;
    }
    const found = parseBlocks(text, start, end);
    if (end >= text.length) return found;
    // The last block may go on, and what follows a definition may yet turn out to be its title.
    const open = found.findLastIndex((block, index) => {
      const previous = found[index - 1];
      return previous?.kind !== 'definition' || block.kind === 'definition' || block.start > previous.end + 1;
    });
    if (open > 0) return found.slice(0, open);
  }
  throw new FindingError({
    ...locator(text)(start),
    message: `This block is larger than the limit of ${LIMITS.blockParts} lines, nested items and table cells.`,
    fix: 'Split it, or put the text in a code fence.',
  });
}

/** The top-level blocks of a text with LF line ends. It is read only as far as the blocks are taken. */
export function* blocks(text: string, from: number = 0): Generator<Block, void> {
  const content = /[^ \t\n]/g;
  content.lastIndex = from;
  while (content.test(text)) {
    const start = lineStart(text, content.lastIndex - 1);
    const plain = plainBlock(text, start);
    const found = plain ? [plain] : parseWindow(text, start);
    yield* found;
    content.lastIndex = found.at(-1)?.end ?? text.length;
  }
}

/** The last line from `from` to `line` where a top-level block starts, given that no fence or HTML is open. */
function blockStart(text: string, from: number, line: number): number {
  if (/^#{1,6} /.test(text.slice(line, line + 7))) return line;
  while (line > from) {
    const above = lineStart(text, line - 1);
    if (/^[ \t]*\n[^ \t\n]$/.test(text.slice(above, line + 1))) return line;
    line = above;
  }
  return from;
}

/** Like `blocks`, but leaps over lines that can neither be nor hide a heading, so some other blocks are left out. */
export function* outline(text: string, from: number = 0): Generator<Block, void> {
  const notable = /\n {0,3}(?:[#<]|```|~~~|[=-]+[ \t]*(?=\n|$))/g;
  for (let line = from; ;) {
    for (const block of blocks(text, blockStart(text, from, line))) {
      yield block;
      from = block.end + 1;
      if (block.end >= line && block.kind !== 'definition') break;
    }
    notable.lastIndex = Math.max(from - 1, line);
    const match = notable.exec(text);
    if (!match) return;
    line = match.index + 1;
  }
}
