// What the plugin uses beyond the public API. It is bundled from source, and is not in the package's exports.
export { standaloneBody } from './changelog/body.js';
export { Changelog } from './changelog/changelog.js';
export { type Changeset, parseChangeset } from './changeset/changeset.js';
export { isFixup, notesOfCommit } from './commit/conventional.js';
export { asNote } from './draft/edit.js';
export { DRAFT_FOLDER, isDraftName } from './draft/name.js';
export { refuseNote } from './draft/refuse.js';
export { combineNotes, type ReleaseNotes } from './entry/combine.js';
export type { Link } from './entry/link.js';
export { FOLLOWER_NOTE } from './entry/stock.js';
export { LIMITS } from './limits.js';
export { type Manifest, manifestId } from './manifest/manifest.js';
export { BUMP_TYPES, type BumpType, highestType, isPrerelease, typeOfStrategy } from './manifest/strategy.js';
export { inlineCode, inlineText } from './markdown/escape.js';
export { type Applied, type ApplyOptions, planApply } from './plan/apply.js';
export { type DraftRequest, isUnwritten, type NewNote, planDrafts } from './plan/drafts.js';
export { joinPlans, type Plan } from './plan/plan.js';
export { collecting, hasErrors, type Problem, problem, ProblemError, quote } from './problem/problem.js';
export {
  type Bump,
  type Draft,
  hasVersion,
  lacksVersion,
  notAWorkspace,
  type Pending,
  readPending,
} from './project/pending.js';
export { fileIn, type Workspace } from './project/workspace.js';
export type { RuleId } from './rules/catalog.js';
export { check, settle } from './rules/check.js';
export type { Section } from './section/defaults.js';
export { Sections } from './section/sections.js';
export { parseSettings, SettingError, type Settings } from './settings/settings.js';
export { didYouMean } from './text/nearest.js';
export { compareText, groupBy } from './text/order.js';
export { START } from './text/position.js';
export type { SourceFile } from './text/read.js';
