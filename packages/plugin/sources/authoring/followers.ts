import type { Workspace as YarnWorkspace } from '@yarnpkg/core';
import type { NewNote } from 'yarn-changelog-core/draft/edit.js';
import { FOLLOWER_NOTE } from 'yarn-changelog-core/draft/stock.js';
import type { Bump } from 'yarn-changelog-core/project/pending.js';
import { groupBy } from 'yarn-changelog-core/text/order.js';
import type { Branch } from '../git/branch.js';
import type { Session } from '../project/session.js';
import { dependenciesOf, workspacesByName } from '../project/workspaces.js';

/** The bumps that this branch has only because it bumps a dependency. They need no words from a person. */
export function findFollowers(session: Session, bumps: readonly Bump[], branch: Branch | undefined): Set<Bump> {
  const followers = new Set<Bump>();
  if (!branch) return followers;
  const byName = workspacesByName(session.project);
  const bumpOf = new Map<YarnWorkspace | undefined, Bump>(bumps.map((bump) => [byName.get(bump.workspace.name), bump]));

  const leaders: Bump[] = [];
  const links: { bump: Bump; dependency: Bump }[] = [];
  for (const [workspace, bump] of bumpOf) {
    const mayFollow = workspace && bump.type !== 'major' && !branch.edited.has(workspace);
    const scopes = ['dependencies', 'devDependencies', 'peerDependencies'] as const;
    const dependencies = mayFollow ? dependenciesOf(workspace, scopes).flatMap((it) => bumpOf.get(it) ?? []) : [];
    if (dependencies.length === 0) leaders.push(bump);
    links.push(...dependencies.map((dependency) => ({ bump, dependency })));
  }

  // Outwards from the leaders, so that a cycle of untouched workspaces cannot excuse itself.
  const dependents = groupBy(links, ({ dependency }) => dependency);
  for (const leader of leaders) {
    for (const { bump } of dependents.get(leader) ?? []) {
      if (!followers.has(bump)) leaders.push(bump);
      followers.add(bump);
    }
  }
  return followers;
}

export function followerNotes({ settings }: Session): NewNote[] {
  return [{ section: settings.sections.for('deps'), text: FOLLOWER_NOTE }];
}
