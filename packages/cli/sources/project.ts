import fs from 'node:fs';
import path from 'node:path';
import { Failure } from './failure.js';
import { readIfPresent, readPackageJson, upwards } from './files.js';

export interface Project {
  root: string;
  /** The version that `packageManager` pins, if any. */
  yarnVersion: string | undefined;
}

const OTHER_LOCKFILES: Record<string, string> = {
  'package-lock.json': 'npm',
  'npm-shrinkwrap.json': 'npm',
  'pnpm-lock.yaml': 'pnpm',
  'pnpm-workspace.yaml': 'pnpm',
  'bun.lock': 'Bun',
  'bun.lockb': 'Bun',
};

const MOVE_TO_YARN = 'Move it to Yarn 4 first: corepack use yarn@4 (see https://yarnpkg.com/migration/guide)';

export function wrongManager(found: string): Failure {
  return new Failure(`This project uses ${found}, but yarn-changelog needs Yarn 4.`, MOVE_TO_YARN);
}

/** The Yarn 4 project around a folder. As for Yarn, its root is the nearest lockfile, else the highest package.json. */
export function findProject(cwd: string): Project {
  const folders = [...upwards(cwd)];
  const has = (folder: string, name: string): boolean => fs.existsSync(path.join(folder, name));
  const root =
    folders.find((folder) => ['yarn.lock', ...Object.keys(OTHER_LOCKFILES)].some((name) => has(folder, name))) ??
    folders.findLast((folder) => has(folder, 'package.json'));
  if (!root) throw new Failure('There is no project here, and yarn-changelog needs a Yarn 4 one.', 'yarn init -2');

  const { packageManager } = readPackageJson(root);
  if (typeof packageManager === 'string') {
    const [name = '', version = ''] = packageManager.split(/[@+]/);
    const major = /^\d+/.exec(version)?.[0];
    if (name !== 'yarn') throw wrongManager(name);
    if (major && Number(major) < 4) throw wrongManager(`Yarn ${major}`);
    return { root, yarnVersion: major && version };
  }

  const lockfile = readIfPresent(path.join(root, 'yarn.lock'));
  const other = Object.entries(OTHER_LOCKFILES).find(([name]) => has(root, name))?.[1];
  if (lockfile?.includes('# yarn lockfile v1')) throw wrongManager('Yarn 1');
  if (other && !lockfile?.includes('__metadata:')) throw wrongManager(other);
  if (lockfile === undefined && !has(root, '.yarnrc.yml') && !has(root, '.yarn')) {
    throw new Failure(
      `${root} has no yarn.lock and no "packageManager", but yarn-changelog needs Yarn 4.`,
      MOVE_TO_YARN,
    );
  }
  return { root, yarnVersion: undefined };
}
