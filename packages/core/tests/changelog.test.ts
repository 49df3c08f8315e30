import { expect, test } from 'vitest';
import { readEntry } from '../sources/index.js';
import { applied, DATE, draftsOf, features, LOG, planOf } from './fixtures.js';

const drafts = draftsOf(features('- Add café'));
const ENTRY = `## [1.1.0] - ${DATE}\n\n### ✨ Features\n\n- Add café\n`;
const after = (content, options) => applied({ ...drafts, [LOG]: content }, options)[LOG];
const entryOf = (content, version, settings) =>
  readEntry({ path: LOG, content }, { version, name: '@acme/core', settings });

const INTRO =
  '---\ntitle: 1.0.0\n---\n\n[![npm](b.svg)](u)\n\n# Changelog of core 1.0.0\n\n## Migrating from 0.9.0\n\n## 2.0 roadmap\n\n```md\n## 0.0.1\n```\n\n';
const UNRELEASED = '## [Unreleased](https://example.com/v1.0.0...HEAD)\n\n### 2.0.0 groundwork\n\n- Typed by hand\n\n';

test.each([
  '## [1.0.0] - 2020-01-01',
  '## 1.0.0',
  '# 1.0.0',
  '## v1.0.0',
  '## Version 1.0',
  '## [1.0.0](https://example.com/compare/v0.9.0...v1.0.0) (2020-01-01)',
  '<a name="1.0.0"></a>\n\n# [1.0.0](https://example.com) (2020-01-01)',
  '## <small>1.0.0 (2020-01-01)</small>',
  '## @acme/core@1.0.0',
  '## core 1.0.0',
  '## core-v1.0.0',
  '## 🎉 2020-01-01: 1.0.0',
  '## Shipped 1.0.0',
  '#### [v1.0.0](https://example.com)',
  '1.0.0 / 2020-01-01\n==================',
  'v1.0.0\n------',
])('the entry goes above %j, whose notes we can read', (heading) => {
  const old = `${heading}\n\n### Bug Fixes\n\n* First\n\n## 0.9.0\n\n* Older\n`;
  const log = after(INTRO + UNRELEASED + old);
  expect(String(log)).toBe(`${INTRO}${UNRELEASED}${ENTRY}\n${old}`);
  expect(entryOf(log, '1.0.0')).toBe('### Bug Fixes\n\n* First');
  expect(entryOf(log, '1.1.0')).toBe('### ✨ Features\n\n- Add café');
});

test.each([
  ['', '# Changelog\n\n', ''],
  ['# Log', '# Log\n\n', ''],
  ['---\n## 1.0.0\n\n---\n', '---\n\n', '\n## 1.0.0\n\n---\n'],
  [`${UNRELEASED}[a]: /a\n[b]: /b\n`, UNRELEASED, '\n[a]: /a\n[b]: /b\n'],
  ['# Log\n## 2020-01-01\n', '# Log\n\n', '\n## 2020-01-01\n'],
  ['## 2.0.0 (Unreleased)\n\n  ## 1.0.0\n', '## 2.0.0 (Unreleased)\n\n', '\n<!-- -->\n\n  ## 1.0.0\n'],
])('the entry finds its place in %j', (old, above, below) => expect(String(after(old))).toBe(above + ENTRY + below));

test.each([
  ['CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['UTF-16 LE', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['UTF-16 BE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text.replace('✨', '&#x2728;'), 'latin1')],
  ['UTF-8 with a stray byte', (text) => Buffer.concat([Buffer.from(text), Buffer.from([0xff])])],
])('new text in a %s file is written alike, and recognised on a second run', (_, encode) => {
  const log = after(encode('# Journal é\n\n## 1.0.0\n\n- Été\n'));
  expect(log).toEqual(encode(`# Journal é\n\n${ENTRY}\n## 1.0.0\n\n- Été\n`));
  expect(applied({ ...drafts, [LOG]: log })).toEqual({ [LOG]: log });
});

test.each([
  ['# Log\n\n```\n## 1.0.0\n', 3, /code fence is unclosed/],
  ['# Log\n\n<!-- later\n\n## 1.0.0\n', 3, /comment is unclosed/],
  ['## 1.0.0\n\n- A\n\n## 0.9.0\n\n<<<<<<< HEAD\n', 7, /merge conflict/],
  [Buffer.alloc(64 * 2 ** 20 + 1), 1, /limit of 64 MiB/],
  [Buffer.from('# \xe9\n', 'latin1'), 1, /Windows-1252, which cannot hold the "→"/],
])('broken changelog %#: the error gives its line and cause', (content, line, cause) => {
  const { plan, problems } = planOf({ ...draftsOf(features('- Use `→`')), [LOG]: content });
  expect(problems).toMatchObject([
    { rule: 'malformed-changelog', file: LOG, line, message: expect.stringMatching(cause) },
  ]);
  expect(plan).toEqual({ writes: [], deletes: [] });
});

test('a version with an entry anywhere in the file gets no second one', () => {
  expect(planOf({ ...drafts, [LOG]: '## 2.0.0\n\n- A\n\n## 1.1.0\n\n- B\n' })).toMatchObject({
    plan: { writes: [] },
    problems: [{ rule: 'late-draft' }],
  });
  expect(String(after('## 1.1.0-rc.1\n\n## 11.1.0\n'))).toContain('## [1.1.0]');
});

test.each([
  '{version}',
  'v.{version} ({date})',
  '{name}@{version}',
  '{date} — Back to  {version}',
  '{version}-{date}',
  '[{version}](https://example.com/{name}/v{version})',
])('we recognise the heading %j that we write', (heading) => {
  const settings = { heading };
  const first = after('', { settings, version: '1.1.0-rc.1' });
  const second = applied({ ...draftsOf(features('- More')), [LOG]: first }, { settings, version: '1.1.0-rc.2' })[LOG];
  expect(String(second)).toMatch(/rc\.2[^]*More[^]*rc\.1[^]*café/);
  expect(entryOf(second, '1.1.0-rc.1', settings)).toBe('### ✨ Features\n\n- Add café');
});

test('a write-up whose heading is a version does not end its entry', () => {
  const log = applied(draftsOf(features('### 1.0.0\n\nOld.\n\n### 2.0.0\n\nNew.')))[LOG];
  expect(entryOf(log, '1.1.0')).toBe('### ✨ Features\n\n#### 1.0.0\n\nOld.\n\n#### 2.0.0\n\nNew.');
  expect(entryOf(log, '2.0.0')).toBeUndefined();
});

test("an entry takes the file's link definitions that it uses, and no others", () => {
  const log = '## [2.0.0]\n\n- See [#1]\n\n## [1.0.0]\n\n- First\n\n[2.0.0]: /2\n[#1]: /issue\n';
  expect(entryOf(log, '2.0.0')).toBe('- See [#1]\n\n[#1]: /issue');
  expect(entryOf(log, '1.0.0')).toBe('- First');
});
