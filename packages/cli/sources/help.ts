export const COMMANDS: Record<string, string> = {
  init: 'set the project up to use the plugin',
  add: 'record a bump and its note in one step',
  create: 'write a draft for each bump that lacks one',
  check: 'check that every bump has a filled draft',
  status: 'show what would be released',
  release: 'bump the versions and write the changelogs',
  apply: 'merge the drafts into the changelogs',
  notes: "print a released version's notes",
  tag: 'tag the released versions',
  'import changesets': 'turn pending changesets into a manifest and drafts',
};

export const HELP = `Changelogs for Yarn's deferred versioning.

Usage: yarn-changelog <command> [options]

${Object.entries(COMMANDS)
  .map(([name, description]) => `  ${name.padEnd(19)}${description}`)
  .join('\n')}

  --help             print this, or after a command, its options and examples
  --version          print the version

Every command but init is "yarn changelog <command>", and works without the plugin being installed.
`;
