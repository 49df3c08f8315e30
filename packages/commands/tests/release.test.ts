import { describe, expect, test } from 'vitest';
import { parseHost } from '../sources/git/host.js';
import {
  BUMPED,
  CORE_LOG,
  draft,
  manifest,
  MONOREPO,
  needs,
  PENDING,
  project,
  rows,
  Sandbox,
  settings,
  UI_LOG,
  workspace,
  YARNS,
} from './sandbox.js';

const entries = (repo, log = CORE_LOG) =>
  repo
    .read(log)
    .split(/^## /m)
    .slice(1)
    .map((entry) => [/\[(.*?)\]/.exec(entry)[1], ...(entry.match(/(?<=^- ).*/gm) ?? [])]);

test.each(Object.keys(YARNS))(
  'on Yarn %s, status foretells and release writes what version apply does',
  async (yarnVersion) => {
    const files = [
      PENDING,
      workspace('app', { version: '2.0.0-rc.1', peerDependencies: { '@acme/ui': '~1.0.0' } }),
      manifest({ app: 'prerelease', core: 'patch' }, 'b2'),
      draft('app', 'patch', '- A', 'b2'),
      draft('core', 'patch', '- B', 'b2'),
      { '.yarn/versions/c3.yml': 'declined:\n  - acme\n' },
    ];
    const [ours, theirs] = [project(...files), project(...files)].map((repo) => Object.assign(repo, { yarnVersion }));
    const before = ours.files();
    const foretold = rows((await ours.ok('changelog status --json')).stdout);
    await ours.ok('changelog release --dry-run');
    expect(ours.files()).toEqual(before);

    expect(rows((await ours.ok('changelog release --json')).stdout)).toEqual(foretold);
    await theirs.ok('version apply --all');
    await theirs.ok('changelog apply');
    expect(ours.files()).toEqual(theirs.files());
    expect(foretold.map(({ newVersion }) => newVersion)).toEqual(['app', 'core', 'ui'].map(theirs.version));
    expect(foretold[1]).toEqual({
      name: '@acme/core',
      cwd: 'packages/core',
      oldVersion: '1.0.0',
      newVersion: '1.1.0',
      type: 'minor',
      ready: true,
    });
    expect(await ours.ok('changelog release --json')).toMatchObject({ stdout: '', stderr: 'Nothing is pending.\n' });
  },
);

test('a workspace that is not ready stops a whole release, but not that of another', async () => {
  const repo = project(PENDING, draft('ui', 'patch', '- TBD'));
  expect((await repo.ok('changelog status')).stdout).toBe(
    'Workspace   Version        Type   Drafts\n@acme/core  1.0.0 → 1.1.0  minor  ready\n@acme/ui    1.0.0 → 1.0.1  patch  not ready\n',
  );
  await repo.fails('changelog release', /placeholder/);
  await repo.fails('changelog release core', /Did you mean "@acme\/core"/);
  await repo.ok('changelog release @acme/core');
  expect(repo.read('.yarn/versions/a1.yml')).toBe('releases:\n  "@acme/ui": patch\n');
  expect(repo.list('.yarn/changelogs')).toEqual(['@acme-ui.a1.md']);
});

test('after a manual version apply, release bumps nothing', async () => {
  const repo = project(BUMPED);
  await repo.ok('changelog release');
  expect(entries(repo)).toEqual([['1.1.0', 'Add retries']]);
});

test('a bump to a lower version is refused at its line', async () => {
  await project(manifest({ core: '0.9.0' })).fails('changelog release', /a1\.yml:2:3[^]*down to 0\.9\.0/);
});

test('formatCommand gets the changelogs that were written, and its failure leaves the release whole', async () => {
  const repo = project(PENDING, settings({ formatCommand: 'node format.js', summaryFile: 'a $b.md' }), {
    'format.js': 'require("fs").writeFileSync("args", process.argv.slice(2).join("|")); process.exit(3)',
  });
  const { code, stderr } = await repo.yarn('changelog release', { cwd: 'packages/ui' });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/exit code 3.*release itself is whole/)]);
  expect(repo.read('args')).toBe(`a $b.md|${CORE_LOG}|${UI_LOG}`);
  expect(repo.read('a $b.md')).toMatch(
    /^# Releases\n\n## \d{4}-.*\n\n### `@acme\/core` 1\.1\.0\n\n#### ✨ Features\n\n- Add retries\n\n### `@acme\/ui`/,
  );
  expect((await repo.ok('changelog release')).stdout).toBe('Nothing is pending.\n');
});

describe('prereleases', () => {
  test.each(Object.keys(YARNS))(
    'a cycle on Yarn %s gives each note once, then all of them in the stable entry',
    async (yarnVersion) => {
      const repo = Object.assign(project(PENDING), { yarnVersion });
      await repo.ok('changelog release --prerelease=beta.%n');
      await repo
        .write(manifest({ core: 'patch' }, 'b2'), draft('core', 'patch', '- Trim names', 'b2'))
        .ok('changelog release --prerelease=beta.%n');
      await repo.ok('changelog check --strict');
      await repo.ok('changelog release');
      expect(entries(repo)).toEqual([
        ['1.1.0', 'Add retries', 'Trim names'],
        ['1.1.0-beta.2', 'Trim names'],
        ['1.1.0-beta.1', 'Add retries'],
      ]);
      expect(entries(repo, UI_LOG)[0]).toEqual([
        '1.0.1',
        'Keep focus',
        'Updated workspace dependency `@acme/core` to 1.1.0',
      ]);
      expect([...repo.list('.yarn/changelogs'), ...repo.list('.yarn/versions')]).toEqual([]);
    },
  );

  test('on Yarn 4.18, preminor uses up its manifest and draft', async () => {
    const repo = project(manifest({ core: 'preminor' }), draft('core', 'minor', '- Add retries'));
    await repo.fails('changelog release --prerelease=a/b', /no valid version/);
    await repo.ok('changelog release --prerelease');
    expect([...repo.list('.yarn/changelogs'), ...repo.list('.yarn/versions')]).toEqual([]);
    await repo.ok('version minor', { cwd: 'packages/core' });
    await repo.ok('changelog apply');
    expect(entries(repo)).toEqual([
      ['1.1.0', 'Add retries'],
      ['1.1.0-rc.1', 'Add retries'],
    ]);
  });

  test.each(['apply', 'release --prerelease'])(
    'on Yarn 4.9, %s finishes a manual version apply --prerelease',
    async (words) => {
      const repo = Object.assign(project(PENDING), { yarnVersion: '4.9.4' });
      await repo.ok('version apply --all --prerelease');
      await repo.ok(`changelog ${words}`);
      await repo.ok('changelog apply');
      expect([entries(repo), repo.list('.yarn/changelogs').length]).toEqual([[['1.1.0-rc.1', 'Add retries']], 2]);
    },
  );
});

describe('links', () => {
  test.each([
    ['acme/repo', 'Add (#4)', 'https://github.com/acme/repo/pull/4'],
    [
      'git+https://user:secret@github.com/acme/repo.git',
      'Merge pull request #4 from a/b',
      'https://github.com/acme/repo/pull/4',
    ],
    [
      'git@gitlab.com:group/sub/repo.git',
      "Merge branch 'a'\n\nSee merge request group/sub/repo!4\n",
      'https://gitlab.com/group/sub/repo/-/merge_requests/4',
    ],
    ['ssh://git@gitlab.example.com:2222/a/b.git', 'Add (!4)', 'https://gitlab.example.com/a/b/-/merge_requests/4'],
    ['bitbucket:acme/repo', 'Merged in a (pull request #4)', 'https://bitbucket.org/acme/repo/pull-requests/4'],
    ['https://github.com/acme/re)po', 'Add (#4)', undefined],
    ['https://example.com/acme/repo', 'Add (#4)', undefined],
  ])('%s with %j', (address, message, url) => expect(parseHost(address)?.request(message)?.url).toBe(url));

  test('a note links to its squash, its merge or its commit, and never from a code line', async () => {
    const repo = project(settings({ links: true })).start('main');
    repo.git('remote', 'add', 'origin', 'https://me:secret@github.com/acme/acme.git');
    const change = (id, note) => ({ ...manifest({ core: 'minor' }, id), ...draft('core', 'minor', note, id) });
    repo.git('checkout', '-b', 'topic');
    repo.commit('work', change('a1', '- Merged')).git('checkout', 'main');
    repo
      .commit('Squash (#2)', change('b2', 'Run:\n\n```\nrun\n```'))
      .git('merge', '--no-ff', '-m', 'Merge pull request #1 from a/topic', 'topic');
    const hash = repo.commit('direct', change('c3', '- Direct')).git('rev-parse', 'HEAD');

    const shallow = new Sandbox();
    shallow.git('clone', '--depth=1', `file://${repo.root}`, '.');
    shallow.git('remote', 'set-url', 'origin', 'git@github.com:acme/acme.git');
    expect((await shallow.ok('changelog release')).stderr).toMatch(/shallow, so the links of 3 drafts/);
    expect(shallow.read(CORE_LOG)).not.toContain('github');

    await repo.ok('changelog release');
    const base = 'https://github.com/acme/acme';
    expect(repo.read(CORE_LOG).split('Features\n\n')[1]).toBe(
      `- Merged ([#1](${base}/pull/1))\n- Direct ([${hash.slice(0, 7)}](${base}/commit/${hash}))\n\nRun:\n\n\`\`\`\nrun\n\`\`\`\n\n([#2](${base}/pull/2))\n`,
    );
  });
});

test('notes and tag cover a release', async () => {
  const repo = project(PENDING, workspace('app', { private: true, ...needs('ui') }), {
    [CORE_LOG]: '# core\n\n## 1.0.0\n\n- First\n',
  }).start('main');
  await repo.ok('changelog release');
  await repo.fails('changelog tag', /uncommitted/);
  repo.commit('chore: release');

  expect((await repo.ok('changelog notes', { cwd: 'packages/core' })).output).toBe(
    '### ✨ Features\n\n- Add retries\n',
  );
  expect((await repo.ok('changelog notes @acme/core@1.0.0')).output).toBe('- First\n');
  await repo.fails('changelog notes @acme/core@3.0.0', /no entry for @acme\/core 3\.0\.0/);
  await repo.fails('changelog notes --since=--nope', /not a commit/);
  expect((await repo.ok('changelog notes --since HEAD~1')).stdout.match(/^## .*/gm)).toEqual([
    '## `@acme/core` 1.1.0',
    '## `@acme/ui` 1.0.1',
  ]);

  await repo.ok('changelog tag --dry-run');
  expect(repo.git('tag')).toBe('');
  await repo.ok('changelog tag');
  expect((await repo.ok('changelog tag')).stdout).toBe('No tag is missing.\n');
  expect(repo.git('tag', '--format=%(objecttype) %(tag)')).toBe('tag @acme/core@1.1.0\ntag @acme/ui@1.0.1');
});

test('a single package is tagged v1.2.3', async () => {
  const repo = new Sandbox()
    .write({ 'package.json': { name: 'solo', version: '1.2.3' }, 'yarn.lock': MONOREPO['yarn.lock'] })
    .start();
  await repo.ok('changelog tag');
  expect(repo.git('tag')).toBe('v1.2.3');
});
