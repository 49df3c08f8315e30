import type { Writable } from 'node:stream';
import { Cache, type Project, scriptUtils } from '@yarnpkg/core';

/** Installs, as `yarn version apply` does, or else loads the last install. Gives false if the install fails. */
export async function prepareScripts(project: Project, installs: boolean, stdout: Writable): Promise<boolean> {
  await project.restoreInstallState({ restoreResolutions: !installs });
  if (!installs) return true;
  // An install would otherwise save every package.json in Yarn's own layout.
  for (const workspace of project.workspaces) workspace.persistManifest = () => Promise.resolve();
  return (await project.installWithNewReport({ stdout }, { cache: await Cache.find(project.configuration) })) === 0;
}

export function runShell(project: Project, command: string, args: string[], stdout: Writable): Promise<number> {
  const options = { project, cwd: project.cwd, stdin: null, stdout, stderr: stdout };
  return scriptUtils.executePackageShellcode(project.topLevelWorkspace.anchoredLocator, command, args, options);
}
