import { type SettingsDefinition, SettingsType } from '@yarnpkg/core';

// Yarn takes any value and any key here, and core validates them. Yarn's own errors do not say what is accepted, and
// would stop every other Yarn command too.
function setting(description: string, value: unknown = null): SettingsDefinition {
  return { description, type: SettingsType.ANY, default: value };
}

const properties: Record<string, SettingsDefinition> = {
  sections: setting('The sections of drafts and entries, in order, in place of the default ones'),
  heading: setting("An entry's heading, with {version}, {date} and {name}", '[{version}] - {date}'),
  ignoreWorkspaces: setting('Name globs of the workspaces that need no draft and get no changelog', []),
  ignorePrivate: setting('If true, private workspaces need no draft and get no changelog', false),
  rules: setting('A map from rule id to error, warning or off', {}),
  dependencyNotes: setting('If true, an entry names the workspace dependencies released with it', true),
  links: setting('If true, each note links to the pull request or commit that added its draft', false),
  summaryFile: setting('A file that gathers the notes of every workspace, with one entry a release'),
  formatCommand: setting('A command that "yarn changelog release" runs on the changelogs that it wrote'),
};

export const changelog: SettingsDefinition = {
  description: `Settings of "yarn changelog": ${Object.keys(properties).join(', ')}`,
  type: SettingsType.SHAPE,
  properties: new Proxy(properties, { get: (known, key: string) => known[key] ?? setting('Not a known setting') }),
};
