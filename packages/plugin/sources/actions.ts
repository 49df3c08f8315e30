// What the commands do. They import it as `#actions`, which the build turns into code that is only compiled on use.
export { add } from './authoring/add.js';
export { create } from './authoring/create.js';
export { importChangesets } from './changesets/import.js';
export { runCheck } from './gate/check.js';
export { withSession } from './project/session.js';
export { apply } from './release/apply.js';
export { notes } from './release/notes.js';
export { release } from './release/release.js';
export { status } from './release/status.js';
export { tag } from './release/tag.js';
