// Yarn 6 cannot be installed from npm, so a shell script stands in for it.
import { createLinter } from 'actionlint';
import { expect, test } from 'vitest';
import { startRegistry } from '../../commands/tests/registry.js';
import {
  draft,
  isWindows,
  manifest,
  MONOREPO,
  needs,
  project,
  rows,
  Sandbox,
  workspace,
} from '../../commands/tests/sandbox.js';
import { cli, standIns } from './executable.js';

const SIX = { 'package.json': { ...MONOREPO['package.json'], packageManager: 'yarn@6.0.0-rc.1' }, 'yarn.lock': '{}\n' };

function standIn() {
  const tools = new Sandbox();
  const env = standIns(tools, {
    yarn: `echo "$YARN_PLUGINS$*" >> '${tools.path('log')}'; case "$*" in *--dry-run*) echo '{"files":["index.js"]}';; esac`,
  });
  return { env, log: () => tools.read('log').trim().split('\n') };
}

test.skipIf(isWindows)(
  'a release reads both kinds of manifest, writes JSON, and has that Yarn install and format',
  async () => {
    const { env, log } = standIn();
    const repo = project(
      SIX,
      workspace('ui', needs('core', '^1.0.0')),
      manifest({ ui: 'patch' }),
      draft('ui', 'patch', '- Old'),
      { '.yarnrc.yml': { changelog: { formatCommand: 'fmt' } } },
    ).start();
    await cli(repo, 'add -w @acme/core --section feat -m New --dependents decline', { env });
    const [file] = repo.list('.yarn/versions').filter((it) => /^[\da-f]{8}\.json$/.test(it));
    expect(JSON.parse(repo.read(`.yarn/versions/${file}`))).toEqual({
      releases: { '@acme/core': 'minor' },
      declined: ['@acme/ui'],
    });
    expect(await cli(repo, 'release', { env })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Released 2 workspaces'),
    });
    expect(log()).toEqual(['install', "exec fmt 'packages/core/CHANGELOG.md' 'packages/ui/CHANGELOG.md'"]);
  },
);

test('no older Yarn stands in for it', async () => {
  const repo = project(SIX, manifest({ core: 'patch' }), draft('core', 'patch', '- A'));
  expect(await cli(repo, 'release', { env: { PATH: '' } })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Yarn 6 or later, which is not on the PATH'),
  });
  expect(repo.read('yarn.lock')).toBe('{}\n');
});

test.skipIf(isWindows)('publish asks the registry itself, and leaves the upload to that Yarn', async () => {
  const [{ env, log }, registry] = [standIn(), await startRegistry()];
  registry.intercept = (request) => request === 'GET /@acme%2fui' && [200, '{"versions":{"1.0.0":{}}}'];
  const { stdout } = await cli(project(SIX, workspace('core', { main: 'index.js' })), 'publish --json', {
    env: { ...env, ...registry.env },
  });
  expect(rows(stdout).map(({ outcome }) => outcome)).toEqual(['published', 'present']);
  expect(log()).toEqual(['npm publish --dry-run --json', 'npm publish --tag=latest']);
});

test('init adds no plugin, and all that it writes calls the executable', async () => {
  const repo = project(SIX).start('main');
  expect((await cli(repo, 'init --github')).stdout).toContain('yarn add --dev yarn-changelog@file:');
  expect([repo.has('.yarn/plugins'), repo.read('.yarnrc.yml').includes('plugins')]).toEqual([false, false]);
  for (const name of repo.list('.github/workflows')) {
    const text = repo.read(`.github/workflows/${name}`);
    expect(text).not.toMatch(/yarn changelog|corepack/);
    expect(text).toMatch(/yarn install[^]*yarn yarn-changelog/);
    expect((await createLinter())(text, name)).toEqual([]);
  }
});
