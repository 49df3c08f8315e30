import { describe, expect, test } from 'vitest';
import { applied, DATE, draftPath, draftText, features, LOG, problemsOf } from './fixtures.js';

const manifest = (type = 'minor') => ({ '.yarn/versions/a1.yml': `releases:\n  "@acme/core": ${type}\n` });
const check = (body, type = 'minor', options) =>
  problemsOf({ ...manifest(type), [draftPath()]: draftText(body, type) }, options);
const rules = (problems) => problems.map(({ rule }) => rule);

describe('a draft as people save it', () => {
  const clean = draftText('## ✨ Features\n\n- Add café menus\n  on two lines\n- It’s quick\n');
  const ansi = (text) => Buffer.from(text.replace('’', '\x92'), 'latin1');
  test.each([
    ['mixed line ends', clean.replace('\n', '\r\n').replace('menus\n', 'menus\r')],
    ['a byte-order mark', Buffer.from(`\uFEFF${clean}`)],
    ['UTF-16 LE', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
    ['UTF-16 BE without a mark', Buffer.from(clean, 'utf16le').swap16()],
    ['Windows-1252', ansi(clean.replace('✨ ', ''))],
    [
      'Windows-1252 typed into a UTF-8 template',
      Buffer.concat([Buffer.from(clean.split('- Add')[0]), ansi(clean.slice(clean.indexOf('- Add')))]),
    ],
    ['no final newline', clean.trimEnd()],
    ['trailing spaces', clean.replaceAll('\n', ' \n').replace('quick', 'quick\t ')],
    ['decomposed accents', clean.normalize('NFD')],
    ['underlined headings', clean.replace('# @acme/core', '@acme/core\n=').replace('## ✨ Features', 'Features\n---')],
    ['a loose marker', clean.replace('<!-- version-type: minor -->', '\n<!--Version Type = MINOR-->')],
    ['a title in backticks', clean.replace('@acme/core', '`@acme/core`')],
    ['an alias, a shortcode and a colon', clean.replace('✨ Features', ':tada: **ADDED:**')],
    ['a repeated section', clean.replace('- It', '\n## Tests\n\nN/A\n\n## feat\n\n* It')],
    ['comments', clean.replace('- Add', '<!-- a -->- Add <!-- b -->').replace('lines', 'lines <!-- c\nd -->')],
  ])('with %s gives the clean result', (_, content) => {
    expect(problemsOf({ ...manifest(), [draftPath()]: content })).toEqual([]);
    expect(String(applied({ [draftPath()]: content })[LOG])).toBe(
      `# Changelog\n\n## [1.1.0] - ${DATE}\n\n### ✨ Features\n\n- Add café menus\n  on two lines\n- It’s quick\n`,
    );
  });

  test.each(['my-notes.md', '@acme-core.a1.MD', '@acme-core.retries.md', 'core.a1.markdown'])(
    'named %s is the draft of its bump',
    (name) => {
      expect(problemsOf({ ...manifest(), [`.yarn/changelogs/${name}`]: clean })).toEqual([]);
    },
  );

  test("named after another manifest, it is an orphan and no bump's draft", () => {
    expect(rules(problemsOf({ ...manifest(), [draftPath('b2')]: clean }))).toEqual(['orphan-draft', 'missing-draft']);
  });
});

test.each([
  ['text above the first section', `Read this.\n\n${features('- A')}`, 4, /above the first section/],
  ['a second title', `${features('- A')}\n# @acme/ui\n`, 8, /second title/],
  ['a second marker', `${features('- A')}\n<!-- version-type: major -->\n`, 8, /one on line 1 says "minor"/],
  ['an unclosed fence', features('- A <!-- x\ny -->\n\n````\n```'), 9, /code fence is unclosed/],
  ['an unclosed comment in a list', features('- A\n\n  <!-- later'), 8, /comment is unclosed/],
  ['an unclosed <pre>', features('<pre>\n\nA'), 6, /HTML block is unclosed/],
  ['an unclosed <details>', features('<details>\n\nA'), 6, /HTML block is unclosed/],
  ['a conflict', features('- A\n<<<<<<< HEAD\n- B\n=======\n- C\n>>>>>>> main'), 7, /merge conflict/],
  ['a note that dashes make a heading', features('- A\n\nRemove the old API\n---'), 8, /would be lost/],
  ['a NUL', features('- A\0'), 6, /NUL/],
  ['too many bytes', features('- A\n'.repeat(70_000)), 1, /limit of 256 KiB/],
  ['33 levels', features(`${'> '.repeat(33)}A`), 6, /limit of 32 levels/],
  [
    '33 levels of indentation',
    features(Array.from({ length: 33 }, (_, at) => `${'  '.repeat(at)}- A`).join('\n')),
    38,
    /32 levels/,
  ],
  ['an endless quote', features('> A\n'.repeat(6000)), 6, /This block is past the limit/],
])('%s is malformed, with its line', (_, body, line, cause) => {
  expect(check(body).filter(({ severity }) => severity === 'error')).toMatchObject([
    { rule: 'malformed-draft', line, message: expect.stringMatching(cause) },
  ]);
});

test.each([
  ['32 levels', `${'> '.repeat(32)}A`],
  ['structure inside code', '```\n# title\n<<<<<<< HEAD\n<!--\n## TBD\n```\n\nUse `<!--` and `<details>`.'],
  ['brackets, stars and backticks that never close', `A ${'[*a `` <!-- <a b="'.repeat(12_000)}`],
  ['a sentence with a filler word', '- Todo lists show a TBD badge\n- WIP: badges are yellow'],
  ['dots between two examples', '    a()\n\n...\n\n    b()'],
])('%s passes', (_, text) => expect(check(features(text))).toEqual([]));

test.each([
  '- TBD',
  'todo',
  '- TODO: say more',
  '**WIP**',
  '- ...',
  '…',
  '-',
  '- [ ]',
  '- A\n- tbd.',
  '### Streaming\n\nTBD',
  '### TODO',
])('%j is a placeholder', (text) => expect(rules(check(features(text)))).toEqual(['placeholder']));

test.each(['', '<!-- hint -->', '- N/A', 'None.', '_n/a_', '---'])('%j is empty', (text) => {
  expect(rules(check(features(text)))).toEqual(['empty-draft']);
});

test('every problem of a draft is reported in one run', () => {
  const content = '# @acme/ui\n\n## Featurs\n\n- TBD\n';
  const problems = problemsOf({ ...manifest('major'), [draftPath()]: content });
  expect(rules(problems)).toEqual([
    'type-mismatch',
    'title-mismatch',
    'missing-breaking',
    'unknown-section',
    'placeholder',
  ]);
  expect(problems[3].fix).toContain('"✨ Features"');
});

test('Breaking Changes below a major is a warning from 1.0.0 on', () => {
  const body = '## Breaking\n\n- Drop callbacks\n';
  expect(check(body)).toMatchObject([{ rule: 'unexpected-breaking', severity: 'warning', line: 4 }]);
  expect(check(body, 'minor', { version: '0.3.0' })).toEqual([]);
});

test('a title that is a path selects nothing', () => {
  const problems = problemsOf({
    '.yarn/changelogs/x.md': `<!-- version-type: patch -->\n# packages/core\n\n${features('- A')}`,
  });
  expect(problems).toMatchObject([{ rule: 'unknown-workspace', line: 2 }]);
});

test('another code page is refused, not misread', () => {
  const content = Buffer.from(draftText(features('- \xcf\xf0\xe8\xe2\xe5\xf2')), 'latin1');
  expect(problemsOf({ [draftPath()]: content })).toMatchObject([
    { rule: 'malformed-draft', line: 6, fix: 'Save the file as UTF-8.' },
  ]);
});
