import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  BUNDLE,
  draft,
  isWindows,
  manifest,
  MONOREPO,
  needs,
  project,
  Sandbox,
  UI_LOG,
  workspace,
  YARNS,
} from './sandbox.js';

const CHAIN = { ...workspace('ui', needs('core')), ...workspace('app', needs('ui')) };
const FOLLOWS = 'Dependencies\n- Released to follow its workspace dependencies';
const onlyManifest = (repo) =>
  repo
    .list('.yarn/versions')
    .map((file) => repo.read(`.yarn/versions/${file}`))
    .join('another');
const add = (section, message, ...rest) => ['changelog', 'add', '--section', section, '-m', message, ...rest];

describe('add', () => {
  test('writes the manifest that yarn version --deferred writes, and lists the undecided', async () => {
    const [ours, theirs] = [project(CHAIN), project(CHAIN)].map((repo) =>
      repo.start().write({ 'packages/app/a.js': '' }),
    );
    const { stdout } = await ours.ok(add('Added', 'Add retries'), { cwd: 'packages/core' });
    await theirs.ok('version minor --deferred', { cwd: 'packages/core' });
    expect(onlyManifest(ours)).toBe(onlyManifest(theirs));
    expect(stdout).toMatch(/@acme\/ui \(depends on a bumped workspace\)\n {2}@acme\/app \(has changes\)/);
  });

  test('raises a bump and its marker, and never lowers it', async () => {
    const repo = project()
      .start()
      .write(manifest({ core: 'prepatch' }), draft('core', 'patch', '- Mine'));
    await repo.ok(add('breaking', 'Drop callbacks', '-w', '@acme/core'));
    await repo.ok(add('fix', 'Trim `name`', '-w', '@acme/core', '-w', '@acme/ui'));
    expect(onlyManifest(repo)).toBe('releases:\n  "@acme/core": premajor\n  "@acme/ui": patch\n');
    expect(repo.notes('core')).toMatch(/Drop callbacks[^]*- Mine[^]*Bug Fixes\n- Trim `name`/);
    await repo.ok('changelog check --strict');
  });

  test.each([
    [['changelog', 'add'], /--workspace, --section, --message/],
    [add('fxi', 'A', '-w', '@acme/core'), /"fxi" is not a section/],
    [add('fix', 'TBD', '-w', '@acme/core'), /placeholder/],
    [add('fix', '```', '-w', '@acme/core'), /unclosed/],
    [add('fix', 'A', '-w', 'acme'), /has no version/],
  ])('refuses %j', (words, cause) => project().start().fails(words, cause));

  test('warns when git ignores the draft', async () => {
    const repo = project({ '.gitignore': '.yarn/*\n!.yarn/versions\n' }).start();
    expect((await repo.ok(add('fix', 'A', '-w', '@acme/core'))).stderr).toMatch(
      /@acme-core\.\w+\.md is ignored by git/,
    );
  });
});

describe('dependents', () => {
  test('need no typing if they only follow, however far down the chain', async () => {
    const repo = project(CHAIN)
      .start()
      .write({ 'packages/core/a.js': '' }, manifest({ core: 'minor', ui: 'patch', app: 'patch' }));
    await repo.ok('changelog create');
    expect(['core', 'ui', 'app'].map((name) => repo.notes(name))).toEqual(['', FOLLOWS, FOLLOWS]);
    await repo.write(draft('core', 'minor', '- Add retries')).ok('changelog release');
    expect(repo.read(UI_LOG).match(/^- .*/gm)).toEqual(['- Updated workspace dependency `@acme/core` to 1.1.0']);
  });

  test.each([
    [
      'has changes of its own',
      (repo) => repo.start().write({ 'packages/ui/é.js': '' }, manifest({ core: 'minor', ui: 'patch' })),
    ],
    ['gets a major', (repo) => repo.start().write(manifest({ core: 'minor', ui: 'major' }))],
    ["is in another branch's manifest", (repo) => repo.write(manifest({ core: 'minor', ui: 'patch' })).start()],
    ['is in no repository', (repo) => repo.write(manifest({ core: 'minor', ui: 'patch' }))],
    [
      'only follows in a circle',
      (repo) =>
        repo
          .write(workspace('core', needs('ui')))
          .start()
          .write(manifest({ core: 'minor', ui: 'patch' })),
    ],
  ])('need a person if one %s', async (_, prepare) => {
    const repo = prepare(project(CHAIN));
    await repo.ok('changelog create');
    expect(repo.notes('ui')).toBe('');
  });
});

describe('create --from-commits', () => {
  test('sorts commits by workspace and section, keeps notes, and lists what it cannot place', async () => {
    const repo = project(CHAIN)
      .start()
      .commit('feat: add <retries>', { 'packages/core/a.js': '', 'packages/ui/a.js': '' })
      .commit('fixup! feat: add <retries>', { 'packages/core/b.js': '' })
      .commit('fix!: drop callbacks', { 'packages/core/c.js': '' })
      .commit('Tidy up', { 'packages/core/d.js': '' })
      .commit('fix: start', { 'packages/app/a.js': '' })
      .write(manifest({ core: 'major', ui: 'patch' }), draft('ui', 'patch', '- Mine'));
    const before = repo.files();
    const { stdout } = await repo.ok('changelog create --from-commits');
    expect(repo.notes('core')).toBe('Breaking Changes\n- drop callbacks\nFeatures\n- add \\<retries>');
    expect(repo.files()).toMatchObject(before);
    expect(stdout).toMatch(
      /2 commits could not be placed:\n.*Tidy up \(not a Conv.*\n.*fix: start \(.*no bump for @acme\/app/,
    );
  });

  test.skipIf(isWindows)(
    'works from a hook in a linked worktree, below the git root, with accents in the path',
    async () => {
      const main = new Sandbox();
      new Sandbox(main.path('café')).write(MONOREPO);
      const linked = new Sandbox();
      main.start('main').git('worktree', 'add', '-b', 'topic', linked.root);
      const repo = new Sandbox(linked.path('café')).write(manifest({ core: 'patch' }));
      main.write({
        '.git/hooks/post-commit': `#!/bin/sh\ncd café && YARN_PLUGINS='${BUNDLE}' '${process.execPath}' '${YARNS['4.18.1']}' changelog create --from-commits\n`,
      });
      fs.chmodSync(main.path('.git/hooks/post-commit'), 0o755);
      repo.commit('fix: trim é', { 'packages/core/é.js': '' });
      expect(repo.notes('core')).toBe('Bug Fixes\n- trim é');
    },
  );

  test('names the setting and the fetch when there is no base', async () => {
    const repo = project(manifest({ core: 'minor' })).start();
    repo.git('branch', '-D', 'main');
    await repo.fails('changelog create --from-commits', /changesetBaseRefs[^]*git fetch origin main/);
  });
});

describe('create --dependabot', () => {
  test("--bump turns a bot's branch green on both checks, and is safe to repeat", async () => {
    const repo = project(
      CHAIN,
      { 'package.json': { ...MONOREPO['package.json'], version: '1.0.0' } },
      workspace('core', { peerDependencies: { zod: '^3.0.0', old: '*' } }),
    );
    await repo.ok('install');
    repo.start().commit('Bump zod', workspace('core', { peerDependencies: { zod: '^3.1.0 || >=4' } }));
    await repo.ok('changelog create --dependabot --bump patch');
    expect(repo.notes('core')).toBe(
      'Dependencies\n- Updated `zod` from `^3.0.0` to `^3.1.0 || >=4`\n- Removed `old` `*`',
    );
    expect(repo.notes('app')).toBe(FOLLOWS);
    await repo.ok('version check');
    await repo.ok('changelog check --strict');
    const before = repo.files();
    await repo.ok('changelog create --dependabot --bump patch');
    expect(repo.files()).toEqual(before);
  });

  test('without git it writes the default message, and for a major, Breaking Changes too', async () => {
    const repo = project(manifest({ core: 'major' }));
    await repo.ok('changelog create --dependabot');
    expect(repo.notes('core')).toBe('Breaking Changes\n- Updated dependencies\nDependencies\n- Updated dependencies');
  });
});
