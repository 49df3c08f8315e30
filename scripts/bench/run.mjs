// Usage: npm run bench -- [usual] [groups] [tenfold] [large] [history] [--rounds N] [--no-changesets] [--keep]
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { generate, WORKLOADS } from './workloads.mjs';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '11' },
    'no-changesets': { type: 'boolean' },
    keep: { type: 'boolean' },
  },
});

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const YARN = path.join(createRequire(import.meta.url).resolve('@yarnpkg/cli-dist/package.json'), '../bin/yarn.js');
const TOOLS = path.join(os.tmpdir(), 'yarn-changelog-bench-tools');
const CHANGESETS = path.join(TOOLS, 'node_modules/@changesets/cli');
const NODE = path.join(TOOLS, 'node_modules/node/bin/node');
const EXECUTABLE = here('../../packages/cli/dist/yarn-changelog.cjs');
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yarn-changelog-bench-')));
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^(YARN_|GIT_|GITHUB_|npm_|CI$)/.test(key))),
  YARN_ENABLE_TELEMETRY: '0',
  BENCH_PEAK: path.join(scratch, 'peak'),
};

// The floor must not see the plugin or its settings, so each set-up has a settings file of its own.
function settingsFiles(changelog) {
  const plugins = [here('../../packages/plugin/bundles/@yarnpkg/plugin-changelog.js')];
  const asYaml = (values) =>
    Object.entries(values)
      .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
      .join('');
  return {
    'plugin.yml': asYaml({ plugins, changelog }),
    'links.yml': asYaml({ plugins, changelog: { ...changelog, links: true } }),
  };
}

const caseOf = (name, script, defaults) => (words, more) => ({
  label: `${name} ${words}`,
  argv: [script, ...words.split(' ')],
  ...defaults,
  ...more,
});
const yarn = caseOf('yarn', YARN, { state: 'pending', settings: 'plugin.yml' });
const executable = caseOf('yarn-changelog', EXECUTABLE, { state: 'pending', settings: 'plugin.yml' });
const changeset = caseOf('changeset', path.join(CHANGESETS, 'bin.js'), { state: 'changesets' });

function casesOf(workload) {
  const ours = [
    yarn('workspaces list', { label: 'floor', settings: undefined }),
    yarn('workspaces list', { label: 'floor, plugin loaded' }),
    yarn('changelog check'),
    yarn('changelog apply', { state: 'bumped', writes: true }),
    yarn('changelog apply', {
      label: 'yarn changelog apply, links on',
      state: 'bumped',
      settings: 'links.yml',
      writes: true,
    }),
    executable('--version'),
    executable('check --since'),
    executable('status', { rival: 'changeset status' }),
    executable('release', { rival: 'changeset version', writes: true }),
  ];
  if (workload === 'history') return [...ours, executable('notes @bench/package-0')];
  if (workload === 'tenfold' || flags['no-changesets']) return ours;
  return [...ours, changeset('status'), changeset('version', { once: workload === 'large', writes: true })];
}

function git(cwd, ...args) {
  execFileSync('git', ['-c', 'user.name=Bench', '-c', 'user.email=bench@example.com', '-c', 'gc.auto=0', ...args], {
    cwd,
    env,
  });
}

/** Gives the folder of an installed and committed project. */
function lay(name, [main, branch], settings) {
  const folder = path.join(scratch, name);
  const write = (files) => {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      fs.writeFileSync(path.join(folder, file), content);
    }
  };
  const commit = (message) => {
    git(folder, 'add', '--all');
    git(folder, 'commit', '--quiet', `--message=${message}`);
  };
  write({ ...main, ...settingsFiles(settings), 'yarn.lock': '' });
  execFileSync(NODE, [YARN, 'install'], { cwd: folder, env });
  git(folder, 'init', '--quiet', '--initial-branch=main');
  commit('Start (#1)');
  git(folder, 'checkout', '--quiet', '-b', 'work');
  write(branch);
  commit('Work (#2)');
  return folder;
}

/** So that no run pays for writing out what was done before it. */
function flush() {
  spawnSync('sync');
}

function measure({ argv, settings, label, writes }, cwd) {
  const options = { cwd, env: { ...env, ...(settings && { YARN_RC_FILENAME: settings }) }, maxBuffer: 2 ** 28 };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(NODE, ['--require', here('peak.cjs'), ...argv], options);
  const time = performance.now() - start;
  if (status !== 0) throw new Error(`${label} failed:\n${stdout}${stderr}`);
  if (writes) {
    git(cwd, 'checkout', '--quiet', '.');
    flush();
  }
  return { time, peak: Number(fs.readFileSync(env.BENCH_PEAK, 'utf8')) / 1024 };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function run(workload) {
  const cases = casesOf(workload).map((it) => ({ ...it, samples: [] }));
  const states = generate(WORKLOADS[workload]);
  const folders = {};
  for (const { state } of cases) folders[state] ??= lay(`${workload}-${state}`, states[state], states.settings);
  flush();

  for (let round = 0; round < Number(flags.rounds); round++) {
    for (const it of cases) if (round === 0 || !it.once) it.samples.push(measure(it, folders[it.state]));
  }

  const timeOf = ({ samples }) => median(samples.map(({ time }) => time));
  console.log(
    `\n| ${workload} | median, ms | ratio to the floor | share of Changesets | peak, MB |\n| --- | --: | --: | --: | --: |`,
  );
  for (const it of cases) {
    const peak = Math.max(...it.samples.map((sample) => sample.peak));
    const rival = cases.find(({ label }) => label === it.rival);
    const cells = [
      timeOf(it).toFixed(0),
      (timeOf(it) / timeOf(cases[0])).toFixed(2),
      rival ? (timeOf(it) / timeOf(rival)).toFixed(3) : '',
      peak.toFixed(0),
    ];
    console.log(`| ${it.label}${it.once ? ' (one run)' : ''} | ${cells.join(' | ')} |`);
  }
}

try {
  const unknown = positionals.find((name) => !(name in WORKLOADS));
  if (unknown) throw new Error(`There is no workload ${unknown}. Use ${Object.keys(WORKLOADS).join(', ')}.`);
  // Changesets 3 needs Node 22, which the `node` package fetches in its install script. Everything runs on it.
  fs.mkdirSync(TOOLS, { recursive: true });
  fs.writeFileSync(
    path.join(TOOLS, 'package.json'),
    '{"dependencies":{"@changesets/cli":"3","node":"22"},"allowScripts":{"node":true}}',
  );
  execFileSync('npm install --silent', { cwd: TOOLS, env, shell: true, stdio: 'inherit' });
  const [node, changesets] = [path.join(NODE, '../..'), CHANGESETS].map(
    (it) => JSON.parse(fs.readFileSync(path.join(it, 'package.json'), 'utf8')).version,
  );
  console.log(
    `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${node}, Changesets ${changesets}, ${flags.rounds} rounds`,
  );
  for (const workload of positionals.length > 0 ? positionals : Object.keys(WORKLOADS)) run(workload);
} finally {
  if (flags.keep) console.log(`\nThe projects are in ${scratch}`);
  else fs.rmSync(scratch, { recursive: true, force: true });
}
