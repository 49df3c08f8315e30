import fs from 'node:fs';
import path from 'node:path';
import { createLinter } from 'actionlint';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { startRegistry } from '../../commands/tests/registry.js';
import {
  draft,
  isWindows,
  manifest,
  MONOREPO,
  PENDING,
  project,
  Sandbox,
  workspace,
  YARNS,
} from '../../commands/tests/sandbox.js';
import { cli, REPOSITORY, standIns } from './executable.js';

const FOLDER = '.github/workflows';

test("the workflows that init writes, and this repository's, pass actionlint and put no expression in a shell line", async () => {
  const top = new Sandbox();
  const repo = new Sandbox(top.path('web app')).write(MONOREPO);
  top.start('main').git('branch', '--move', 'on');
  await cli(repo, 'init --github');
  expect(parse(top.read(`${FOLDER}/changelog-check.yml`))).toMatchObject({
    on: { pull_request: { branches: ['on'] } },
    defaults: { run: { 'working-directory': 'web app' } },
  });

  const files = [top.root, REPOSITORY].flatMap((root) =>
    fs.readdirSync(path.join(root, FOLDER)).map((name) => path.join(root, FOLDER, name)),
  );
  expect(files).toHaveLength(4);
  for (const file of files) {
    const text = fs.readFileSync(file, 'utf8');
    expect((await createLinter())(text, file)).toEqual([]);
    for (const { run = '' } of Object.values(parse(text).jobs).flatMap(({ steps }) => steps))
      expect(run).not.toContain('${{');
  }
});

test.skipIf(isWindows)('their shell steps gate, comment, propose, publish, tag and create the releases', async () => {
  const [origin, tools, registry] = [new Sandbox(), new Sandbox(), await startRegistry()];
  origin.git('init', '--bare', '--initial-branch=main');
  const env = {
    ...registry.env,
    // The first two give the runner's Yarn; only gh does something else than the real one.
    ...standIns(tools, {
      corepack: ':',
      yarn: `exec '${process.execPath}' '${YARNS['4.18.1']}' "$@"`,
      gh: `cd '${tools.root}'
        for last; do :; done
        case "$1 $2" in
          "auth setup-git") ;;
          "api --paginate") [ ! -f comment ] || echo 5 ;;
          "api --silent" | "pr comment") echo "gh $1 $2" >> log; cp "\${last#body=@}" comment ;;
          "pr list") [ ! -f pr ] || echo 7 ;;
          "pr create" | "pr edit") echo "gh $1 $2" >> log; cp "$last" pr ;;
          "release view") grep -qF "gh release create $3 " log ;;
          "release create") echo "gh $1 $2 $3 $7: $(tail -n 1 "$last")" >> log ;;
          *) exit 1 ;;
        esac`,
    }),
    RUNNER_TEMP: tools.root,
    GITHUB_REF_NAME: 'main',
  };

  /** Runs a job's shell steps as GitHub does, in a fresh clone. Gives the name and output of a step that fails. */
  const runJob = async (workflow, job, branch) => {
    const clone = new Sandbox();
    clone.git('clone', '--branch', branch, origin.root, '.');
    let failure;
    for (const step of parse(clone.read(`${FOLDER}/${workflow}.yml`)).jobs[job].steps) {
      if (!step.run || (failure && !step.if?.includes('!cancelled()'))) continue;
      const { code, output } = await clone.exec('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', step.run], {
        env,
      });
      if (code !== 0) failure ??= `${step.name}: ${output}`;
    }
    return failure;
  };

  const repo = project(workspace('ui', PENDING['packages/ui/package.json']), workspace('core', { main: 'built.js' }), {
    'package.json': { ...MONOREPO['package.json'], scripts: { build: 'echo > packages/core/built.js' } },
  });
  await cli(repo, 'init --github');
  await repo.ok('install');
  repo.start('topic').git('remote', 'add', 'origin', origin.root);
  repo.commit('Work', { 'packages/core/a.js': '' }).git('push', 'origin', 'main', 'topic');
  expect(await runJob('changelog-check', 'check', 'topic')).toMatch(/^Every change has .*missing-bump/);
  expect(tools.read('comment')).toContain('`yarn changelog add`');
  expect(await runJob('changelog-release', 'propose', 'main')).toBeUndefined();

  repo.commit('Notes', PENDING, draft('core', 'minor', '- Add `$(retries)`')).git('push', 'origin', 'topic');
  expect(await runJob('changelog-check', 'check', 'topic')).toBeUndefined();
  expect(tools.read('comment')).toContain('- Add `$(retries)`');
  repo.git('push', 'origin', 'topic:main');
  expect(await runJob('changelog-release', 'propose', 'main')).toBeUndefined();
  repo
    .commit('More', manifest({ ui: 'preminor' }, 'b2'), draft('ui', 'minor', '- Add a dialog', 'b2'))
    .git('push', 'origin', 'topic:main');
  expect(await runJob('changelog-release', 'propose', 'main')).toBeUndefined();
  expect(tools.read('pr')).toMatch(/\$\(retries\)[^]*Add a dialog/);

  origin.git('branch', '--force', 'main', 'changelog-release');
  registry.intercept = (request) => request === 'PUT /@acme%2fui' && [500];
  expect(await runJob('changelog-release', 'publish', 'main')).toMatch(
    /^Publish: Published @acme\/core 1\.1\.0.*\nFailed: @acme\/ui/,
  );
  expect(origin.git('tag')).toBe('');

  registry.intercept = () => undefined;
  for (let run = 0; run < 2; run++) expect(await runJob('changelog-release', 'publish', 'main')).toBeUndefined();
  expect((await registry.held('ui'))['dist-tags']).toMatchObject({ next: '1.1.0-0' });
  expect(origin.git('tag', '--points-at', 'main')).toBe('@acme/core@1.1.0\n@acme/ui@1.1.0-0');
  expect(tools.read('log').trim().split('\n')).toEqual([
    'gh pr comment',
    'gh api --silent',
    'gh pr create',
    'gh pr edit',
    'gh release create @acme/core@1.1.0 --prerelease=false: - Add `$(retries)`',
    'gh release create @acme/ui@1.1.0-0 --prerelease=true: - Updated workspace dependency `@acme/core` to 1.1.0',
  ]);
});
