// Usage: npm run bench -- [usual] [tenfold] [large] [history] [--rounds N] [--no-changesets]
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
  options: { rounds: { type: 'string', default: '11' }, 'no-changesets': { type: 'boolean' } },
});

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const YARN = path.join(createRequire(import.meta.url).resolve('@yarnpkg/cli-dist/package.json'), '../bin/yarn.js');
const TOOLS = path.join(os.tmpdir(), 'yarn-changelog-bench-tools');
const CHANGESETS = path.join(TOOLS, 'node_modules/@changesets/cli');
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yarn-changelog-bench-')));
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^(YARN_|GIT_|GITHUB_|npm_|CI$)/.test(key))),
  YARN_ENABLE_TELEMETRY: '0',
  BENCH_PEAK: path.join(scratch, 'peak'),
};

// The floor must not see the plugin or its settings, so each set-up has a settings file of its own.
const plugins = `plugins:\n  - ${JSON.stringify(here('../../packages/plugin/bundles/@yarnpkg/plugin-changelog.js'))}\n`;
const SETTINGS = { 'plugin.yml': plugins, 'links.yml': `${plugins}changelog:\n  links: true\n` };

const yarn = (label, state, words, settings) => ({
  label,
  state,
  argv: [process.execPath, YARN, ...words.split(' ')],
  settings,
});
const changeset = (word) => ({
  label: `changeset ${word}`,
  state: 'changesets',
  argv: [path.join(TOOLS, 'node_modules/node/bin/node'), path.join(CHANGESETS, 'bin.js'), word],
});

function casesOf(workload) {
  const all = [
    yarn('floor', 'pending', 'workspaces list'),
    yarn('floor, plugin loaded', 'pending', 'workspaces list', 'plugin.yml'),
    yarn('changelog check', 'pending', 'changelog check', 'plugin.yml'),
    yarn('changelog status', 'pending', 'changelog status', 'plugin.yml'),
    { ...yarn('changelog apply', 'bumped', 'changelog apply', 'plugin.yml'), writes: true },
    { ...yarn('changelog apply, links on', 'bumped', 'changelog apply', 'links.yml'), writes: true },
    { ...yarn('version apply --all', 'pending', 'version apply --all'), writes: true },
    { ...yarn('changelog release', 'pending', 'changelog release', 'plugin.yml'), writes: true },
  ];
  if (workload === 'history')
    return [...all, yarn('changelog notes', 'pending', 'changelog notes @bench/package-0', 'plugin.yml')];
  if (workload === 'tenfold' || flags['no-changesets']) return all;
  const once = workload === 'large';
  return [...all, { ...changeset('status'), once }, { ...changeset('version'), once, writes: true }];
}

function git(cwd, ...args) {
  execFileSync('git', ['-c', 'user.name=Bench', '-c', 'user.email=bench@example.com', '-c', 'gc.auto=0', ...args], {
    cwd,
    env,
  });
}

/** Gives the folder of an installed and committed project. */
function lay(name, files) {
  const folder = path.join(scratch, name);
  for (const [file, content] of Object.entries({ ...files, ...SETTINGS, 'yarn.lock': '' })) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), content);
  }
  execFileSync(process.execPath, [YARN, 'install'], { cwd: folder, env });
  git(folder, 'init', '--quiet', '--initial-branch=main');
  git(folder, 'add', '--all');
  git(folder, 'commit', '--quiet', '--message=Start (#1)');
  return folder;
}

/** So that no run pays for writing out what was done before it. */
function flush() {
  spawnSync('sync');
}

function measure({ argv: [node, ...args], settings, label, writes }, cwd) {
  const options = { cwd, env: { ...env, ...(settings && { YARN_RC_FILENAME: settings }) }, maxBuffer: 2 ** 28 };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(node, ['--require', here('peak.cjs'), ...args], options);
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
  for (const { state } of cases) folders[state] ??= lay(`${workload}-${state}`, states[state]);
  flush();

  for (let round = 0; round < Number(flags.rounds); round++) {
    for (const it of cases) if (round === 0 || !it.once) it.samples.push(measure(it, folders[it.state]));
  }

  const timeOf = ({ samples }) => median(samples.map(({ time }) => time));
  console.log(`\n| ${workload} | median, ms | ratio to the floor | peak, MB |\n| --- | --: | --: | --: |`);
  for (const it of cases) {
    const peak = Math.max(...it.samples.map((sample) => sample.peak));
    const cells = [timeOf(it).toFixed(0), (timeOf(it) / timeOf(cases[0])).toFixed(2), peak.toFixed(0)];
    console.log(`| ${it.label}${it.once ? ' (one run)' : ''} | ${cells.join(' | ')} |`);
  }
}

try {
  const unknown = positionals.find((name) => !(name in WORKLOADS));
  if (unknown) throw new Error(`There is no workload ${unknown}. Use ${Object.keys(WORKLOADS).join(', ')}.`);
  console.log(
    `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}, ${flags.rounds} rounds`,
  );
  if (!flags['no-changesets']) {
    // Changesets 3 needs Node 22, which the `node` package fetches in its install script.
    fs.mkdirSync(TOOLS, { recursive: true });
    fs.writeFileSync(
      path.join(TOOLS, 'package.json'),
      '{"dependencies":{"@changesets/cli":"3","node":"22"},"allowScripts":{"node":true}}',
    );
    execFileSync('npm install --silent', { cwd: TOOLS, env, shell: true, stdio: 'inherit' });
    console.log(`Changesets ${JSON.parse(fs.readFileSync(path.join(CHANGESETS, 'package.json'), 'utf8')).version}`);
  }
  for (const workload of positionals.length > 0 ? positionals : Object.keys(WORKLOADS)) run(workload);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
