import { type DraftRequest, planDrafts } from 'yarn-changelog-core/authoring/drafts.js';
import type { NewNote } from 'yarn-changelog-core/draft/edit.js';
import type { Bump, Pending } from 'yarn-changelog-core/project/pending.js';
import { joinPlans, type Plan } from 'yarn-changelog-core/text/changes.js';
import type { SourceFile } from 'yarn-changelog-core/text/read.js';
import { write } from '../disk/writer.js';
import { warnIfIgnored } from '../git/ignored.js';
import type { Decisions } from '../manifests/decisions.js';
import type { Session } from '../project/session.js';
import { nameOf } from '../project/workspaces.js';

export function requestFor({ workspace, manifest, type, draft }: Bump, notes: readonly NewNote[]): DraftRequest {
  return { name: workspace.name, manifestId: manifest.id, type, draft, notes };
}

/** The manifest goes first: a second run finds it through git, and so names the drafts alike. */
export function planAuthoring(pending: Pending, manifest: SourceFile | undefined, requests: DraftRequest[]): Plan {
  return joinPlans({ writes: manifest ? [manifest] : [], deletes: [] }, planDrafts(pending, requests));
}

/** Carries out a plan for manifests and drafts, and says which files it changed. */
export async function save(session: Session, plan: Plan, dryRun: boolean = false): Promise<void> {
  const [created, updated, deleted] = dryRun
    ? ['Would create', 'Would update', 'Would delete']
    : ['Created', 'Updated', 'Deleted'];
  const lines = [
    ...plan.writes.map(({ path }) => `${session.disk.exists(path) ? updated : created} ${path}`),
    ...plan.deletes.map((path) => `${deleted} ${path}`),
  ];
  if (!dryRun) await write(session, plan);
  session.output.lines(lines);
  await warnIfIgnored(session, plan);
}

/** Lists what `yarn version check` will still ask for. */
export function reportUndecided({ output }: Session, decisions: Decisions): void {
  const dependents = new Set(decisions.undecidedDependents());
  const undecided = decisions.undecided();
  const [first] = undecided;
  if (!first) return;
  output.lines([
    '',
    'These workspaces still need a decision:',
    ...undecided.map(
      (it) => `  ${nameOf(it)} (${dependents.has(it) ? 'depends on a bumped workspace' : 'has changes'})`,
    ),
    'To bump them all:  yarn changelog create --bump patch',
    `To decide on one:  yarn workspace ${nameOf(first)} version <patch|minor|major|decline> --deferred && yarn changelog create`,
  ]);
}
