import { Buffer } from 'node:buffer';
import { standaloneBody } from './changelog/body.js';
import { Changelog } from './changelog/changelog.js';
import { hasErrors, type Problem } from './problem/problem.js';
import { readPending } from './project/pending.js';
import { fileIn, type Workspace } from './project/workspace.js';
import { planApply } from './release/entries.js';
import { check } from './rules/check.js';
import { parseSettings } from './settings/settings.js';
import type { SourceFile } from './text/read.js';

export type { Problem, SourceFile, Workspace };

/** File changes as data. Paths are relative to the project. Do the writes first, and both lists in order. */
export interface Plan {
  writes: SourceFile[];
  deletes: string[];
}

export interface Project {
  workspaces: readonly Workspace[];
  /** The `*.yml` files of Yarn's `deferredVersionFolder`. */
  manifests: readonly SourceFile[];
  /** The Markdown files of `.yarn/changelogs`. */
  drafts: readonly SourceFile[];
  /** What stands under `changelog:` in `.yarnrc.yml`. A wrong setting throws. */
  settings?: Record<string, unknown>;
}

/** Every problem of a project's manifests and drafts, as `yarn changelog check` finds them. */
export function checkDrafts(project: Project): Problem[] {
  return check(readPending(project, parseSettings(project.settings)));
}

/** The file changes of `yarn changelog apply`. The plan is empty if any problem is an error. */
export function planChangelogs(
  project: Project,
  options: {
    /** As `YYYY-MM-DD`. */
    date: string;
    /** The changelogs that exist, and the summary file if the settings name one. */
    changelogs: readonly SourceFile[];
  },
): { plan: Plan; problems: Problem[] } {
  const settings = parseSettings(project.settings);
  const files = new Map(options.changelogs.map((file) => [file.path.toLowerCase(), file]));
  const fileAt = (path: string): SourceFile => files.get(path.toLowerCase()) ?? { path, content: '' };
  const { plan, problems } = planApply(readPending(project, settings), {
    date: options.date,
    changelogOf: (workspace) => fileAt(fileIn(workspace, 'CHANGELOG.md')),
    summary: settings.summaryFile === undefined ? undefined : fileAt(settings.summaryFile),
  });
  if (hasErrors(problems)) return { plan: { writes: [], deletes: [] }, problems };
  const writes = plan.writes.map(({ path, content }) => ({
    path,
    content: Array.isArray(content) ? Buffer.concat(content) : content,
  }));
  return { plan: { ...plan, writes }, problems };
}

/** The body of one version's entry, or `undefined` if it has none. Throws if the changelog is malformed above it. */
export function readEntry(
  changelog: SourceFile,
  options: { version: string; name?: string; settings?: Project['settings'] },
): string | undefined {
  const parsed = new Changelog(changelog, options.name ?? '', parseSettings(options.settings));
  const entry = parsed.find(options.version);
  return entry && standaloneBody(parsed, entry);
}
