import { inlineText, oneLine, unescape } from '../markdown/escape.js';

/** What a heading says, if it is a release's or that of the changes still unreleased. */
export interface ReleaseHeading {
  /** Absent where a heading has only a date, or only says "Unreleased". */
  version: string | undefined;
  unreleased: boolean;
  /** How sure we are that it is not a write-up's heading that starts with a version. */
  form: 'wordy' | 'bare' | 'dated';
}

const DATE = String.raw`\d{4}-\d\d-\d\d`;
const SUFFIX = String.raw`(?:-(?!${DATE})[\da-z-]+(?:\.[\da-z-]+)*)?(?:\+[\da-z.-]+)?`;
const VERSION = String.raw`\d+\.\d+\.\d+${SUFFIX}`;
const SHORT_VERSION = String.raw`\d+\.\d+(?:\.\d+${SUFFIX})?(?!\.?\w)`;
const NAME = String.raw`(?:@?[\w.-]+/)?[\w.-]+`;
const LEAD = String.raw`(?:(?:version|release|released|ver|rel)\W+|${NAME}(?:@|-(?=v\d)|:? (?=v\d))|@[\w.-]+/[\w.-]+\W+)`;
const STANDARD = new RegExp(String.raw`^(?:${DATE}\W+)?${LEAD}?v? ?(${SHORT_VERSION})(.*)`, 'i');
const DATED = new RegExp(DATE);
const ANY_VERSION = new RegExp(String.raw`(?<![\d.])${VERSION}`, 'i');
const WRITTEN_DATE =
  /^(?:\d\d?(?:st|nd|rd|th)? )?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? (?:\d\d?(?:st|nd|rd|th)?,? )?\d{4}\W*$/i;
const FILE_TITLE = /change ?log|history|release notes/i;
const ABOUT_A_VERSION =
  /\b(?:from|to|in|since|for|of|with|before|after|until|migrat\w*|upgrad\w*|semver|versioning)\b/i;
const UNRELEASED = /\b(?:unreleased|upcoming)\b|^(?:next(?: release| version)?|vnext|head)\W*$/i;

export function formatHeading(template: string, fields: Record<'name' | 'version' | 'date', string>): string {
  return template.replace(/\{(name|version|date)\}/g, (_, key: keyof typeof fields) =>
    key === 'name' ? inlineText(fields.name) : fields[key],
  );
}

function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

const templatePatterns = new Map<string, RegExp>();

function templatePattern(template: string): RegExp {
  const fields: Record<string, string> = { '{version}': `(${VERSION})`, '{date}': DATE, '{name}': String.raw`\S+?` };
  let pattern = templatePatterns.get(template);
  if (!pattern) {
    const parts = unescape(oneLine(template)).split(/(\{\w+\})/);
    pattern = new RegExp(`^${parts.map((part) => fields[part] ?? escapePattern(part)).join('')}$`, 'i');
    templatePatterns.set(template, pattern);
  }
  return pattern;
}

/** Reads the headings that `template` writes, and those of other tools and of people. */
export function readHeading(source: string, depth: number, name: string, template: string): ReleaseHeading | undefined {
  const written = unescape(source.slice(0, 1000));
  const own = templatePattern(template).exec(written)?.[1];
  const linked = written.includes('](');
  if (own) return { version: own, unreleased: false, form: linked || DATED.test(written) ? 'dated' : 'bare' };

  const text = written
    .replace(/\]\([^)]*\)|\]\[[^\]]*\]|<[^>]*>|[[\]`*]/g, '')
    .replace(/^(?::\w+:|[^\p{L}\p{N}@])+/u, '')
    .replace(
      new RegExp(`^(?:${escapePattern(name)}|${escapePattern(name.replace(/.*\//, ''))})\\W+(?=v?\\d)`, 'i'),
      '',
    );
  const unreleased = UNRELEASED.test(text);
  const dated = DATED.test(text);

  const [, version, rest = ''] = STANDARD.exec(text) ?? [];
  const isWordy = /\p{L}/u.test(rest);
  const isShort = /^\d+\.\d+$/.test(version ?? '');
  if (!dated && depth === 1 && FILE_TITLE.test(text)) return undefined;
  // "2.0 migration guide" is no release, but "2.0 (May 2020)" is.
  if (version && !(isShort && isWordy && !unreleased && !/\d{4}/.test(rest))) {
    const form = isWordy ? 'wordy' : dated || linked ? 'dated' : 'bare';
    return { version: isShort ? `${version}.0` : version, unreleased, form };
  }

  // A heading that the settings once asked for, such as "Shipped 1.0.0", is still a release's.
  const within = dated || (depth === 2 && !ABOUT_A_VERSION.test(text)) ? ANY_VERSION.exec(text)?.[0] : undefined;
  if (within || unreleased || text.search(DATED) === 0 || WRITTEN_DATE.test(text)) {
    return { version: within, unreleased, form: 'wordy' };
  }
  return undefined;
}
