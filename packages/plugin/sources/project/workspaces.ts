import { posix } from 'node:path';
import { miscUtils, type Project, structUtils, type Workspace as YarnWorkspace } from '@yarnpkg/core';
import { notAWorkspace } from 'yarn-changelog-core/project/pending.js';
import type { Workspace } from 'yarn-changelog-core/project/workspace.js';
import { Failure } from '../report/failure.js';
import type { Session } from './session.js';

/** The name that manifests know a workspace by. Yarn makes one up where `package.json` has none. */
export function nameOf(workspace: YarnWorkspace): string {
  return structUtils.stringifyIdent(workspace.anchoredLocator);
}

export function workspacesByName(project: Project): Map<string, YarnWorkspace> {
  return new Map(project.workspaces.map((workspace) => [nameOf(workspace), workspace]));
}

/** The workspace that a user named on the command line. */
export function namedWorkspace({ project }: Session, name: string): YarnWorkspace {
  const all = workspacesByName(project);
  const workspace = all.get(name);
  if (workspace) return workspace;
  throw new Failure(notAWorkspace(name, all), 'Take a name from: yarn workspaces list --json');
}

type Scope = 'dependencies' | 'devDependencies' | 'peerDependencies';

/** The workspaces that one depends on. Yarn counts optional dependencies under `dependencies`. */
export function dependenciesOf(workspace: YarnWorkspace, scopes: readonly Scope[]): YarnWorkspace[] {
  return scopes
    .flatMap((scope) => [...workspace.manifest[scope].values()])
    .flatMap((descriptor) => workspace.project.tryWorkspaceByDescriptor(descriptor) ?? [])
    .filter((dependency) => dependency !== workspace);
}

export function describeWorkspaces({ project, settings }: Session): Workspace[] {
  const globs = settings.ignoreWorkspaces;
  const matches = (patterns: string[]): RegExp => new RegExp(miscUtils.buildIgnorePattern(patterns) ?? '(?!)');
  const ignored = matches(globs.filter((glob) => !glob.startsWith('!')));
  const spared = matches(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));

  return project.workspaces.map((workspace) => {
    const name = nameOf(workspace);
    return {
      name,
      cwd: workspace.relativeCwd,
      version: workspace.manifest.version,
      ignored: ((settings.ignorePrivate && workspace.manifest.private) || ignored.test(name)) && !spared.test(name),
      // Read on use: only entries need it, and during a release they need it as it is after the bumps.
      get dependencies(): string[] {
        return dependenciesOf(workspace, ['dependencies', 'peerDependencies']).map(nameOf);
      },
    };
  });
}

/** Finds the workspace that a file belongs to. Yarn's own lookup goes through every workspace for each file. */
export function ownerFinder(project: Project): (path: string) => YarnWorkspace | undefined {
  const byFolder = new Map<string, YarnWorkspace>(project.workspaces.map((it) => [it.relativeCwd, it]));
  return (path) => {
    for (let folder = path; posix.basename(folder) !== '..'; folder = posix.dirname(folder)) {
      if (byFolder.has(folder) || folder === '.') return byFolder.get(folder);
    }
    return undefined;
  };
}
