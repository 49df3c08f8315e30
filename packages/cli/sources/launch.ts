import fs from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import path from 'node:path';
import spawn from 'cross-spawn';
import { alert, Failure } from './failure.js';
import { BUNDLE, readIfPresent, readPackageJson, upwards } from './files.js';
import { type Project, wrongManager } from './project.js';

type Yarn = [command: string, ...args: string[]];

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

function fallbackFolder(): string | undefined {
  try {
    return path.dirname(createRequire(__filename).resolve('@yarnpkg/cli-dist/package.json'));
  } catch {
    return undefined;
  }
}

function versionOf([command, ...args]: Yarn, { root, yarnVersion }: Project): string | undefined {
  const env = {
    // Corepack may fetch the Yarn that the project pins, but no other, and must not edit package.json.
    ...(yarnVersion ? {} : { COREPACK_ENABLE_NETWORK: '0' }),
    ...process.env,
    COREPACK_ENABLE_AUTO_PIN: '0',
    COREPACK_ENABLE_DOWNLOAD_PROMPT: '0',
  };
  const { status, stdout } = spawn.sync(command, [...args, '--version'], { cwd: root, env, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

function isYarn4(version: string | undefined): boolean {
  return parseInt(version ?? '') >= 4;
}

/** The Yarn that `yarnPath` names. Throws if it is too old. */
export function vendoredYarn(project: Project): Yarn | undefined {
  for (const folder of upwards(project.root)) {
    const yarnrc = readIfPresent(path.join(folder, '.yarnrc.yml')) ?? '';
    const yarnPath = /^yarnPath:[ \t]*["']?(.+?)["']?[ \t]*(?: #.*)?$/m.exec(yarnrc)?.[1];
    if (!yarnPath) continue;
    const file = path.resolve(folder, yarnPath);
    if (!fs.existsSync(file)) throw new Failure(`yarnPath names ${file}, which is missing.`, 'Restore that file.');
    const yarn: Yarn = [process.execPath, file];
    const version = /yarn-(\d+)\.\d+\.\d+/.exec(path.basename(file))?.[1] ?? versionOf(yarn, project);
    if (version && !isYarn4(version)) throw wrongManager(`Yarn ${version}`);
    return yarn;
  }
  return undefined;
}

function yarnOnPath(project: Project, fallback: string | undefined): Yarn | undefined {
  // npm and npx put the fallback's own `yarn` at the front of the PATH, where it would hide the project's.
  const ours = fallback && path.join(fallback, '../../.bin');
  const file = (process.env.PATH ?? '')
    .split(path.delimiter)
    .filter((folder) => folder && path.resolve(folder) !== ours)
    .map((folder) => path.join(folder, process.platform === 'win32' ? 'yarn.cmd' : 'yarn'))
    .find((it) => fs.existsSync(it));
  return file && isYarn4(versionOf([file], project)) ? [file] : undefined;
}

function findYarn(project: Project | undefined): Yarn {
  const folder = fallbackFolder();
  const own = project && (vendoredYarn(project) ?? yarnOnPath(project, folder));
  if (own) return own;
  if (!folder) throw new Failure('No Yarn 4 is at hand.', 'Run corepack enable, or install @yarnpkg/cli-dist.');

  const { version } = readPackageJson(folder);
  if (project?.yarnVersion && project.yarnVersion !== version) {
    const warning = `The project's Yarn ${project.yarnVersion} is not at hand, so Yarn ${String(version)} stands in.`;
    alert('warning', warning, 'corepack enable');
  }
  return [process.execPath, path.join(folder, 'bin/yarn.js')];
}

/** Runs `yarn changelog` with our bundle loaded, and ends as it does. Without a project, it can only print help. */
export function launch(project: Project | undefined, args: readonly string[]): Promise<number> {
  const [command, ...start] = findYarn(project);
  // Of two plugins with one name Yarn takes the first, so ours also wins over one that the project has.
  const YARN_PLUGINS = [BUNDLE, process.env.YARN_PLUGINS].filter(Boolean).join(';');
  const env = { ...process.env, YARN_PLUGINS, ...(project ? {} : { YARN_IGNORE_PATH: '1' }) };
  const child = spawn(command, [...start, 'changelog', ...args], { stdio: 'inherit', env });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));

  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (code, signal) => {
      for (const it of SIGNALS) process.removeAllListeners(it);
      if (signal) process.kill(process.pid, signal);
      resolve(signal ? 128 + constants.signals[signal] : (code ?? 1));
    });
  });
}
