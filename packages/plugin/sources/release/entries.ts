import { isPrerelease } from 'yarn-changelog-core/manifest/strategy.js';
import type { Pending } from 'yarn-changelog-core/project/pending.js';
import { type Applied, type ApplyOptions, planApply } from 'yarn-changelog-core/release/entries.js';
import { findLinks } from '../git/links.js';
import { readChangelog, readHistory } from '../project/changelogs.js';
import type { Session } from '../project/session.js';
import { workspacesByName } from '../project/workspaces.js';

/** Whether a workspace is at a prerelease of a Yarn before 4.18, which keeps the manifests and notes `stableVersion`. */
export function midCycleFinder({ project }: Session): NonNullable<ApplyOptions['isMidCycle']> {
  const workspaces = workspacesByName(project);
  return ({ name, version }) =>
    workspaces.get(name)?.manifest.raw.stableVersion !== undefined && isPrerelease(version ?? '');
}

/** Plans the entries, with the changelogs, the links and the summary file that the settings ask for. */
export async function planEntries(
  session: Session,
  pending: Pending,
  options: Omit<ApplyOptions, 'changelogOf' | 'summary' | 'links'>,
): Promise<Applied> {
  const { summaryFile, links } = session.settings;
  const drafts = pending.drafts.map(({ file }) => file.path);
  return planApply(pending, {
    ...options,
    changelogOf: (workspace) => readChangelog(session, workspace),
    summary: summaryFile === undefined ? undefined : readHistory(session, summaryFile),
    links: links && drafts.length > 0 ? await findLinks(session, drafts) : undefined,
  });
}

/** The entries as they would stand in their files. */
export function printEntries({ output }: Session, { entries }: Applied): void {
  for (const { path, heading, body } of entries) {
    output.result(`Would add to ${path}:`);
    output.markdown(`\n${heading}\n\n${body}\n`);
  }
}
