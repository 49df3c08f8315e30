import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { draft, ENV, isWindows, MONOREPO, PENDING, project, Sandbox, YARNS } from '../../plugin/tests/sandbox.js';
import { version } from '../package.json';
import { cli, EXECUTABLE, standIns } from './executable.js';

const pinning = (packageManager) => ({ 'package.json': { ...MONOREPO['package.json'], packageManager } });

test('it gives the output and exit code of the plugin, with no Yarn at hand and no install', async () => {
  const repo = project(PENDING, draft('ui', 'patch', '- TBD'));
  const result = await cli(repo, 'check', { env: { PATH: '' }, cwd: 'packages/ui' });
  expect(result).toEqual(await repo.yarn('changelog check'));
  expect([result.code, result.stdout]).toEqual([1, expect.stringContaining('placeholder')]);
});

test('its help lists every command of the plugin, and works outside a project', async () => {
  const empty = new Sandbox();
  const help = (await cli(empty, '--help')).stdout.replace(/ +/g, ' ');
  const lines = (await project().ok('changelog')).stdout.replace(/ +/g, ' ').match(/(?<=^ yarn changelog ).*/gm);
  for (const line of lines) expect(help).toContain(line);
  expect((await cli(empty, '--version')).stdout).toBe(`${version}\n`);
  expect((await cli(empty, 'release --help')).stdout).toContain('--prerelease');
  expect(await cli(empty, 'chek')).toMatchObject({ code: 1, stderr: expect.stringContaining('no command "chek"') });
});

test("it prefers the project's own Yarn", async () => {
  const prerelease = { ...PENDING, '.yarnrc.yml': `yarnPath: ${YARNS['4.9.4']}\n` };
  expect((await cli(project(prerelease), 'release')).stderr).toContain('Yarn 4.9.4');
});

test.skipIf(isWindows)('it takes a Yarn 4 from the PATH, but not a Yarn 1', async () => {
  const modern = standIns(new Sandbox(), { yarn: `exec '${process.execPath}' '${YARNS['4.0.2']}' "$@"` });
  expect((await cli(project(PENDING), 'release', { env: modern })).stderr).toContain('Yarn 4.0.2');
  const classic = standIns(new Sandbox(), { yarn: 'echo 1.22.22' });
  expect((await cli(project(PENDING, pinning('yarn@4.5.0')), 'release', { env: classic })).stderr).toMatch(
    /4\.5\.0 is not at hand[^]*Yarn 4\.18\.1/,
  );
});

test.skipIf(isWindows)('it passes a signal on, and ends as Yarn does', async () => {
  const repo = project({
    '.yarnrc.yml': 'yarnPath: yarn-4.0.0.cjs\n',
    'yarn-4.0.0.cjs':
      'process.on("SIGTERM", () => process.exit(7)); console.log("ready"); setTimeout(() => {}, 60000);',
  });
  const child = spawn(process.execPath, [EXECUTABLE, 'check'], { cwd: repo.root, env: ENV });
  await once(child.stdout, 'data');
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([7, null]);
});

test.each([
  [{ 'yarn.lock': '# yarn lockfile v1\n' }, 'Yarn 1'],
  [pinning('yarn@3.6.0'), 'Yarn 3'],
  [pinning('pnpm@9.0.0'), 'pnpm'],
  [{ 'yarn.lock': null, 'package-lock.json': {} }, 'npm'],
  [{ 'yarn.lock': null, 'pnpm-lock.yaml': '' }, 'pnpm'],
])('with %j it says that it needs Yarn 4, and changes nothing', async (files, manager) => {
  const repo = project(PENDING, files);
  const before = repo.files();
  for (const command of ['init', 'release']) {
    expect(await cli(repo, command)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`uses ${manager}, but yarn-changelog needs Yarn 4`),
    });
  }
  expect(repo.files()).toEqual(before);
});
