import path from 'node:path';
import check from './workflows/changelog-check.yml';
import release from './workflows/changelog-release.yml';
import { Failure } from '../failure.js';
import { readIfPresent } from '../files.js';
import type { Change } from './change.js';
import { git } from './git.js';

const WORKFLOWS = {
  'changelog-check.yml': [check, 'add the pull request gate'],
  'changelog-release.yml': [release, 'add the release workflow'],
} as const;

function scalar(text: string): string {
  return /^[a-z][\w./-]*$/i.test(text) && !/^(?:true|false|null)$/i.test(text) ? text : JSON.stringify(text);
}

/** A workflow that is there already may have been edited, so it is kept; `kept` names those that differ from ours. */
export function planWorkflows(root: string, branch: string): { changes: Change[]; kept: string[] } {
  const folder = (git(root, ['rev-parse', '--show-prefix']) ?? '').replace(/\/$/, '');
  if (folder.includes('${{')) throw new Failure(`GitHub would evaluate the folder name ${folder}.`, 'Rename it.');
  const top = path.resolve(root, git(root, ['rev-parse', '--show-cdup']) ?? '');

  const changes: Change[] = [];
  const kept: string[] = [];
  for (const [name, [template, reason]] of Object.entries(WORKFLOWS)) {
    const file = path.join(top, '.github/workflows', name);
    const content = template
      .replaceAll('- DEFAULT_BRANCH', () => `- ${scalar(branch.replace(/[+!]/g, '\\$&'))}`)
      .replace('working-directory: .', () => `working-directory: ${folder ? scalar(folder) : '.'}`);
    const present = readIfPresent(file);
    if (present === undefined) changes.push({ file, content, reasons: [reason] });
    else if (present !== content) kept.push(file);
  }
  return { changes, kept };
}
