import { expect, test } from 'vitest';
import { draftPath, draftText, features, problemsOf } from './fixtures.js';

const PATH = '.yarn/versions/a1.yml';
const problems = (content, files = {}) => problemsOf({ [PATH]: content, ...files }, { version: '1.2.3' });

test.each([
  ['major', 'major'],
  ['premajor', 'major'],
  ['preminor', 'minor'],
  ['prepatch', 'patch'],
  ['prerelease', 'patch'],
  ['2.0.0', 'major'],
  ['1.3.0-rc.1', 'minor'],
  ['1.2.4', 'patch'],
])('%s is a %s bump', (strategy, type) => {
  expect(problems(`releases:\n  "@acme/core": ${strategy}\n`)).toMatchObject([
    { rule: 'missing-draft', file: PATH, line: 2, column: 3, message: `@acme/core has a ${type} bump, but no draft.` },
  ]);
});

test.each([
  '',
  '\n\n',
  '{}',
  'releases:\n',
  'declined:\n  - "@acme/core"\n',
  'undecided: ["@acme/core"]',
  'releases: {"@acme/core": decline}',
])('%j needs no draft', (content) => expect(problems(content)).toEqual([]));

test.each([
  ['flow style', 'releases: {"@acme/core": minor}'],
  ['JSON', '{\n  "releases": {\n    "@acme/core": "minor"\n  }\n}'],
  ['document markers and a block scalar', '---\nreleases:\n    ? "@acme/core"\n    : >-\n      minor\n...\n'],
  ['an alias and a tag', 'type: &t !!str minor-ish\nx: &m {"@acme/core": minor}\nreleases: *m\n'],
  ['UTF-16', Buffer.from('\uFEFFreleases:\r\n  "@acme/core": minor\r\n', 'utf16le')],
])('a manifest in %s reads like a clean one', (_, content) => {
  expect(problems(content, { [draftPath()]: draftText(features('- Add retries')) })).toEqual([]);
});

test.each([
  ['releases:\n  "@acme/core": minr\n', 2, /"minr" is not a strategy. Did you mean "minor"/],
  ['releases:\n  "@acme/core":\n', 2, /has no strategy/],
  ['releases:\n  - "@acme/core"\n', 2, /"releases" is a list/],
  ['release:\n  "@acme/core": minor\n', 1, /Did you mean "releases"/],
  ['releases:\n"@acme/core": minor\n', 2, /Yarn ignores "@acme\/core"/],
  ['releases:\n  a: decline\n  a: decline\n', 3, /listed twice/],
  ['releases:\n  @acme/core: minor\n', 2, /not valid YAML/],
  ['releases:\n<<<<<<< HEAD\n=======\n>>>>>>> main\n', 2, /merge conflict/],
  ['a: &a [x, x]\nb: &b [*a, *a]\nc: [*b, *b]\n', 3, /further aliases/],
  [`a: ${'['.repeat(100)}`, 1, /limit of 32 levels/],
  [`# ${'x'.repeat(2 ** 20)}`, 1, /limit of 1 MiB/],
])('broken manifest %#: the error gives its line and cause', (content, line, cause) => {
  expect(problems(content)).toMatchObject([{ rule: 'invalid-manifest', line, message: expect.stringMatching(cause) }]);
});

test('a workspace that is unknown or has no version is named', () => {
  const workspaces = [{ name: '@acme/core', cwd: 'core', version: null }];
  expect(
    problemsOf({ [PATH]: 'releases:\n  "@acme/core": patch\n  "@acme/cor": patch\n' }, { workspaces }),
  ).toMatchObject([
    { rule: 'unknown-workspace', line: 2, message: expect.stringMatching(/has no version/) },
    { rule: 'unknown-workspace', line: 3, message: expect.stringMatching(/Did you mean "@acme\/core"/) },
  ]);
});
