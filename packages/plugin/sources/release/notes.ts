import type { Workspace as YarnWorkspace } from '@yarnpkg/core';
import { standaloneBody } from 'yarn-changelog-core/changelog/body.js';
import { Changelog } from 'yarn-changelog-core/changelog/changelog.js';
import { combineNotes, type ReleaseNotes } from 'yarn-changelog-core/entry/combine.js';
import { quote } from 'yarn-changelog-core/text/finding.js';
import { compareText } from 'yarn-changelog-core/text/order.js';
import { Git } from '../git/git.js';
import { changelogPath, readChangelog } from '../project/changelogs.js';
import type { Session } from '../project/session.js';
import { namedWorkspace, nameOf } from '../project/workspaces.js';
import { Failure } from '../report/failure.js';

function open(session: Session, workspace: YarnWorkspace): Changelog {
  return new Changelog(readChangelog(session, { cwd: workspace.relativeCwd }), nameOf(workspace), session.settings);
}

function oneEntry(session: Session, workspace: YarnWorkspace, version: string | null): string {
  const name = nameOf(workspace);
  if (!version) throw new Failure(`${name} has no version.`, 'Name a workspace: yarn changelog notes <name>[@version]');
  const changelog = open(session, workspace);
  const entry = changelog.find(version);
  if (entry) return standaloneBody(changelog, entry);

  const [newest] = changelog.entries();
  const found = session.disk.exists(changelog.path) ? 'has no entry' : 'does not exist, so there is no entry';
  const fix = newest?.version
    ? `The newest is: yarn changelog notes ${name}@${newest.version}`
    : 'yarn changelog release';
  throw new Failure(`${changelog.path} ${found} for ${name} ${version}.`, fix);
}

function entriesAdded(now: Changelog, before: Changelog, name: string): ReleaseNotes[] {
  const added: ReleaseNotes[] = [];
  let known: Set<string | undefined> | undefined;
  for (const entry of now.entries()) {
    // Below this point nothing changed, which spares reading the old entries.
    if (before.file.view.endsWith(now.file.view.slice(entry.start))) break;
    if (!entry.version) continue;
    if (before.lastHeadingWith(entry.version) !== -1 || known) {
      known ??= new Set([...before.entries()].map(({ version }) => version));
      if (known.has(entry.version)) continue;
    }
    added.push({ name, version: entry.version, body: standaloneBody(now, entry) });
  }
  return added;
}

async function since(session: Session, ref: string, workspaces: readonly YarnWorkspace[]): Promise<ReleaseNotes[]> {
  const git = await Git.find(session.project);
  const commit = await git.text(['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`], [0, 1]);
  if (!commit) {
    throw new Failure(`--since ${quote(ref)} is not a commit here.`, 'Correct it, or fetch it: git fetch --tags');
  }

  const changed = new Set(await git.changedSince(commit));
  const logs = workspaces
    .flatMap((workspace) => {
      const path = changelogPath(session, { cwd: workspace.relativeCwd });
      return path ? [{ workspace, name: nameOf(workspace), path: session.disk.follow(path) }] : [];
    })
    .filter(({ path }) => changed.has(path))
    .sort((a, b) => compareText(a.name, b.name));
  const old = await git.contents(
    commit,
    logs.map(({ path }) => path),
  );
  return logs.flatMap(({ workspace, name, path }) => {
    const before = new Changelog({ path, content: old.get(path) ?? '' }, name, session.settings);
    return entriesAdded(open(session, workspace), before, name);
  });
}

export async function notes(session: Session, options: { workspace?: string; since?: string }): Promise<number> {
  const [, name, version] = /^(@?[^@]*)(?:@(.+))?$/s.exec(options.workspace ?? '') ?? [null, options.workspace];
  const named = name ? namedWorkspace(session, name) : undefined;
  if (options.since === undefined) {
    const workspace = named ?? session.current;
    session.output.markdown(oneEntry(session, workspace, version ?? workspace.manifest.version));
    return 0;
  }

  if (version) throw new Failure('--since finds the versions itself.', `Leave out @${version}, or leave out --since.`);
  const added = await since(session, options.since, named ? [named] : session.project.workspaces);
  if (added.length === 0) session.output.note(`No entry was added since ${options.since}.`);
  session.output.markdown(combineNotes(added, 2));
  return 0;
}
