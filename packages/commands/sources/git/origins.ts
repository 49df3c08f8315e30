import { findLandings } from 'yarn-changelog-core/commit/graph.js';
import { Origins, type Revision } from 'yarn-changelog-core/commit/origin.js';
import { DRAFT_FOLDER } from 'yarn-changelog-core/draft/name.js';
import type { Note } from 'yarn-changelog-core/draft/note.js';
import type { Draft } from 'yarn-changelog-core/project/pending.js';
import type { SourceFile } from 'yarn-changelog-core/text/read.js';
import type { Disk } from '../disk/disk.js';
import type { Commit, Git } from './git.js';

/** Where a note came from. */
export interface NoteOrigin {
  commit: Commit;
  /** The merges that brought it, the innermost first. */
  merges: Commit[];
}

/** The commit that first had each note. One that is not committed has none; `unknown` are those that a shallow clone hides. */
export async function traceNotes(
  git: Git,
  drafts: readonly Draft[],
  disk: Disk,
): Promise<{ origins: Map<Note, NoteOrigin>; unknown: Set<Draft> }> {
  const folders = [DRAFT_FOLDER, '.changeset'].map((folder) => git.toGit(folder));
  const [graph, commits, tree, isShallow] = await Promise.all([
    git.text(['rev-list', '--parents', 'HEAD', '--']),
    git.log([
      '--full-history',
      '--diff-merges=first-parent',
      'HEAD',
      '--',
      ...folders.map((folder) => `:(literal)${folder}`),
    ]),
    git.run(['ls-tree', '-r', '-z', 'HEAD', '--', ...folders]),
    git.isShallow(),
  ]);
  const lines = graph.split('\n').map((line) => line.split(' '));
  const landings = findLandings(new Map(lines.map(([hash = '', ...parents]) => [hash, parents])), lines[0]?.[0] ?? '');
  const orderOf = ({ hash }: Commit): number => landings.get(hash)?.order ?? 0;
  const byHash = new Map(commits.map((commit) => [commit.hash, commit]));

  // The work tree counts as one more commit, which may have renamed, imported or added notes.
  const committed = new Map(
    [...tree.toString().matchAll(/ blob (\w+)\t([^\0]+)/g)].map(([, id, path = '']) => [git.fromGit(path), id]),
  );
  const files = new Map(drafts.map((draft) => [draft, { path: draft.file.path, id: `now ${draft.file.path}` }]));
  const changes = [
    ...[...files.values()].map(({ path, id }) => ({ path, before: committed.get(path), after: id })),
    ...[...committed]
      .filter(([path]) => !disk.exists(path))
      .map(([path, before]) => ({ path, before, after: undefined })),
  ];
  const revisions = commits
    .sort((a, b) => orderOf(a) - orderOf(b))
    .map((commit) => ({ commit, changes: commit.changes, isMerge: commit.parents.length > 1 }));
  const tracer = new Origins<Revision & { commit?: Commit }>([...revisions, { changes, isMerge: false }]);
  const stored = await git.blobs(tracer.blobsFor([...files.values()]).filter((id) => !id.startsWith('now ')));
  const blobs = new Map<string, SourceFile['content']>([
    ...stored,
    ...[...files].map(([{ file }, { id }]) => [id, file.content] as const),
  ]);

  const traced: Awaited<ReturnType<typeof traceNotes>> = { origins: new Map(), unknown: new Set() };
  for (const [draft, file] of files) {
    for (const note of draft.sections.flatMap(({ notes }) => notes)) {
      const commit = tracer.find(file, note, blobs)?.commit;
      const merges: Commit[] = [];
      for (let merge = commit && landings.get(commit.hash)?.merge; merge; merge = landings.get(merge)?.merge)
        merges.push(...[byHash.get(merge) ?? []].flat());
      // The oldest commit of a shallow clone seems to add every file.
      if (commit && isShallow && commit.parents.length === 0) traced.unknown.add(draft);
      else if (commit) traced.origins.set(note, { commit, merges });
    }
  }
  return traced;
}
