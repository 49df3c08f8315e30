import type { SpawnOptions } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import nodePath from 'node:path';
import { spawn } from 'cross-spawn';
import { type Job, JOB_COMMAND } from 'yarn-changelog-commands/job.js';
import { tryJson } from 'yarn-changelog-core/text/json.js';
import { type YarnCommand, yarnEnvironment } from './find.js';

/** The build puts the plugin beside the executable. */
export const BUNDLE = nodePath.join(__dirname, 'plugin-changelog.cjs');

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** Runs Yarn and passes our signals on to it. `said` is what it printed on the streams that are pipes. */
export function startYarn(
  [command, ...start]: YarnCommand,
  args: readonly string[],
  options: SpawnOptions,
): Promise<{ code: number; said: string }> {
  const child = spawn(command, [...start, ...args], { ...options, env: { ...yarnEnvironment(), ...options.env } });
  const forward = (signal: NodeJS.Signals): boolean => child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  let said = '';
  for (const stream of [child.stdout, child.stderr])
    stream?.setEncoding('utf8').on('data', (text: string) => (said += text));

  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) => {
      for (const it of SIGNALS) process.off(it, forward);
      resolve({ code: signal ? 128 + os.constants.signals[signal] : (code ?? 1), said });
    });
  });
}

export async function runJobInYarn(yarn: YarnCommand, job: Job): Promise<{ code: number; answer: unknown }> {
  const folder = fs.mkdtempSync(nodePath.join(os.tmpdir(), 'yarn-changelog-'));
  const file = nodePath.join(folder, 'job.json');
  try {
    fs.writeFileSync(file, JSON.stringify(job));
    // Of two plugins with one name Yarn takes the first, so ours also wins over one that the project has.
    const env = { YARN_PLUGINS: [BUNDLE, process.env.YARN_PLUGINS].filter(Boolean).join(';') };
    const { code } = await startYarn(yarn, [JOB_COMMAND, file], {
      env,
      stdio: 'args' in job ? 'inherit' : ['ignore', 2, 2],
    });
    return { code, answer: tryJson(fs.readFileSync(file, 'utf8')) };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
