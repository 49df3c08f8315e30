import { Buffer } from 'node:buffer';
import { blocks } from '../markdown/blocks.js';
import { scanInline } from '../markdown/inline.js';
import { applyEdits, type Edit } from '../text/edit.js';
import { decode, detectEncoding, encode, type Encoding, fitsWindows1252 } from '../text/encoding.js';
import { FindingError } from '../text/finding.js';
import { LIMITS } from '../text/limits.js';
import { START } from '../text/position.js';
import { bytesOf, cleanText, lineEndOf, type SourceFile } from '../text/read.js';

/** Writes what Windows-1252 lacks as character references, which Markdown reads everywhere but in code. */
function withReferences(text: string): string {
  const code = [...blocks(text)]
    .flatMap(({ leaves }) => leaves)
    .flatMap(({ kind, start, end }) => {
      if (kind !== 'paragraph' && kind !== 'inline') return kind === 'code' ? [{ start, end }] : [];
      const spans = scanInline(text.slice(start, end)).filter((token) => token.kind === 'code');
      return spans.map((span) => ({ start: start + span.start, end: start + span.end }));
    });
  const edits: Edit[] = [];
  for (const { 0: character, index } of text.matchAll(/[^\0-\x7f]/gu)) {
    if (fitsWindows1252(character)) continue;
    if (code.some(({ start, end }) => start <= index && index < end)) {
      throw new FindingError({
        ...START,
        message: `This file is Windows-1252, which cannot hold the "${character}" in the code of a new note.`,
        fix: 'Save the changelog as UTF-8.',
      });
    }
    const reference = `&#x${character.codePointAt(0)?.toString(16)};`;
    edits.push({ start: index, end: index + character.length, text: reference });
  }
  return applyEdits(text, edits);
}

/** A changelog's bytes, which are only ever inserted into. */
export class ChangelogFile {
  /**
   * One character for each byte (or UTF-16 unit), so that an offset here is an offset in the file. Block structure
   * is all ASCII, so it reads the same. CRLF is a space and LF, which changes no block either.
   */
  readonly view: string;
  private readonly bytes: Buffer;
  private readonly encoding: Encoding;
  private readonly unit: number;
  private readonly mark: number;
  private readonly lineEnd: string;

  constructor(file: SourceFile) {
    this.bytes = bytesOf(file, LIMITS.changelog);
    this.encoding = detectEncoding(this.bytes);
    this.unit = this.encoding.startsWith('utf-16') ? 2 : 1;
    const raw = this.unit === 2 ? decode(this.bytes, this.encoding) : this.bytes.toString('latin1');
    this.mark = /^(?:\uFEFF|\xEF\xBB\xBF)?/.exec(raw)?.[0].length ?? 0;
    this.lineEnd = lineEndOf(raw);
    this.view = raw.slice(this.mark);
    if (raw.includes('\r')) this.view = withoutCarriageReturns(this.view, this.unit === 2 ? 'utf16le' : 'latin1');
  }

  private byteAt(offset: number): number {
    return (this.mark + offset) * this.unit;
  }

  /** The real text of a part of the view, with LF line ends. */
  text(start: number = 0, end: number = this.view.length): string {
    return cleanText(this.bytes.subarray(this.byteAt(start), this.byteAt(end)), this.encoding);
  }

  /** The file with `text` inserted, in the file's own encoding and line ends. */
  inserting(offset: number, text: string): Uint8Array[] {
    const fitting = this.encoding === 'windows-1252' ? withReferences(text) : text;
    const inserted = encode(fitting.replaceAll('\n', this.lineEnd), this.encoding);
    const at = this.byteAt(offset);
    return [this.bytes.subarray(0, at), inserted, this.bytes.subarray(at)];
  }
}

/** In place on bytes, because a string replacement keeps a record of every match on the heap. */
function withoutCarriageReturns(text: string, encoding: 'latin1' | 'utf16le'): string {
  const bytes = Buffer.from(text, encoding);
  const unit = encoding === 'latin1' ? 1 : 2;
  for (let at = text.indexOf('\r'); at !== -1; at = text.indexOf('\r', at + 1)) {
    bytes[at * unit] = text[at + 1] === '\n' ? 0x20 : 0x0a;
  }
  return bytes.toString(encoding);
}
