import type { Configuration } from '@yarnpkg/core';
import { type PortablePath, ppath, xfs } from '@yarnpkg/fslib';
import { parseSettings, SettingError, type Settings } from 'yarn-changelog-core/settings/settings.js';
import { Failure } from '../report/failure.js';

/** Yarn keeps no positions, so this follows the keys down the file. */
function lineOf(text: string, path: SettingError['path']): number {
  const lines = text.split('\n');
  let at = lines.findIndex((line) => /^["']?changelog["']?\s*:/.test(line));
  for (const key of path) {
    const below = [...lines.entries()].slice(typeof key === 'number' ? at + 1 : at);
    const margin = below.find(([, line]) => /^\s*- /.test(line))?.[1].match(/^\s*- /)?.[0];
    const found =
      typeof key === 'number'
        ? below.filter(([, line]) => margin && line.startsWith(margin))[key]
        : below.find(([, line]) => line.replace(/["' ]/g, '').replace(/^-/, '').startsWith(`${key}:`));
    at = found?.[0] ?? at;
  }
  return Math.max(at, 0) + 1;
}

export function readSettings(configuration: Configuration, cwd: PortablePath): Settings {
  try {
    return parseSettings(Object.fromEntries(configuration.get('changelog') as Map<string, unknown>));
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    const source = (configuration.sources.get('changelog') ?? '') as PortablePath;
    const place = xfs.existsSync(source)
      ? `${ppath.relative(cwd, source)}:${lineOf(xfs.readFileSync(source, 'utf8'), error.path)}: `
      : '';
    throw new Failure(place + error.message, `Use ${error.accepted}.`);
  }
}
