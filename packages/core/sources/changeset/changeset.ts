import { asNote } from '../draft/edit.js';
import { parseDraft } from '../draft/parse.js';
import { reading } from '../problem/problem.js';
import { BUMP_TYPES, type BumpType } from '../settings/bump-type.js';
import { FindingError, quote } from '../text/finding.js';
import { LIMITS } from '../text/limits.js';
import { didYouMean } from '../text/nearest.js';
import { locator, type Position } from '../text/position.js';
import { readText, type SourceFile } from '../text/read.js';
import { isEmpty, parseYaml, yamlError } from '../text/yaml.js';

export interface Changeset {
  path: string;
  releases: { name: string; type: BumpType | 'none'; position: Position }[];
  /** Its summary as a note; empty if it has none. */
  note: string;
}

const TYPES = [...BUMP_TYPES, 'none'] as const;
const SHAPE = 'Start the file with a line of ---, then lines such as "@acme/core": patch, then another ---.';

/** Refuses a summary that would make a malformed draft, at its own line. */
function assertReadable(text: string, summaryStart: number, note: string): void {
  const [malformed] = parseDraft({ path: '', content: `## Notes\n\n${note}` }).malformed;
  if (!malformed) return;
  const { line } = locator(text)(summaryStart + Math.max(0, text.slice(summaryStart).search(/\S/)));
  throw new FindingError({ ...malformed, line: line + Math.max(0, malformed.line - 3), column: 1 });
}

/** Reads one `.changeset/*.md` file. Throws a `ProblemError`. */
export function parseChangeset(file: SourceFile): Changeset {
  return reading('invalid-changeset', file.path, () => {
    const text = readText(file, LIMITS.draft);
    const [head, opening, yaml = ''] = /^(\s*---[ \t]*\n)((?:[^\n]*\n)*?)---[ \t]*(?:\n|$)/.exec(text) ?? [];
    if (!head || !opening) throw yamlError(text, 0, 'The changeset has no front matter.', SHAPE);

    // Blanking the opening line keeps offsets in the YAML equal to offsets in the file.
    const root = parseYaml(opening.replace(/[^\n]/g, ' ') + yaml);
    if (root.kind !== 'map' && !isEmpty(root)) throw yamlError(text, root.offset, 'The front matter is no map.', SHAPE);

    const releases = (root.kind === 'map' ? root.pairs : []).map(({ key: name, offset, value }) => {
      const word = value.kind === 'text' ? value.text : '';
      const type = TYPES.find((it) => it === word);
      const message = `${quote(word)} is not a bump type.${didYouMean(word, TYPES)}`;
      if (!type) throw yamlError(text, value.offset, message, `Use ${TYPES.join(', ')}.`);
      return { name, type, position: locator(text)(offset) };
    });

    const note = asNote(text.slice(head.length));
    assertReadable(text, head.length, note);
    return { path: file.path, releases, note };
  });
}
