import { randomBytes } from 'node:crypto';
import type { Workspace as YarnWorkspace } from '@yarnpkg/core';
import { versionUtils } from '@yarnpkg/plugin-version';
import { manifestId } from 'yarn-changelog-core/manifest/manifest.js';
import { typeOfStrategy } from 'yarn-changelog-core/manifest/strategy.js';
import type { Pending } from 'yarn-changelog-core/project/pending.js';
import { type BumpType, highestType } from 'yarn-changelog-core/settings/bump-type.js';
import type { SourceFile } from 'yarn-changelog-core/text/read.js';
import type { Branch } from '../git/branch.js';
import { manifestFolder } from '../project/pending.js';
import type { Session } from '../project/session.js';
import { nameOf, workspacesByName } from '../project/workspaces.js';
import { Failure } from '../report/failure.js';
import { formatManifest } from './format.js';

const DECLINE = 'decline';

/** This branch's manifest, open for editing. Without a branch it is a new one, as it is for Yarn. */
export class Decisions {
  readonly path: string;
  readonly id: string;
  private readonly strategies = new Map<YarnWorkspace, string>();
  private isEdited = false;

  constructor(
    private readonly session: Session,
    pending: Pending,
    private readonly branch: Branch | undefined,
  ) {
    const [own, second] = branch?.manifests ?? [];
    if (second) {
      throw new Failure(
        `This branch has several manifests, and Yarn allows one: ${branch?.manifests.join(', ')}.`,
        'Move their lines into one of them, delete the others, and rename their drafts to match.',
      );
    }
    this.path = own ?? `${manifestFolder(session)}/${randomBytes(4).toString('hex')}.yml`;
    this.id = manifestId(this.path);

    const manifest = pending.manifests.find(({ path }) => path === own);
    const workspaces = workspacesByName(session.project);
    const declined = (manifest?.declined ?? []).map((name) => ({ name, strategy: DECLINE }));
    for (const { name, strategy } of [...declined, ...(manifest?.releases ?? [])]) {
      const workspace = workspaces.get(name);
      if (workspace) this.strategies.set(workspace, strategy);
    }
  }

  /** The strategy that `raise` would leave: never a lower one, and a prerelease's stays a prerelease's. */
  raised(workspace: YarnWorkspace, type: BumpType): string {
    const recorded = this.strategies.get(workspace);
    if (recorded === undefined || recorded === DECLINE) return type;
    const recordedType = typeOfStrategy(recorded, workspace.manifest.version ?? '0.0.0');
    if (highestType([recordedType, type]) === recordedType) return recorded;
    return recorded.startsWith('pre') ? `pre${type}` : type;
  }

  raise(workspace: YarnWorkspace, type: BumpType): void {
    this.set(workspace, this.raised(workspace, type));
  }

  /** Declines a workspace that has no decision yet. */
  decline(workspace: YarnWorkspace): void {
    this.set(workspace, this.strategies.get(workspace) ?? DECLINE);
  }

  private set(workspace: YarnWorkspace, strategy: string): void {
    this.isEdited ||= this.strategies.get(workspace) !== strategy;
    this.strategies.set(workspace, strategy);
  }

  private lacking(workspaces: Iterable<YarnWorkspace | undefined>): YarnWorkspace[] {
    return [...new Set(workspaces)].flatMap((it) =>
      it && it.manifest.version !== null && !this.strategies.has(it) ? [it] : [],
    );
  }

  undecidedChanges(): YarnWorkspace[] {
    return this.lacking(this.branch?.changed ?? []);
  }

  undecidedDependents(): YarnWorkspace[] {
    // These two fields are all that Yarn reads of it.
    const versionFile = { project: this.session.project, releases: this.strategies } as versionUtils.VersionFile;
    return this.lacking(versionUtils.getUndecidedDependentWorkspaces(versionFile).map(([dependent]) => dependent));
  }

  /** All that `yarn version check` will ask about, which includes the workspace that holds the manifest. */
  undecided(): YarnWorkspace[] {
    const owner = this.strategies.size > 0 ? this.branch?.manifestOwner : undefined;
    return this.lacking([...this.undecidedDependents(), ...this.undecidedChanges(), owner]);
  }

  /** The manifest as `yarn version --deferred` would save it, if any decision changed. */
  toFile(): SourceFile | undefined {
    if (!this.isEdited) return undefined;
    const { workspaces } = this.session.project;
    const decided = workspaces.flatMap((workspace): [string, string][] => {
      const strategy = this.strategies.get(workspace);
      return strategy === undefined ? [] : [[nameOf(workspace), strategy]];
    });
    const undecided = new Set(this.undecidedChanges());
    const content = formatManifest(
      decided.filter(([, strategy]) => strategy !== DECLINE),
      decided.filter(([, strategy]) => strategy === DECLINE).map(([name]) => name),
      workspaces.filter((workspace) => undecided.has(workspace)).map(nameOf),
    );
    return { path: this.path, content };
  }
}
