// Takes a copy of the example monorepo from a change to its release. Run it with `npm run demo`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yarn-changelog-demo-')));
const inCopy = (file) => path.join(folder, file);

const PROGRAMS = {
  yarn: [
    process.execPath,
    path.join(createRequire(import.meta.url).resolve('@yarnpkg/cli-dist/package.json'), '../bin/yarn.js'),
  ],
  'yarn-changelog': [process.execPath, here('../packages/cli/dist/yarn-changelog.cjs')],
  git: ['git', '-c', 'user.name=Demo', '-c', 'user.email=demo@example.com', '-c', 'commit.gpgSign=false'],
};
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^(GIT_|GITHUB_|YARN_)/.test(key))),
  YARN_ENABLE_TELEMETRY: '0',
  YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
};

function run(line, { expected = 0, quiet = false } = {}) {
  const [program, ...words] = line.split(' ');
  const [command, ...args] = PROGRAMS[program];
  if (!quiet) console.log(`\n$ ${line}`);
  const { status, stdout, stderr } = spawnSync(command, [...args, ...words], {
    cwd: folder,
    env,
    stdio: quiet ? 'pipe' : 'inherit',
  });
  if (status !== expected)
    throw new Error(`"${line}" exited with ${status}, not ${expected}.\n${stdout ?? ''}${stderr ?? ''}`);
}

function writeNotes(notes) {
  const name = fs.readdirSync(inCopy('.yarn/changelogs')).find((file) => file.startsWith('@acme-core.'));
  const file = inCopy(`.yarn/changelogs/${name}`);
  console.log(`\n# We write two notes in .yarn/changelogs/${name}`);
  for (const [section, note] of Object.entries(notes)) {
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(`${section}\n`, `${section}\n\n- ${note}\n`));
  }
}

try {
  fs.cpSync(here('monorepo'), folder, { recursive: true });
  run('git init --initial-branch=main', { quiet: true });
  run('yarn install', { quiet: true });
  run('yarn-changelog init');
  for (const line of ['git add --all', 'git commit --message=Start', 'git checkout -b retries'])
    run(line, { quiet: true });

  console.log('\n# On a branch, we change @acme/core, which @acme/ui depends on');
  fs.writeFileSync(inCopy('packages/core/retry.js'), 'export const retries = 3;\n');
  run('yarn workspace @acme/core version minor --deferred');
  run('yarn workspace @acme/ui version patch --deferred');
  run('yarn changelog create');
  run('yarn changelog check', { expected: 1 });
  writeNotes({
    Features: 'Retry a failed request up to three times',
    'Bug Fixes': 'Close the socket after a `timeout`',
  });
  run('yarn changelog check');
  run('yarn changelog status');
  console.log('\n# This script is "yarn changelog release"');
  run('yarn applyReleaseChanges');

  for (const file of ['packages/core/CHANGELOG.md', 'packages/ui/CHANGELOG.md']) {
    console.log(`\n$ cat ${file}\n${fs.readFileSync(inCopy(file), 'utf8').trimEnd()}`);
  }
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
