import type { Link } from 'yarn-changelog-core/draft/credit.js';
import { DRAFT_FOLDER } from 'yarn-changelog-core/draft/name.js';
import { groupBy } from 'yarn-changelog-core/text/order.js';
import type { Session } from '../project/session.js';
import { count } from '../report/output.js';
import { Git, GitFailure } from './git.js';
import { type Host, parseHost } from './host.js';

async function findHost({ project }: Session, git: Git): Promise<Host> {
  const repository: unknown = project.topLevelWorkspace.manifest.raw.repository;
  const field = typeof repository === 'object' && repository && 'url' in repository ? repository.url : repository;
  const declared = typeof field === 'string' ? parseHost(field) : undefined;
  if (declared) return declared;

  const listed = await git.text(['config', '-z', '--get-regexp', String.raw`^remote\..*\.url$`], [0, 1]);
  const remotes = listed.split('\0').map((remote) => remote.split('\n'));
  const [, url = ''] = remotes.find(([key]) => key === 'remote.origin.url') ?? remotes[0] ?? [];
  const host = parseHost(url);
  if (host) return host;
  throw new GitFailure(
    'Neither "repository" nor the git remote is a GitHub, GitLab or Bitbucket address.',
    'Set "repository" in the root package.json.',
  );
}

async function readLinks(session: Session, drafts: readonly string[]): Promise<Map<string, Link>> {
  const git = await Git.find(session.project);
  // A merge counts as adding what its first parent lacks, which finds the pull request that brought a draft in.
  const history = ['--topo-order', '--full-history', '--diff-merges=first-parent', '--diff-filter=A'];
  const [host, shallow, commits] = await Promise.all([
    findHost(session, git),
    git.text(['rev-parse', '--is-shallow-repository']),
    git.log([...history, 'HEAD', '--', `:(literal)${git.toGit(DRAFT_FOLDER)}`]),
  ]);
  const additions = groupBy(
    commits.flatMap((commit) => commit.files.map((path) => ({ path, commit }))),
    ({ path }) => path,
  );

  const links = new Map<string, Link>();
  let unknown = 0;
  for (const path of drafts) {
    const newestFirst = (additions.get(path) ?? []).map(({ commit }) => commit);
    const origin = newestFirst.findIndex(({ parents }) => parents.length < 2);
    // The oldest commit of a shallow clone seems to add every file.
    const known = newestFirst
      .slice(0, origin === -1 ? undefined : origin + 1)
      .filter(({ parents }) => shallow !== 'true' || parents.length > 0)
      .reverse();
    const [first] = known;
    const request = known.map(({ message }) => host.request(message)).find(Boolean);
    const link =
      request ?? (first && (origin === -1 || first.parents.length < 2) ? host.commit(first.hash) : undefined);
    if (link) links.set(path, link);
    else if (newestFirst.length > 0) unknown++;
  }
  if (unknown > 0) {
    const message = `This clone is shallow, so the links of ${count(unknown, 'draft')} cannot be known and are left out.`;
    session.output.alert('warning', message, 'git fetch --unshallow (on GitHub Actions: fetch-depth: 0)');
  }
  return links;
}

/** For each draft, the pull request or else the commit that added it. Where git cannot tell, it warns and goes on. */
export async function findLinks(session: Session, drafts: readonly string[]): Promise<Map<string, Link>> {
  try {
    return await readLinks(session, drafts);
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    session.output.alert('warning', `The notes get no links. ${error.message}`, error.fix);
    return new Map();
  }
}
