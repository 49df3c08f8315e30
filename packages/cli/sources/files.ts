import fs from 'node:fs';
import path from 'node:path';
import { Failure } from './failure.js';

/** The build puts the plugin beside the executable. */
export const BUNDLE = path.join(__dirname, 'plugin-changelog.cjs');

export function readIfPresent(file: string): string | undefined {
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function readPackageJson(folder: string): Record<string, unknown> {
  const file = path.join(folder, 'package.json');
  try {
    const json: unknown = JSON.parse(readIfPresent(file)?.trim() || '{}');
    return isRecord(json) ? json : {};
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new Failure(`${file} is not valid JSON: ${error.message}`, 'Correct it, then run the command again.');
  }
}

/** A folder, then each of its parents. */
export function* upwards(folder: string): Generator<string> {
  yield folder;
  if (path.dirname(folder) !== folder) yield* upwards(path.dirname(folder));
}
