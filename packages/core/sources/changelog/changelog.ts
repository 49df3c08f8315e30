import semver from 'semver';
import type { Block } from '../markdown/block.js';
import { oneLine } from '../markdown/escape.js';
import { outline } from '../markdown/outline.js';
import { describeUnclosed, findUnclosed } from '../markdown/unclosed.js';
import { reading } from '../problem/problem.js';
import type { Settings } from '../settings/settings.js';
import { FindingError } from '../text/finding.js';
import { lineEnd, lineStart, locator } from '../text/position.js';
import { conflictAt, type SourceFile } from '../text/read.js';
import { ChangelogFile } from './file.js';
import { readHeading, type ReleaseHeading } from './heading.js';

const FRONT_MATTER =
  /^(?:---[ \t]*\n(?=(?:(?:# [^\n]*|[ \t]*)\n)*[\w"'][^\n]*:)[^]*?\n(?:---|\.\.\.)|\+\+\+[ \t]*\n[^]*?\n\+\+\+)[ \t]*(?:\n|$)/;

const UNDERLINE = /^\n {0,3}(?:=|-[-\s]*\n|--)/;

/** A heading that starts an entry, or one that only ends the entry above it. */
interface Boundary {
  block: Block;
  release: ReleaseHeading | undefined;
}

export interface Entry {
  version: string | undefined;
  /** The offset of its heading in the file's view. */
  start: number;
  /** Everything under the heading. */
  body(): string;
}

function isLower(a: string | undefined, b: string | undefined): boolean {
  return semver.valid(a) !== null && semver.valid(b) !== null && semver.lt(a ?? '', b ?? '');
}

/** Whether a heading below an entry's own starts the next entry, rather than a section or a write-up. */
function startsEntry({ depth }: Block, release: ReleaseHeading, open: Boundary | undefined): boolean {
  if (!open?.release || depth <= open.block.depth) return true;
  if (release.unreleased || !release.version) return false;
  if (!open.release.version) return depth <= 2 || (release.form === 'dated' && open.release.unreleased);
  if (depth <= 2) return true;
  // Some tools give patch releases a lower heading, and our own entry may sit above a file of low headings.
  return isLower(release.version, open.release.version) && (depth === 3 || release.form === 'dated');
}

/** An existing changelog, read from the top and no further than each question needs. */
export class Changelog {
  readonly path: string;
  readonly file: ChangelogFile;
  /** Where the Markdown starts, below any front matter. */
  readonly top: number;
  private readonly boundaries: Boundary[] = [];
  private readonly blocks: Iterator<Block, void>;
  private offset = 0;

  constructor(
    source: SourceFile,
    private readonly name: string,
    private readonly settings: Settings,
  ) {
    this.path = source.path;
    this.file = this.reading(() => new ChangelogFile(source));
    this.top = FRONT_MATTER.exec(this.file.view.slice(0, 2 ** 16))?.[0].length ?? 0;
    this.blocks = outline(this.file.view, this.top);
  }

  /** Runs a step, and names this file in whatever stops it. */
  reading<T>(step: () => T): T {
    return reading('malformed-changelog', this.path, step);
  }

  /** Reads one more block; false at the end of the file. */
  private advance(): boolean {
    const { view } = this.file;
    const { value: block } = this.reading(() => this.blocks.next());
    if (!block) return false;
    this.offset = block.end;

    const unclosed = findUnclosed(view, block);
    const conflict = block.kind === 'fence' ? -1 : view.slice(block.start, block.end).search(/(?<=^|\n)<{7} /);
    if (unclosed || conflict !== -1) {
      const position = locator(view)(unclosed?.offset ?? block.start + conflict);
      this.reading(() => {
        throw new FindingError(unclosed ? { ...position, ...describeUnclosed(unclosed) } : conflictAt(position));
      });
    }

    const [leaf] = block.leaves;
    if (block.kind !== 'heading' || !leaf) return true;
    const text = oneLine(this.file.text(leaf.start, Math.min(leaf.end, leaf.start + 2000)));
    const open = this.boundaries.at(-1);
    const release = /\d|unreleased|upcoming|next|head/i.test(text)
      ? readHeading(text, block.depth, this.name, this.settings.heading)
      : undefined;
    if (release && startsEntry(block, release, open)) this.boundaries.push({ block, release });
    else if (open?.release && block.depth <= Math.min(open.block.depth, 2) && !this.settings.sections.find(text)) {
      this.boundaries.push({ block, release: undefined });
    }
    return true;
  }

  /** The boundary of that number, unless it lies past `limit`. */
  private boundary(index: number, limit: number = Infinity): Boundary | undefined {
    while (index >= this.boundaries.length && this.offset <= limit && this.advance());
    return this.boundaries[index];
  }

  /** The entries, newest first, as far as the offset `limit`. A heading such as "2.0.0 (Unreleased)" is optional. */
  *entries(limit: number = Infinity, withUnreleased: boolean = false): Generator<Entry, void> {
    for (let index = 0, found; (found = this.boundary(index, limit)); index++) {
      const { block, release } = found;
      if (!release || (release.unreleased && !withUnreleased)) continue;
      const body = (): string => {
        const next = this.boundary(index + 1);
        return this.file.text(Math.min(block.end, this.file.view.length), next && this.startOf(next.block));
      };
      yield { version: release.version, start: this.startOf(block), body };
    }
  }

  /** conventional-changelog puts an anchor above each heading, which has to stay with it. */
  private startOf({ start }: Block): number {
    const above = this.file.view.slice(Math.max(0, start - 300), start);
    return start - (/(?<=^|\n)<a (?:name|id)=[^\n]*<\/a>[ \n]*$/.exec(above)?.[0].length ?? 0);
  }

  /** The offset of the last line that has `text` and may be a heading, or -1: a search that spares us the parse. */
  lastHeadingWith(text: string | RegExp): number {
    const { view } = this.file;
    const next = (from: number): number => {
      if (typeof text === 'string') return view.indexOf(text, from);
      text.lastIndex = from;
      return text.exec(view)?.index ?? -1;
    };
    let last = -1;
    for (let at = next(0); at !== -1; at = next(at)) {
      const start = lineStart(view, at);
      at = lineEnd(view, at);
      if (/^ {0,3}#/.test(view.slice(start, start + 4)) || UNDERLINE.test(view.slice(at, at + 8))) last = start;
    }
    return last;
  }

  find(version: string): Entry | undefined {
    const wanted = semver.valid(version) ?? version;
    // People write 1.2 for 1.2.0.
    const short = /^(\d+)\.(\d+)\.0$/.exec(wanted);
    const limit = this.lastHeadingWith(
      short
        ? new RegExp(String.raw`${short[1]}\.${short[2]}(?:\.0|(?<![\d.]${short[1]}\.${short[2]})(?!\.?\d))`, 'g')
        : wanted,
    );
    if (limit === -1) return undefined;
    for (const entry of this.entries(limit, true)) if (semver.valid(entry.version) === wanted) return entry;
    return undefined;
  }

  /** Throws if a merge conflict is open anywhere in the file. */
  assertNoConflict(): void {
    const { view } = this.file;
    for (let at = view.indexOf('<<<<<<< '); at !== -1; at = view.indexOf('<<<<<<< ', lineEnd(view, at))) {
      while (this.offset <= at && this.advance());
    }
  }
}
