// What can be wrong with the versions of a release.
import semver from 'semver';
import { publishedRange } from '../package/range.js';
import { problem, type Problem } from '../problem/problem.js';
import type { Pending } from '../project/pending.js';
import type { Project } from '../project/project.js';
import { hasVersion, isRuntime, packageProblem, type Workspace } from '../project/workspace.js';
import { groupBy } from '../text/order.js';
import type { Step } from './journal.js';
import { leavesRange } from './policies.js';

/** A step that leads down, or to no version at all. */
export function checkSteps(
  { workspaces, bumps, yarn }: Pending,
  steps: readonly Step[],
  pattern: string | null,
): Problem[] {
  return steps.flatMap(({ name, from, to }) => {
    const workspace = workspaces.get(name);
    // The Yarns that keep a stable version allow it, to go from one pattern to a lower one.
    if (!workspace || (semver.valid(to) && (yarn.keepsStableVersion || semver.gte(to, from)))) return [];
    const message = `This would take ${name} from ${from} ${semver.valid(to) ? 'down to' : 'to the invalid version'} ${to}.`;
    const fix = `Use a strategy${pattern ? ' or a --prerelease pattern' : ''} that gives a version above ${from}.`;
    const bump = bumps.find(
      (it) => it.workspace === workspace || (workspace.group && it.workspace.group === workspace.group),
    );
    if (bump) return [problem('invalid-manifest', bump.manifest.path, { ...bump.position, message, fix })];
    return [packageProblem('invalid-manifest', workspace, ['version'], message, fix)];
  });
}

/** The public dependents whose published range a release leaves, and that it does not release. */
export function strandedDependents({ workspaces, settings }: Project, steps: readonly Step[]): Problem[] {
  if (settings.dependents !== 'manual') return [];
  const released = new Set(steps.map(({ name }) => name));
  return steps.flatMap(({ name, from, to }) =>
    (workspaces.get(name)?.dependents ?? []).flatMap((dependency) => {
      const { dependent, field, key } = dependency;
      const isPublished = hasVersion(dependent) && !dependent.isPrivate && !dependent.neverReleased;
      if (!isPublished || released.has(dependent.name) || !isRuntime(dependency) || !leavesRange(dependency, from, to))
        return [];
      const message = `${dependent.name} is not released, so its users stay on ${name} ${publishedRange(dependency, from)}, which does not take ${to}.`;
      const fix = `Bump ${dependent.name} too, or set changelog.dependents to out-of-range in .yarnrc.yml.`;
      return [packageProblem('stranded-dependent', dependent, [field, key], message, fix)];
    }),
  );
}

/** Yarn knows no groups, so its own commands bump one member without the others. `bumped` are those that it has. */
export function splitGroups(bumped: readonly Workspace[]): Problem[] {
  return [...groupBy(bumped, ({ group }) => group)].flatMap(([group, [workspace]]) => {
    const others = group?.members.filter(
      ({ version, neverReleased }) => !neverReleased && version !== workspace?.version,
    );
    const [other] = others ?? [];
    if (group?.kind !== 'fixed' || !workspace || !other) return [];
    const message = `${workspace.name} is at ${workspace.version}, but ${other.name} of the same fixed group is at ${other.version}.`;
    const fix =
      'Release with yarn changelog release in place of yarn version apply. The next one brings the group together.';
    return [packageProblem('split-group', workspace, ['version'], message, fix)];
  });
}
