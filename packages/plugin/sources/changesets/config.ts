import type { Session } from '../project/session.js';
import { Failure, messageOf } from '../report/failure.js';

export const CHANGESET_FOLDER = '.changeset';

/** What each setting of Changesets becomes here. */
const EQUIVALENTS: Record<string, string> = {
  baseBranch: 'set changesetBaseRefs in .yarnrc.yml',
  access: 'set npmPublishAccess in .yarnrc.yml',
  ignore: 'no equivalent; changelog.ignoreWorkspaces spares workspaces their drafts, but they are still bumped',
  privatePackages: 'no equivalent; changelog.ignorePrivate spares private workspaces their drafts',
  changelog: 'no equivalent; changelog.links adds links to pull requests',
  prettier: 'set changelog.formatCommand in .yarnrc.yml',
  format: 'set changelog.formatCommand in .yarnrc.yml',
  changedFilePatterns: 'no equivalent; changesetIgnorePatterns in .yarnrc.yml lists the files that do not count',
  updateInternalDependencies: 'no equivalent; Yarn always updates the ranges of workspace dependencies',
  fixed: 'no equivalent; each workspace has a version of its own',
  linked: 'no equivalent; each workspace has a version of its own',
  commit: 'no equivalent; commit the release yourself',
};

/** Values that ask for what happens here anyway. */
const HARMLESS: Record<string, readonly unknown[]> = {
  baseBranch: ['main', 'master'],
  access: ['restricted'],
  changelog: ['@changesets/cli/changelog'],
  updateInternalDependencies: ['patch'],
  commit: [false],
};

function readJson({ disk }: Session, name: string): Map<string, unknown> | undefined {
  const path = `${CHANGESET_FOLDER}/${name}`;
  const file = disk.read(path, 2 ** 20, 'invalid-changeset');
  if (!file) return undefined;
  try {
    const json: unknown = JSON.parse(Buffer.from(file.content).toString().trim());
    return new Map(Object.entries(json ?? {}));
  } catch (error) {
    throw new Failure(`${path} is not valid JSON: ${messageOf(error)}`, 'Correct it, then run the command again.');
  }
}

export function assertNoPrereleaseMode(session: Session): void {
  const state = readJson(session, 'pre.json');
  // After `changeset pre exit`, the changesets of the prereleases are still pending, and lead to the stable version.
  if (!state || state.get('mode') === 'exit') return;
  throw new Failure(
    `Changesets is in prerelease mode (${CHANGESET_FOLDER}/pre.json), which cannot be carried over.`,
    'Finish the cycle first: changeset pre exit && changeset version',
  );
}

/** A line for each setting in use that does not carry over by itself. */
export function describeSettings(session: Session): string[] {
  return [...(readJson(session, 'config.json') ?? [])]
    .filter(([key, value]) => key !== '$schema' && JSON.stringify(value) !== '[]' && !HARMLESS[key]?.includes(value))
    .map(([key]) => `${key}: ${EQUIVALENTS[key] ?? 'no equivalent'}`);
}
