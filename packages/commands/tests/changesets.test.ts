import write from '@changesets/write';
import { expect, test } from 'vitest';
import { needs, project, workspace } from './sandbox.js';

const CONFIG = {
  '.changeset/README.md': '# Changesets\n',
  '.changeset/config.json': { baseBranch: 'main', fixed: [['a', 'b']], linked: [] },
};
const changeset = (repo, summary, types) =>
  write(
    { summary, releases: Object.entries(types).map(([name, type]) => ({ name: `@acme/${name}`, type })) },
    repo.root,
    { prettier: false },
  );

test('changesets become one manifest and its drafts, with their summaries whole', async () => {
  const repo = project(CONFIG, workspace('app', needs('core'))).start();
  await changeset(repo, 'Drop callbacks\n\n## Upgrading\n\n```js\n---\nawait run();\n```', {
    core: 'major',
    ui: 'patch',
  });
  await changeset(repo, 'Add retries', { core: 'minor' });
  await changeset(repo, '', {});
  const homeless = await changeset(repo, 'Words for nobody', {});

  const before = repo.files();
  await repo.ok('changelog import changesets --dry-run');
  expect(repo.files()).toEqual(before);

  const { stdout, stderr } = await repo.ok('changelog import changesets');
  expect(stdout).toMatch(/@acme\/app \(depends on[^]*not carried over:\n {2}fixed: no equivalent.*\n$/);
  expect(stderr).toContain(`${homeless}.md is kept`);
  expect(repo.list('.changeset')).toEqual(['README.md', 'config.json', `${homeless}.md`].sort());
  expect(repo.read(`.yarn/versions/${repo.list('.yarn/versions')}`)).toBe(
    'releases:\n  "@acme/core": major\n  "@acme/ui": patch\n',
  );

  await repo.ok('changelog release');
  expect((await repo.ok('changelog notes @acme/core')).stdout).toBe(
    '### 💥 Breaking Changes\n\n- Drop callbacks\n\n  #### Upgrading\n\n  ```js\n  ---\n  await run();\n  ```\n\n### ✨ Features\n\n- Add retries\n',
  );
});

test.each([
  [
    { '.changeset/b.md': '---\n"@acme/core": patch\n"@acme/old": patch\n---\n\nA\n' },
    /b\.md:3:1[^]*"@acme\/old" is not a workspace/,
  ],
  [{ '.changeset/b.md': '---\n"@acme/core": mjor\n---\n\nA\n' }, /b\.md:2:15[^]*Did you mean "major"/],
  [{ '.changeset/b.md': '---\n"@acme/core": patch\n---\n\nA\n\n<!-- later\n' }, /b\.md:7:1[^]*unclosed/],
  [{ '.changeset/b.md': 'A\n' }, /b\.md:1:1[^]*no front matter/],
  [{ '.changeset/pre.json': { mode: 'pre', tag: 'next' } }, /prerelease mode/],
])('%j stops the import', async (files, cause) => {
  const repo = project(CONFIG, files);
  await changeset(repo, 'Add retries', { core: 'minor' });
  await repo.fails('changelog import changesets', cause);
});
