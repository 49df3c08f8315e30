import path from 'node:path';
import { isRecord, readIfPresent, readPackageJson } from '../files.js';
import { type Change, withLineEndsOf } from './change.js';

const SCRIPTS = { bumpVersions: 'yarn version check --interactive', applyReleaseChanges: 'yarn changelog release' };

export function hasPrettier(root: string): boolean {
  const { dependencies, devDependencies } = readPackageJson(root);
  return [dependencies, devDependencies].some((ranges) => isRecord(ranges) && 'prettier' in ranges);
}

export function planScripts(root: string): Change[] {
  const packageJson = readPackageJson(root);
  const scripts = isRecord(packageJson.scripts) ? packageJson.scripts : {};
  const missing = Object.entries(SCRIPTS).filter(([name]) => !(name in scripts));
  if (missing.length === 0) return [];

  const file = path.join(root, 'package.json');
  const text = readIfPresent(file);
  const indent = /^[ \t]+/m.exec(text ?? '')?.[0] ?? '  ';
  const json = JSON.stringify(
    { ...packageJson, scripts: { ...scripts, ...Object.fromEntries(missing) } },
    null,
    indent,
  );
  const reasons = missing.map(([name]) => `add the script ${name}`);
  return [{ file, content: withLineEndsOf(text, `${json}\n`), reasons }];
}
