import fs from 'node:fs';
import path from 'node:path';
import { createLinter } from 'actionlint';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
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
} from '../../plugin/tests/sandbox.js';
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

test.skipIf(isWindows)('their shell steps gate, propose, tag, publish and create the releases', async () => {
  const [origin, tools] = [new Sandbox(), new Sandbox()];
  origin.git('init', '--bare', '--initial-branch=main');
  const env = {
    ...standIns(tools, {
      corepack: ':',
      yarn: `case "$*" in *"npm publish"*) echo "yarn $*" >> '${tools.path('log')}';; *) exec '${process.execPath}' '${YARNS['4.18.1']}' "$@";; esac`,
      gh: `cd '${tools.root}'
        for last; do :; done
        case "$1 $2" in
          "auth setup-git") ;;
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

  /** Runs a job's shell steps as GitHub does, in a fresh clone. Gives the name of the step that fails. */
  const runJob = async (workflow, job, branch) => {
    const clone = new Sandbox();
    clone.git('clone', '--branch', branch, origin.root, '.');
    for (const step of parse(clone.read(`${FOLDER}/${workflow}.yml`)).jobs[job].steps.filter(({ run }) => run)) {
      const { code, output } = await clone.exec('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', step.run], {
        env,
      });
      if (code !== 0) return `${step.name}: ${output}`;
    }
    return undefined;
  };

  const repo = project(workspace('ui', PENDING['packages/ui/package.json']));
  await cli(repo, 'init --github');
  await repo.ok('install');
  repo.start('topic').git('remote', 'add', 'origin', origin.root);
  repo.commit('Work', PENDING, draft('core', 'minor', '- TBD')).git('push', 'origin', 'main', 'topic');
  expect(await runJob('changelog-check', 'check', 'topic')).toMatch(/^Every bump has its notes: .*placeholder/);
  expect(await runJob('changelog-release', 'propose', 'main')).toBeUndefined();
  expect(tools.has('log')).toBe(false);

  repo.commit('Notes', draft('core', 'minor', '- Add `$(retries)`')).git('push', 'origin', 'topic');
  expect(await runJob('changelog-check', 'check', 'topic')).toBeUndefined();
  repo.git('push', 'origin', 'topic:main');
  expect(await runJob('changelog-release', 'propose', 'main')).toBeUndefined();
  repo
    .commit('More', manifest({ ui: 'preminor' }, 'b2'), draft('ui', 'minor', '- Add a dialog', 'b2'))
    .git('push', 'origin', 'topic:main');
  expect(await runJob('changelog-release', 'propose', 'main')).toBeUndefined();
  expect(tools.read('pr')).toMatch(/\$\(retries\)[^]*Add a dialog/);

  origin.git('branch', '--force', 'main', 'changelog-release');
  expect(await runJob('changelog-release', 'publish', 'main')).toBeUndefined();
  expect(origin.git('tag', '--points-at', 'main')).toBe('@acme/core@1.1.0\n@acme/ui@1.1.0-0');
  expect(tools.read('log').trim().split('\n')).toEqual([
    'gh pr create',
    'gh pr edit',
    'yarn workspace @acme/core npm publish --tolerate-republish --tag latest',
    'yarn workspace @acme/ui npm publish --tolerate-republish --tag next',
    'gh release create @acme/core@1.1.0 --prerelease=false: - Add `$(retries)`',
    'gh release create @acme/ui@1.1.0-0 --prerelease=true: - Updated workspace dependency `@acme/core` to 1.1.0',
  ]);

  expect(await runJob('changelog-release', 'publish', 'main')).toBeUndefined();
  expect(tools.read('log').match(/release create/g)).toHaveLength(2);
});
