import { expect, test } from 'vitest';
import { packageManager } from '../../../package.json';
import { isWindows, Sandbox } from '../../commands/tests/sandbox.js';
import { REPOSITORY } from './executable.js';

// An earlier Yarn would rewrite the lockfile in its own format.
test('npx yarn in this repository is the pinned Yarn', async () => {
  const { stdout } = await new Sandbox(REPOSITORY).exec('npx', ['--no', '--', 'yarn', '--version'], {
    shell: isWindows,
  });
  expect(`yarn@${stdout.trim()}`).toBe(packageManager);
});
