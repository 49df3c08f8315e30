// Yarn is the oracle for versions and ranges. Each project holds many independent cases, since Yarn is slow to start.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MONOREPO, Sandbox, YARNS } from './sandbox.js';

const COUNT = 120;

function generate(yarnVersion, flag) {
  const pre = yarnVersion === '4.0.2' ? [] : ['premajor', 'preminor', 'prepatch'];
  const [plain, early] = [
    ['major', 'minor', 'patch', '7.0.0'],
    [...pre, 'prerelease'],
  ];
  // With --prerelease we differ on purpose, where Yarn ships a stable version or one such as 1.0.1-0-rc.1.
  const strategies = !flag ? [...plain, ...early, '8.0.0-beta.1'] : yarnVersion === '4.18.1' ? early : plain;
  const one = fc.record({
    versions: fc.constantFrom(
      ['0.0.0'],
      ['0.3.1'],
      ['1.2.3'],
      ['1.2.3-0'],
      ['2.0.0-rc.4'],
      ['1.3.0-rc.1', '1.2.3'],
      ['1.2.4-beta.2', '1.2.3'],
    ),
    bumps: fc.array(fc.constantFrom(...strategies), { minLength: 1, maxLength: 3 }),
    field: fc.constantFrom('dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'),
    range: fc.constantFrom(
      'V',
      '^V',
      '~V',
      '>=V',
      'workspace:V',
      'workspace:^V',
      'workspace:~V',
      'workspace:*',
      'workspace:^',
      'workspace:packages/N',
    ),
  });
  const files = { 'package.json': MONOREPO['package.json'], 'yarn.lock': '' };
  for (const [index, { versions, bumps, field, range }] of fc.sample(one, { numRuns: COUNT, seed: 7 }).entries()) {
    const [name, [version, stableVersion]] = [`p${index}`, versions];
    files[`packages/${name}/package.json`] = { name, version, stableVersion };
    files[`packages/${name}-user/package.json`] = {
      name: `${name}-user`,
      version: '1.0.0',
      [field]: { [name]: range.replace('V', version).replace('N', name) },
    };
    for (const [id, strategy] of bumps.entries())
      files[`.yarn/versions/${id}.yml`] =
        `${files[`.yarn/versions/${id}.yml`] ?? 'releases:\n'}  ${name}: ${strategy}\n`;
  }
  return files;
}

const packagesOf = (repo) =>
  repo.list('packages').map((name) => JSON.parse(repo.read(`packages/${name}/package.json`)));

test.each(
  Object.keys(YARNS).flatMap((version) => [
    [version, ''],
    [version, ' --prerelease'],
  ]),
)('on Yarn %s, release%s gives the versions and ranges of version apply', async (yarnVersion, flag) => {
  const files = generate(yarnVersion, flag);
  const [ours, theirs] = [0, 1].map(() => Object.assign(new Sandbox().write(files), { yarnVersion }));
  ours.write({ '.yarnrc.yml': { changelog: { ignoreWorkspaces: ['**'] } } });
  // Yarn's own install may fail after it has written the versions, on a range that it has left behind.
  await Promise.all([ours.ok(`changelog release --no-install${flag}`), theirs.yarn(`version apply --all${flag}`)]);
  expect(
    packagesOf(theirs).filter(({ name, version }) => version !== files[`packages/${name}/package.json`].version).length,
  ).toBeGreaterThan(COUNT / 2);
  expect(packagesOf(ours)).toEqual(packagesOf(theirs));
});
