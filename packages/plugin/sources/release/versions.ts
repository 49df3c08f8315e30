// Yarn does all the version arithmetic. This only asks it, and turns its answers into file changes.
import { ThrowReport, type Project, type Workspace as YarnWorkspace, YarnVersion } from '@yarnpkg/core';
import { normalizeLineEndings, ppath, type PortablePath, xfs } from '@yarnpkg/fslib';
import { versionUtils } from '@yarnpkg/plugin-version';
import semver from 'semver';
import { isPrerelease } from 'yarn-changelog-core/manifest/strategy.js';
import { problem, ProblemError } from 'yarn-changelog-core/problem/problem.js';
import type { Bump } from 'yarn-changelog-core/project/pending.js';
import { fileIn } from 'yarn-changelog-core/project/workspace.js';
import { highestType } from 'yarn-changelog-core/settings/bump-type.js';
import type { Plan } from 'yarn-changelog-core/text/changes.js';
import { quote } from 'yarn-changelog-core/text/finding.js';
import { groupBy } from 'yarn-changelog-core/text/order.js';
import { formatManifest } from '../manifests/format.js';
import type { Session } from '../project/session.js';
import { nameOf, workspacesByName } from '../project/workspaces.js';
import { Failure } from '../report/failure.js';
import type { Step } from './journal.js';

const IS_BEFORE_4_18 = semver.lt(semver.coerce(YarnVersion) ?? '4.18.0', '4.18.0');

/** Whether a bump stays in its manifest after a release with `--prerelease`, to make the stable version later. */
export function outlivesPrerelease({ strategy }: Bump): boolean {
  return IS_BEFORE_4_18 || !(strategy.startsWith('pre') || isPrerelease(strategy));
}

/** Yarn resolves a whole folder and reads only UTF-8, so it is shown a clean copy of just the bumps that count. */
function resolve(
  project: Project,
  bumps: readonly Bump[],
  prerelease: string | null,
): Promise<Map<YarnWorkspace, string>> {
  return xfs.mktempPromise(async (folder) => {
    for (const [index, [strategy, group]] of [...groupBy(bumps, (bump) => bump.strategy)].entries()) {
      const releases = group.map(({ workspace }): [string, string] => [workspace.name, strategy]);
      xfs.writeFileSync(ppath.join(folder, `${index}.yml`), formatManifest(releases, [], []));
    }
    const { values } = project.configuration;
    const real = values.get('deferredVersionFolder') as PortablePath;
    values.set('deferredVersionFolder', folder);
    try {
      return await versionUtils.resolveVersionFiles(project, { prerelease });
    } finally {
      values.set('deferredVersionFolder', real);
    }
  });
}

export function prereleasePattern(flag: string | boolean | undefined): string | null {
  if (flag === undefined || flag === false) return null;
  const pattern = flag === true ? 'rc.%n' : flag;
  if (isPrerelease(`1.0.0-${pattern.replace(/(?<=^|\.)%n(?=\.|$)/g, '1')}`) && !pattern.includes('+')) return pattern;
  throw new Failure(`--prerelease=${quote(pattern)} makes no valid version.`, 'Use a pattern such as beta.%n.');
}

/** Where the running Yarn takes each workspace. */
export async function stepsFor(
  { project }: Session,
  bumps: readonly Bump[],
  prerelease: string | null,
): Promise<Step[]> {
  if (bumps.length === 0) return [];
  const bumpsOf = groupBy(bumps, ({ workspace }) => workspace.name);
  return [...(await resolve(project, bumps, prerelease))].map(([workspace, resolved]) => {
    const name = nameOf(workspace);
    const from = workspace.manifest.version ?? '';
    const own = bumpsOf.get(name) ?? [];
    // From 4.18 on, Yarn ignores the pattern for a plain strategy, and would ship a stable version.
    const to =
      prerelease && !isPrerelease(resolved)
        ? versionUtils.applyPrerelease(resolved, { current: from, prerelease })
        : resolved;

    const [bump] = own;
    if (bump && (!semver.valid(to) || (!IS_BEFORE_4_18 && semver.lt(to, from)))) {
      const message = `This would take ${name} from ${from} ${semver.valid(to) ? 'down to' : 'to the invalid version'} ${to}.`;
      const fix = `Use a strategy${prerelease ? ' or a --prerelease pattern' : ''} that gives a version above ${from}.`;
      throw new ProblemError([problem('invalid-manifest', bump.manifest.path, { ...bump.position, message, fix })]);
    }
    return { name, from, to, type: highestType(own.map(({ type }) => type)) };
  });
}

/** Puts the project in memory back to where an interrupted release started, so that Yarn can bump it again. */
export function rewind({ project }: Session, steps: readonly Step[]): void {
  const workspaces = workspacesByName(project);
  for (const { name, from } of steps) {
    const workspace = workspaces.get(name);
    if (workspace) workspace.manifest.version = from;
  }
}

function serialize({ manifest }: YarnWorkspace): string {
  return `${JSON.stringify(manifest.exportTo({}), null, manifest.indent)}\n`;
}

/** Has Yarn bump the versions and ranges in memory. Gives the `package.json` files as Yarn would save them. */
export function bumpInMemory({ project, disk }: Session, steps: readonly Step[]): { plan: Plan; warnings: string[] } {
  const warnings: string[] = [];
  if (steps.length === 0) return { plan: { writes: [], deletes: [] }, warnings };
  const byName = new Map(steps.map(({ name, to }) => [name, to]));
  const versions = new Map<YarnWorkspace, string>();
  const before = new Map<YarnWorkspace, string>();
  for (const workspace of project.workspaces) {
    const version = byName.get(nameOf(workspace));
    if (version) versions.set(workspace, version);
    else before.set(workspace, serialize(workspace));
  }

  const report = new ThrowReport();
  report.reportWarning = (_, text) => {
    // Yarn says this of `workspace:^` and its like too, which need no upgrade.
    if (!/ range [*^~] /.test(text)) warnings.push(text);
  };
  versionUtils.applyReleases(project, versions, { report });

  const writes = project.workspaces.flatMap((workspace) => {
    const content = serialize(workspace);
    if (content === before.get(workspace)) return [];
    const path = fileIn({ cwd: workspace.relativeCwd }, 'package.json');
    return [{ path, content: normalizeLineEndings(disk.readText(path), content) }];
  });
  return { plan: { writes, deletes: [] }, warnings };
}
