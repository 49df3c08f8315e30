import { asNote } from '../draft/edit.js';
import { parseDraft } from '../draft/parse.js';
import { LIMITS } from '../limits.js';
import { BUMP_TYPES, type BumpType } from '../manifest/strategy.js';
import { isEmpty, parseYaml, yamlError } from '../manifest/yaml.js';
import { FindingError, ProblemError, quote, reading } from '../problem/problem.js';
import { hasVersion, type Pending, unreleasable } from '../project/pending.js';
import { didYouMean } from '../text/nearest.js';
import { locator } from '../text/position.js';
import { readText, type SourceFile } from '../text/read.js';

export interface Changeset {
  path: string;
  releases: { name: string; type: BumpType | 'none' }[];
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
export function parseChangeset(file: SourceFile, workspaces: Pending['workspaces']): Changeset {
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

      const workspace = workspaces.get(name);
      if (workspace && hasVersion(workspace)) return { name, type };
      throw new ProblemError([unreleasable(name, workspaces, file.path, locator(text)(offset))]);
    });

    const note = asNote(text.slice(head.length));
    assertReadable(text, head.length, note);
    return { path: file.path, releases, note };
  });
}
