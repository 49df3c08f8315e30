// Yarn loads this for every command, so it only registers things. The work is in actions.ts.
import type { Plugin } from '@yarnpkg/core';
import { AddCommand } from './commands/add.js';
import { ApplyCommand } from './commands/apply.js';
import { CheckCommand } from './commands/check.js';
import { CreateCommand } from './commands/create.js';
import { ImportChangesetsCommand } from './commands/import/changesets.js';
import { NotesCommand } from './commands/notes.js';
import { OverviewCommand } from './commands/overview.js';
import { ReleaseCommand } from './commands/release.js';
import { StatusCommand } from './commands/status.js';
import { TagCommand } from './commands/tag.js';
import { changelog } from './configuration.js';

const plugin: Plugin = {
  configuration: { changelog } as Plugin['configuration'],
  commands: [
    AddCommand,
    ApplyCommand,
    CheckCommand,
    CreateCommand,
    ImportChangesetsCommand,
    NotesCommand,
    OverviewCommand,
    ReleaseCommand,
    StatusCommand,
    TagCommand,
  ],
};

export default plugin;
