// The executable reads a project itself. Yarn, through the plugin, is its slow twin.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rows, Sandbox } from '../../commands/tests/sandbox.js';
import { cli } from './executable.js';

const FOLDERS = ['a/one', 'a/two', 'a/.dot', 'a/one/in/x', 'a/node_modules/y', 'b/deep/er', 'b/é ü', 'c'];
const layouts = fc.record({
  patterns: fc.shuffledSubarray(['a/*', 'c', './b/*', 'b/**', '!a/two', 'a/{one,.dot}', '*/one/', 'gone/*'], {
    minLength: 2,
    maxLength: 4,
  }),
  asObject: fc.boolean(),
  nested: fc.constantFrom(undefined, ['in/*'], ['../../c']),
  nameless: fc.constantFrom(...FOLDERS),
  versions: fc.constantFrom('home', 'parent', 'project', 'variable', 'environment'),
  parent: fc.constantFrom(
    {},
    { changelog: { fixed: [['w0']], rules: { 'stranded-dependent': 'off' } } },
    { enableTransparentWorkspaces: false },
  ),
  own: fc.constantFrom(
    {},
    { changelog: { dependents: '${POLICY:-always}', fixed: [['root']] } },
    { changelog: { onConflict: 'reset', value: { ignoreWorkspaces: ['**'] } } },
  ),
});

test.each(fc.sample(layouts, { numRuns: 14, seed: 3 }))(
  'the hosts see the same project in layout %#',
  async ({ patterns, asObject, nested, nameless, versions, parent, own }) => {
    const top = new Sandbox();
    const folder = { home: '../up/repo/bumps', parent: 'repo/bumps', project: 'bumps', variable: '${BUMPS}' }[versions];
    const at = (...places) => (places.includes(versions) ? { deferredVersionFolder: folder } : {});
    const env = {
      HOME: top.path('home'),
      USERPROFILE: top.path('home'),
      BUMPS: 'bumps',
      YARN_DEFERRED_VERSION_FOLDER: versions === 'environment' ? 'bumps' : undefined,
    };
    top.write({
      'home/.yarnrc.yml': { ...at('home'), changelog: { ignoreWorkspaces: ['**'] } },
      'up/.yarnrc.yml': { ...parent, ...at('parent') },
    });

    const workspaces = ['first', ...patterns];
    const repo = new Sandbox(top.path('up/repo')).write(
      {
        '.yarnrc.yml': { ...own, ...at('project', 'variable') },
        'yarn.lock': '',
        'first/package.json': { name: 'w0', version: '1.0.0' },
        'bumps/a.yml': 'releases:\n  w0: major\n',
      },
      {
        'package.json': {
          name: 'root',
          version: '1.0.0',
          workspaces: asObject ? { packages: workspaces } : workspaces,
        },
      },
      ...FOLDERS.map((cwd, index) => ({
        [`${cwd}/package.json`]: {
          name: cwd === nameless ? undefined : `w${index + 1}`,
          version: '1.0.0',
          dependencies: { w0: '^1.0.0' },
          workspaces: cwd === 'a/one' ? nested : undefined,
        },
      })),
    );
    const names = rows((await repo.ok('workspaces list --json', { env })).stdout).map(({ location }) => location);
    const [plugin, executable] = await Promise.all([
      repo.ok('changelog release --dry-run --snapshot --json', { env }),
      cli(repo, 'release --dry-run --snapshot --json', { env }),
    ]);
    const timeless = ({ output }) => output.replace(/\d{14}/g, '');
    expect(timeless(executable)).toBe(timeless(plugin));
    if (parent.enableTransparentWorkspaces !== false)
      expect(
        rows(plugin.stdout)
          .map(({ cwd }) => cwd)
          .sort(),
      ).toEqual(names.filter((it) => it !== '.').sort());
    expect(await cli(repo, 'status', { env })).toEqual(await repo.yarn('changelog status', { env }));
  },
);
