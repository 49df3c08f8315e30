import nodePath from 'node:path';
import { CHANGESET_CONFIG } from 'yarn-changelog-commands/changesets/folder.js';
import { type Checkout, editingYarnrc } from 'yarn-changelog-commands/checkout/checkout.js';
import { isManifestPath } from 'yarn-changelog-core/project/branch.js';
import { rootOf } from 'yarn-changelog-core/project/project.js';
import { editedFile } from 'yarn-changelog-core/text/read.js';
import { textAt, valueAt } from 'yarn-changelog-core/text/record.js';
import { baseRefsFor, withMissingValues } from 'yarn-changelog-core/yarnrc/edit.js';
import type { Change } from './change.js';
import { findNamesakes, type Namesake, planBundle, withPlugin } from './plugin.js';

const FILE = '.yarnrc.yml';

const WHY: Record<string, string> = {
  dependents: 'a dependent is released when a new version leaves its range',
  peerRanges: 'a peer range stays for as long as it fits',
  matchStyle: 'an entry looks like the ones in its changelog',
  changesetBaseRefs: 'that is the default branch',
};

function wantedValues(
  { project, disk, manifestFolder }: Checkout,
  hasPlugin: boolean,
  branch: string | undefined,
): [string[], unknown][] {
  const json = rootOf(project)?.json;
  const hasPrettier = ['dependencies', 'devDependencies'].some((field) => textAt(json, field, 'prettier'));
  // A project that is under way keeps the versions that it expects; one that uses Changesets gets them from the import.
  const isNew =
    !hasPlugin &&
    !disk.exists(CHANGESET_CONFIG) &&
    !disk.list(manifestFolder).some((path) => isManifestPath(path, manifestFolder));
  const own = {
    dependents: isNew && 'out-of-range',
    peerRanges: isNew && 'keep',
    matchStyle: true,
    formatCommand: hasPrettier && 'prettier --write',
  };
  const values = Object.entries(own).map(([key, value]): [string[], unknown] => [['changelog', key], value]);
  return [...values, [['changesetBaseRefs'], branch && baseRefsFor(branch)] as [string[], unknown]].filter(
    ([, value]) => value,
  );
}

/** The bundle and `.yarnrc.yml`, in an order that never registers a file that is not there. */
export function planYarnrc(checkout: Checkout, branch: string | undefined): Change[] {
  const {
    source: { yarnrcs = [], settings },
    yarn,
  } = checkout.project;
  const root = checkout.disk.given;
  const reasons: string[] = [];
  let namesakes: Namesake[] = [];

  const edit = (before: string): string => {
    namesakes = findNamesakes(root, before);
    const registered = yarn.isNative ? before : withPlugin(root, before, namesakes);
    if (registered !== before)
      reasons.push(
        namesakes.length > 0 ? 'register this plugin in place of the one of the same name' : 'register the plugin',
      );
    const wasSetUp = namesakes.length > 0 || (yarn.isNative && valueAt(settings, 'matchStyle') !== undefined);
    const { text, set } = withMissingValues(registered, yarnrcs, wantedValues(checkout, wasSetUp, branch));
    for (const [path, value] of set) {
      const why = WHY[path.at(-1) ?? ''];
      reasons.push(`set ${path.join('.')} to ${[value].flat().join(', ')}${why ? ` (${why})` : ''}`);
    }
    return text;
  };
  const { content } = editingYarnrc(() =>
    editedFile(yarnrcs.find(({ path }) => path === FILE) ?? { path: FILE, content: '' }, edit),
  );
  return [
    ...(yarn.isNative ? [] : planBundle(root, namesakes)),
    ...(reasons.length > 0 ? [{ file: nodePath.join(root, FILE), content, reasons }] : []),
  ];
}
