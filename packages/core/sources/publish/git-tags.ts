import semver from 'semver';
import type { Project } from '../project/project.js';
import { tagOf } from '../project/tags.js';
import { byName, hasVersion, type Versioned, type Workspace } from '../project/workspace.js';
import { isTagName } from '../settings/readers.js';
import { SettingError } from '../settings/values.js';
import { quote } from '../text/finding.js';
import { compareText, groupBy } from '../text/order.js';

export interface GitTag {
  tag: string;
  version: string;
  workspaces: Versioned[];
}

export function isTaggable(workspace: Workspace): workspace is Versioned {
  return hasVersion(workspace) && (workspace.json.name === workspace.name || workspace.isPrivate);
}

/** The tags of some workspaces' present versions. Throws a `SettingError` if the template cannot tell them apart. */
export function gitTagsOf(project: Project, workspaces: readonly Versioned[]): GitTag[] {
  const sorted = workspaces.toSorted(byName);
  // Even at different versions today, two unrelated workspaces would come to the same tag in the end.
  for (const [first, ...others] of groupBy(sorted, ({ name }) => tagOf(project, name, '1.0.0')).values()) {
    const other = others.find(({ group }) => !group || group !== first?.group);
    if (!first || !other) continue;
    throw new SettingError(
      ['tagName'],
      `gives ${first.name} and ${other.name} the same tags, but they are not in one group.`,
      'a template with {name}, or put them in one fixed group',
    );
  }
  const tags = [...groupBy(sorted, ({ name, version }) => tagOf(project, name, version))];
  const [invalid] = tags.find(([tag]) => !isTagName(tag)) ?? [];
  if (invalid)
    throw new SettingError(
      ['tagName'],
      `makes ${quote(invalid)}, which git does not take as a tag.`,
      'another template',
    );
  return tags
    .map(([tag, members]) => ({ tag, version: members[0]?.version ?? '', workspaces: members }))
    .sort((a, b) => compareText(a.tag, b.tag));
}

/** The version of a workspace that a tag stands for, if it is one of its tags. */
export function versionInTag(project: Project, { name }: Workspace, tag: string): string | undefined {
  const [start = '', ...rest] = tagOf(project, name, '\0').split('\0');
  const length = (tag.length - start.length - rest.join('').length) / rest.length;
  const version = tag.slice(start.length, start.length + length);
  return /^\d/.test(version) && semver.valid(version) && tagOf(project, name, version) === tag ? version : undefined;
}
