import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { expect } from 'vitest';
import { checkDrafts, planChangelogs } from '../sources/index.js';

export const LOG = 'packages/core/CHANGELOG.md';
export const DATE = '2030-01-02';

export const draftPath = (id = 'a1', name = 'core') => `.yarn/changelogs/@acme-${name}.${id}.md`;
export const draftText = (body, type = 'minor', name = 'core') =>
  `<!-- version-type: ${type} -->\n# @acme/${name}\n\n${body}`;
export const features = (text) => `## Features\n\n${text}\n`;
export const filesOf = (files) => Object.entries(files).map(([path, content]) => ({ path, content }));

/** `files` maps paths to contents; core is at `version` and ui at 1.0.0. */
export function project(files, { version = '1.1.0', settings, workspaces } = {}) {
  const under = (folder) => filesOf(files).filter(({ path }) => path.startsWith(folder));
  return {
    workspaces: workspaces ?? [
      { name: '@acme/core', cwd: 'packages/core', version },
      { name: '@acme/ui', cwd: 'packages/ui', version: '1.0.0', dependencies: ['@acme/core'] },
    ],
    manifests: under('.yarn/versions'),
    drafts: under('.yarn/changelogs'),
    settings,
  };
}

export const problemsOf = (files, options) => checkDrafts(project(files, options));
export const planOf = (files, options) =>
  planChangelogs(project(files, options), { date: DATE, changelogs: filesOf(files) });

/** The files after an apply that must succeed. */
export function applied(files, options) {
  const { plan, problems } = planOf(files, options);
  expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  const after = { ...files };
  for (const { path, content } of plan.writes) after[path] = Buffer.from(content);
  return Object.fromEntries(Object.entries(after).filter(([path]) => !plan.deletes.includes(path)));
}

export const draftsOf = (...bodies) =>
  Object.fromEntries(bodies.map((body, index) => [draftPath(`a${index + 1}`), draftText(body)]));

/** The body of the entry that some drafts make in a new changelog. */
export function merged(...bodies) {
  return String(applied(draftsOf(...bodies))[LOG]).replace(`# Changelog\n\n## [1.1.0] - ${DATE}\n\n`, '');
}

/** As GitHub renders it, but for comments, which show nothing. */
export function html(markdown) {
  const options = {
    allowDangerousHtml: true,
    allowDangerousProtocol: true,
    extensions: [gfm()],
    htmlExtensions: [gfmHtml()],
  };
  return micromark(markdown, options).replace(/\n?<!-- -->/g, '');
}
