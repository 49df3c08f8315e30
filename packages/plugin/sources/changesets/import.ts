import { type Changeset, parseChangeset } from 'yarn-changelog-core/changeset/changeset.js';
import type { NewNote } from 'yarn-changelog-core/draft/edit.js';
import { collecting } from 'yarn-changelog-core/problem/problem.js';
import { hasVersion, type Pending, unreleasable } from 'yarn-changelog-core/project/pending.js';
import { LIMITS } from 'yarn-changelog-core/text/limits.js';
import { groupBy } from 'yarn-changelog-core/text/order.js';
import { planAuthoring, reportUndecided, requestFor, save } from '../authoring/save.js';
import { readBranch } from '../git/branch.js';
import { orUndefined } from '../git/git.js';
import { Decisions } from '../manifests/decisions.js';
import { loadPending } from '../project/pending.js';
import { assertNoErrors, type Session } from '../project/session.js';
import { workspacesByName } from '../project/workspaces.js';
import { count } from '../report/output.js';
import { assertNoPrereleaseMode, CHANGESET_FOLDER, describeSettings } from './config.js';

const ROLES = { major: 'breaking', minor: 'feat', patch: 'fix', none: 'chore' } as const;
const NO_CHANGESET = /\/(?:\.[^/]*|(?:README|AGENTS|CLAUDE|GEMINI)\.md)$/i;

function readChangesets({ disk }: Session, pending: Pending): Changeset[] {
  const problems = [...pending.problems];
  const changesets = disk
    .list(CHANGESET_FOLDER, { recursive: true })
    .filter((path) => /^[^/]+\/(?:pre\/)?[^/]+\.md$/i.test(path) && !NO_CHANGESET.test(path))
    .flatMap((path) => {
      const read = (): Changeset | undefined => {
        const file = disk.read(path, LIMITS.draft, 'invalid-changeset');
        return file && parseChangeset(file);
      };
      return collecting(problems, read) ?? [];
    });
  for (const { path, releases } of changesets) {
    for (const { name, position } of releases) {
      const workspace = pending.workspaces.get(name);
      if (!workspace || !hasVersion(workspace)) problems.push(unreleasable(name, pending.workspaces, path, position));
    }
  }
  assertNoErrors(problems);
  return changesets;
}

async function convert(session: Session, before: Pending, changesets: Changeset[], dryRun: boolean): Promise<void> {
  const { output, settings } = session;
  const releases = changesets.flatMap((changeset) => changeset.releases.map((it) => ({ ...it, changeset })));
  const decisions = new Decisions(session, before, await readBranch(session).catch(orUndefined));
  const workspaces = workspacesByName(session.project);
  for (const { name, type } of releases) {
    const workspace = workspaces.get(name);
    if (workspace && type === 'none') decisions.decline(workspace);
    else if (workspace && type !== 'none') decisions.raise(workspace, type);
  }

  const manifest = decisions.toFile();
  const pending = await loadPending(session, manifest);
  const byName = groupBy(releases, ({ name }) => name);
  const bumps = pending.bumps.filter(
    ({ manifest: { path }, workspace }) => path === decisions.path && byName.has(workspace.name) && !workspace.ignored,
  );
  const carried = new Set<Changeset>();
  const requests = bumps.map((bump) => {
    const notes = (byName.get(bump.workspace.name) ?? []).flatMap(({ type, changeset }): NewNote[] => {
      carried.add(changeset);
      return changeset.note ? [{ section: settings.sections.for(ROLES[type]), text: changeset.note }] : [];
    });
    return requestFor(bump, notes);
  });

  const homeless = changesets.filter((changeset) => changeset.note && !carried.has(changeset));
  const deletes = changesets.filter((changeset) => !homeless.includes(changeset)).map(({ path }) => path);
  await save(session, { ...planAuthoring(pending, manifest, requests), deletes }, dryRun);
  for (const { path } of homeless) {
    const message = `${path} is kept: it releases no workspace that has a changelog, so its text would be lost.`;
    output.alert('warning', message, 'Move the text into a draft, or delete the file.');
  }
  const summary = `${count(deletes.length, 'changeset')} into ${count(requests.length, 'draft')}`;
  output.result(`${dryRun ? 'Would import' : 'Imported'} ${summary}.`);
  reportUndecided(session, decisions);
}

export async function importChangesets(session: Session, { dryRun }: { dryRun: boolean }): Promise<number> {
  const { output } = session;
  assertNoPrereleaseMode(session);
  const settings = describeSettings(session);
  const pending = await loadPending(session);
  const changesets = readChangesets(session, pending);
  if (changesets.length > 0) await convert(session, pending, changesets, dryRun);
  else output.result(`There are no changesets in ${CHANGESET_FOLDER}.`);

  if (settings.length > 0) {
    const title = `These settings of ${CHANGESET_FOLDER}/config.json are not carried over:`;
    output.lines(['', title, ...settings.map((line) => `  ${line}`)]);
  }
  return 0;
}
