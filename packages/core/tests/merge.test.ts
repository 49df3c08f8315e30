import { format } from 'prettier';
import { expect, test } from 'vitest';
import { applied, draftPath, draftsOf, draftText, features, LOG, merged, planOf } from './fixtures.js';

const entries = (files) =>
  String(files[LOG])
    .split(/^## .*\n\n/m)
    .slice(1);

test('a section holds bullets, then prose, then write-ups, and unknown sections come last', () => {
  const body = merged(
    '## Migration\n\n- Rename it\n\n## Fixes\n\n- Trim\n\n## Features\n\nFirst:\n\n* one\n\n### Streaming\n\nText.\n\n###### Deepest\n',
    '## Features\n\n + Add retries\n   * nested\n\n## migration:\n\n- Move it\n',
  );
  expect(body).toBe(
    '### ✨ Features\n\n- Add retries\n  * nested\n\nFirst:\n\n* one\n\n#### Streaming\n\nText.\n\n###### Deepest\n\n' +
      '### 🐛 Bug Fixes\n\n- Trim\n\n### Migration\n\n- Rename it\n- Move it\n',
  );
});

test("another draft's repeat appears once, and a draft's own repeat stays", () => {
  expect(merged(features('- A\n- A'), features('* A\n* a'))).toBe('### ✨ Features\n\n- A\n- A\n- a\n');
});

test.each([
  ['- A', '    code'],
  ['1. A', '1. B'],
  ['    a', '    b'],
])('%j does not absorb %j', (first, second) => {
  expect(merged(features(first), features(second))).toBe(`### ✨ Features\n\n${first}\n\n<!-- -->\n\n${second}\n`);
});

test.each([
  ['- A', '* B\n\nText', '- A\n- B\n\nText'],
  ['+ A', '* B\n\n* C', '- A\n\n- B\n\n- C'],
  ['Text', '* B\n\nMore', '- B\n\nMore\n\nText'],
])('%j and %j form one list', (first, second, joined) => {
  expect(merged(features(first), features(second))).toBe(`### ✨ Features\n\n${joined}\n`);
});

test('a heading inside <details> stays inside it', () => {
  const details = '<details>\n\n### Inside\n\n</details>';
  expect(merged(features(details), features('Text'))).toBe(
    `### ✨ Features\n\n${details.replace('###', '####')}\n\nText\n`,
  );
});

test('labels that clash are renamed, and those that agree are shared', () => {
  const draft = (name) =>
    features(`- [${name}][1], [docs][] and note[^1]\n\n[1]: /${name}\n[docs]: /docs\n\n[^1]: On ${name}`);
  expect(merged(draft('a'), draft('b'))).toBe(
    '### ✨ Features\n\n- [a][1], [docs][] and note[^1]\n- [b][1-2], [docs][] and note[^1-2]\n\n' +
      '[1]: /a\n[docs]: /docs\n\n[^1]: On a\n\n[1-2]: /b\n\n[^1-2]: On b\n',
  );
});

test.each([
  ['[a]: /url\n2. Text', '&#32;2. Text\n\n[a]: /url'],
  ['[a]: /url\n\t```js', '&#32;```js\n\n[a]: /url'],
  ['[a]: /url\nText', 'Text\n\n[a]: /url'],
  ['[a]\n\n[a]: /first\n\n> [a]: /second', '[a]\n\n> [a-2]: /second\n\n[a]: /first'],
])('%j means the same once its definition has moved', (draft, entry) => {
  expect(merged(features(draft))).toBe(`### ✨ Features\n\n${entry}\n`);
});

test("an entry's last anchor does not go to the heading below", () => {
  const files = { ...draftsOf(features('- A\n\n<a name="x"></a>')), [LOG]: '## 1.0.0\n\n- Old\n' };
  expect(String(applied(files)[LOG])).toContain('<a name="x"></a>\n\n<!-- -->\n\n## 1.0.0');
});

test("neither the history's brackets nor a draft's become links of the other", () => {
  const old = '## 1.0.0\n\n- Read [docs] and [api]\n\n[api]: /api\n';
  const [entry] = entries(
    applied({ ...draftsOf(features('- See [docs], not [api] or `[api]`\n\n[docs]: /docs')), [LOG]: old }),
  );
  expect(entry).toBe('### ✨ Features\n\n- See [docs][docs-2], not \\[api\\] or `[api]`\n\n[docs-2]: /docs\n\n');
});

test('what we write is stable under Prettier', async () => {
  const files = {
    ...draftsOf(features('- A'), features('- B\n\nText [x]\n\n[x]: /x')),
    [draftPath('a1', 'ui')]: draftText(features('- C'), 'patch', 'ui'),
  };
  const after = applied(files, { settings: { summaryFile: 'RELEASES.md' } });
  expect(Object.keys(after)).toHaveLength(3);
  for (const content of Object.values(after).map(String))
    expect(await format(content, { parser: 'markdown' })).toBe(content);
});

test('a draft is recognised in an entry that Prettier has rewritten', async () => {
  const drafts = draftsOf(
    features("* *Quick* a_b\n    + nested\n\n|a|b|\n|-|:-:|\n|1|2|\n\n***\n\n~~~js\nrun(x=>'y')\n~~~"),
  );
  const log = await format(String(applied(drafts)[LOG]), { parser: 'markdown' });
  expect(log).toContain('run((x) => "y");');
  expect(planOf({ ...drafts, [LOG]: log })).toEqual({ plan: { writes: [], deletes: [draftPath()] }, problems: [] });
});

test.each(['- Add', '- Add retries to uploads', '- Add retries\n- More', '- add retries', '- Add retries!'])(
  'the late draft %j waits',
  (text) => {
    const { plan, problems } = planOf({ ...applied(draftsOf(features('- Add retries'))), ...draftsOf(features(text)) });
    expect(plan).toEqual({ writes: [], deletes: [] });
    expect(problems).toMatchObject([{ rule: 'late-draft', severity: 'warning' }]);
  },
);

test('the stable entry gathers its prereleases, even with no draft of its own and across a hotfix', () => {
  let files = applied(draftsOf(features('- One')), { version: '2.0.0-rc.1' });
  files = applied({ ...files, ...draftsOf(features('- One\n- Two')) }, { version: '2.0.0-rc.2' });
  expect(entries(applied(files, { version: '2.0.0' }))[0]).toBe('### ✨ Features\n\n- One\n- Two\n\n');

  files = applied({ ...files, ...draftsOf(features('- Hotfix')) }, { version: '1.0.1' });
  files = applied({ ...files, ...draftsOf(features('- Three')) }, { version: '2.0.0' });
  expect(entries(files).map((entry) => entry.match(/(?<=- )\w+/g))).toEqual([
    ['One', 'Two', 'Three'],
    ['Hotfix'],
    ['Two'],
    ['One'],
  ]);
});

test.each([
  [
    true,
    '- Keep focus',
    '### ✨ Features\n\n- Keep focus\n\n### ⬆️ Dependencies\n\n- Updated workspace dependency `@acme/core` to 1.1.0\n',
  ],
  [false, '- Keep focus', '### ✨ Features\n\n- Keep focus\n'],
  [
    false,
    '- Released to follow its workspace dependencies',
    '### ⬆️ Dependencies\n\n- Updated workspace dependency `@acme/core` to 1.1.0\n',
  ],
])('dependencyNotes: %s, with the note %j', (dependencyNotes, note, body) => {
  const files = {
    ...draftsOf(features('- A'), features('- B')),
    [draftPath('a1', 'ui')]: draftText(features(note), 'patch', 'ui'),
  };
  expect(
    String(applied(files, { settings: { dependencyNotes } })['packages/ui/CHANGELOG.md']).split(/^## .*\n\n/m)[1],
  ).toBe(body);
});

test('one invalid draft leaves the plan empty, unless its workspace is still pending', () => {
  const files = { ...draftsOf(features('- A')), [draftPath('a1', 'ui')]: draftText(features('- TBD'), 'patch', 'ui') };
  expect(planOf(files)).toMatchObject({ plan: { writes: [], deletes: [] }, problems: [{ rule: 'placeholder' }] });
  expect(planOf({ ...files, '.yarn/versions/a1.yml': 'releases:\n  "@acme/ui": patch\n' }).plan.deletes).toEqual([
    draftPath(),
  ]);
});
