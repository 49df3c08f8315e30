import { RULES, type Severity } from '../problem/catalog.js';
import { didYouMean } from '../text/nearest.js';
import type { Section } from './default-sections.js';
import { namesOf, Sections, wordsOf } from './sections.js';

export interface Settings {
  sections: Sections;
  heading: string;
  ignoreWorkspaces: string[];
  ignorePrivate: boolean;
  rules: Map<string, Severity | 'off'>;
  dependencyNotes: boolean;
  links: boolean;
  summaryFile: string | undefined;
  formatCommand: string | undefined;
}

export class SettingError extends Error {
  /** `path` is the keys below `changelog`, such as `['sections', 0, 'title']`. */
  constructor(
    readonly path: Path,
    found: string,
    readonly accepted: string,
  ) {
    const name = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
    super(`The setting changelog${name} ${found}`);
  }
}

type Path = readonly (string | number)[];

const DEFAULT_HEADING = '[{version}] - {date}';

function wrong(path: Path, value: unknown, accepted: string): never {
  const found = value === undefined || value === null ? 'has no value.' : `cannot be ${JSON.stringify(value)}.`;
  throw new SettingError(path, found, accepted);
}

function map(path: Path, value: unknown, keys: readonly string[]): Record<string, unknown> {
  const accepted = `the keys ${keys.join(', ')}`;
  if (typeof value !== 'object' || value === null || Array.isArray(value)) wrong(path, value, `a map with ${accepted}`);
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown === undefined) return value as Record<string, unknown>;
  throw new SettingError([...path, unknown], `does not exist.${didYouMean(unknown, keys)}`, accepted);
}

/** Yarn hands over every scalar as text. */
function flag(path: Path, value: unknown): boolean {
  if (value === true || value === 'true') return true;
  return value === false || value === 'false' ? false : wrong(path, value, 'true or false');
}

function line(path: Path, value: unknown, accepted: string): string {
  const text = typeof value === 'string' ? value.trim() : '';
  return text === '' || /\p{Cc}/u.test(text) ? wrong(path, value, accepted) : text;
}

function lines(path: Path, value: unknown, accepted: string): string[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  return items.map((item, index) => line(Array.isArray(value) ? [...path, index] : path, item, accepted));
}

function section(path: Path, value: unknown): Section {
  const { title, aliases, hint, breaking } = map(path, value, ['title', 'aliases', 'hint', 'breaking']);
  const text = (key: string, found: unknown): string => {
    const accepted = 'one line of text, without comment markers';
    const result = line([...path, key], found, accepted);
    return /<!--|-->/.test(result) ? wrong([...path, key], found, accepted) : result;
  };
  return {
    title: text('title', title),
    aliases: lines([...path, 'aliases'], aliases ?? [], 'a list of names'),
    hint: hint === undefined || hint === null || hint === '' ? undefined : text('hint', hint),
    breaking: flag([...path, 'breaking'], breaking ?? false),
  };
}

function sections(value: unknown): Sections {
  if (value === undefined || value === null) return new Sections();
  if (!Array.isArray(value) || value.length === 0) wrong(['sections'], value, 'a list of sections, each with a title');
  const all = value.map((item, index) => section(['sections', index], item));
  for (const [index, { title, aliases }] of all.entries()) {
    const taken = all.slice(0, index).flatMap(namesOf);
    const name = [title, ...aliases].find((it) => taken.includes(wordsOf(it)));
    if (name === undefined) continue;
    throw new SettingError(['sections', index], `repeats the name "${name}".`, 'each title and alias in one section');
  }
  return new Sections(all);
}

function heading(value: unknown): string {
  const accepted = `one line in quotes, with {version} and optionally {date} and {name}, such as "${DEFAULT_HEADING}"`;
  const text = line(['heading'], value, accepted);
  const valid = text.includes('{version}') && !/\{(?!(?:version|date|name)\})\w*\}|<!--|^#|\s#+$/.test(text);
  return valid ? text : wrong(['heading'], value, accepted);
}

function rules(value: unknown): Settings['rules'] {
  const given = map(['rules'], value, Object.keys(RULES));
  const result: Settings['rules'] = new Map();
  for (const [id, { guard, severity }] of Object.entries(RULES)) {
    if (!(id in given)) continue;
    const levels = guard ? [...new Set(['error', severity] as const)] : (['error', 'warning', 'off'] as const);
    const accepted = `${levels.join(' or ')}${guard ? ', because this rule guards against lost text' : ''}`;
    result.set(id, levels.find((level) => level === given[id]) ?? wrong(['rules', id], given[id], accepted));
  }
  return result;
}

const KEYS: readonly (keyof Settings)[] = [
  'sections',
  'heading',
  'ignoreWorkspaces',
  'ignorePrivate',
  'rules',
  'dependencyNotes',
  'links',
  'summaryFile',
  'formatCommand',
];

/** Validates what stands under `changelog:`, and fills in the defaults. */
export function parseSettings(value: unknown = {}): Settings {
  const given = map([], value, KEYS);
  const optional = (key: keyof Settings, accepted: string): string | undefined =>
    (given[key] ?? '') === '' ? undefined : line([key], given[key], accepted);

  const inProject = 'the path of a Markdown file inside the project, such as RELEASES.md';
  const summaryFile = optional('summaryFile', inProject)?.replaceAll('\\', '/').replace(/^\.\//, '');
  if (summaryFile && (/^\/|^[a-z]:|(?:^|\/)\.\.\//i.test(summaryFile) || !/\.(?:mdx?|markdown)$/i.test(summaryFile))) {
    wrong(['summaryFile'], given.summaryFile, inProject);
  }

  return {
    sections: sections(given.sections),
    heading: heading(given.heading ?? DEFAULT_HEADING),
    ignoreWorkspaces: lines(['ignoreWorkspaces'], given.ignoreWorkspaces ?? [], 'a list of name globs'),
    ignorePrivate: flag(['ignorePrivate'], given.ignorePrivate ?? false),
    rules: rules(given.rules ?? {}),
    dependencyNotes: flag(['dependencyNotes'], given.dependencyNotes ?? true),
    links: flag(['links'], given.links ?? false),
    summaryFile,
    formatCommand: optional('formatCommand', 'a shell command, such as "prettier --write"'),
  };
}
