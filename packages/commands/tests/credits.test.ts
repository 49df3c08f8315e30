import { expect, test } from 'vitest';
import { CORE_LOG, draft, draftPath, manifest, quick, Sandbox, settings } from './sandbox.js';

const SITE = 'https://github.com/acme/acme';
const change = (id, note) => ({ ...manifest({ core: 'minor' }, id), ...draft('core', 'minor', note, id) });

function hosted(values) {
  const repo = quick(settings(values)).start('main');
  repo.git('remote', 'add', 'origin', 'https://me:secret@github.com/acme/acme.git');
  return repo;
}

test('a note links to its squash, its merge or its commit, and never from a code line', async () => {
  const repo = hosted({ links: true });
  repo.git('checkout', '-b', 'topic');
  repo.commit('Fix the crash (#999)', change('a1', '- Merged')).git('checkout', 'main');
  repo
    .commit('Squash (#2)', change('b2', 'Run:\n\n```\nrun\n```'))
    .git('merge', '--no-ff', '-m', 'Merge pull request #1 from a/topic', 'topic');
  const hash = repo.commit('direct', change('c3', '- Direct')).git('rev-parse', 'HEAD');

  const shallow = new Sandbox();
  shallow.git('clone', '--depth=1', `file://${repo.root}`, '.');
  shallow.git('remote', 'set-url', 'origin', 'git@github.com:acme/acme.git');
  expect((await shallow.ok('changelog release')).stderr).toMatch(/shallow, so the links of 3 drafts/);
  expect(shallow.read(CORE_LOG)).not.toContain('github');

  for (const setting of ['log.follow true', 'log.showRoot false', 'diff.orderFile gone', 'format.pretty oneline'])
    repo.git('config', ...setting.split(' '));
  await repo.ok('changelog release --no-install', { env: { GIT_LITERAL_PATHSPECS: '1' } });
  expect(repo.read(CORE_LOG).split('Features\n\n')[1]).toBe(
    `- Merged ([#1](${SITE}/pull/1))\n- Direct ([${hash.slice(0, 7)}](${SITE}/commit/${hash}))\n\nRun:\n\n\`\`\`\nrun\n\`\`\`\n\n([#2](${SITE}/pull/2))\n`,
  );
});

test('a note keeps its own pull request through a shared draft, a rewording, a rename and an import', async () => {
  const repo = hosted({ links: true })
    .commit('One (#1)', change('a1', '- Retry a faild request three times'))
    .commit('Two (#2)', change('a1', '- Retry a faild request three times\n- Upper'))
    .commit('Typo (#3)', change('a1', '- Retry a failed request three times\n- Upper'))
    .commit('Four (#4)', { '.changeset/a.md': '---\n"@acme/core": minor\n---\n\nImported\n' });
  repo.git('mv', draftPath('core'), '.yarn/changelogs/nicer.a1.md');
  repo.commit('Tidy (#5)', change('b2', '- Late')).write(change('b2', '- Late\n- Not committed'));
  await repo.ok('changelog import changesets');
  const { stdout } = await repo.ok('changelog status --markdown');
  expect(
    stdout
      .match(/^- .*/gm)
      .map((line) => line.replace(/(\w+).*?(#\d|$).*/, '$1$2'))
      .sort(),
  ).toEqual(['- Imported#4', '- Late#5', '- Not', '- Retry#1', '- Upper#2']);
});

test('authors are thanked through .mailmap, once in a prerelease and once in the stable entry', async () => {
  const trailers = 'Co-authored-by: Old <old@example.com>\nCo-authored-by: helper[bot] <bot@example.com>';
  const repo = hosted({ authors: true }).commit(`Work\n\n${trailers}`, change('a1', '- Add'), {
    '.mailmap': 'New <1+new@users.noreply.github.com> <old@example.com>\n',
  });
  await repo.ok('changelog release --prerelease --no-install');
  await repo.ok('changelog release --no-install');
  expect(repo.read(CORE_LOG).match(/^- .*/gm)).toEqual(Array(2).fill('- Add (thanks, Tester and @new)'));
});

test('where the remote is no address, the advice brings the links back', async () => {
  const repo = quick(settings({ links: true }))
    .start('main')
    .commit('Work (!7)', change('a1', '- Add'));
  repo.git('remote', 'add', 'origin', 'git@code.example.com:acme/acme.git');
  expect((await repo.ok('changelog status --markdown')).stderr).toMatch(/no links[^]*repositoryHost/);
  repo.write(settings({ links: true, repositoryHost: 'gitlab' }));
  expect((await repo.ok('changelog status --markdown')).stdout).toContain(
    '(https://code.example.com/acme/acme/-/merge_requests/7)',
  );
});
