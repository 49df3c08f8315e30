import fs from 'node:fs';
import path from 'node:path';
import { type Document, isMap, isScalar, isSeq, parseDocument, YAMLMap, YAMLSeq } from 'yaml';
import { Failure } from '../failure.js';
import { BUNDLE, readIfPresent } from '../files.js';
import { type Change, withLineEndsOf } from './change.js';

/** Where `yarn plugin import` would put it. */
export const PLUGIN_PATH = '.yarn/plugins/@yarnpkg/plugin-changelog.cjs';
const PLUGIN_NAME = /name["']?:\s*["'`]@yarnpkg\/plugin-changelog["'`]/;
/** In the licence that every bundle of ours carries. */
const OUR_MARK = 'The yarn-changelog contributors';

function open(text: string): Document {
  // With the failsafe schema, as in Yarn, every value stays the text that it was.
  const document: Document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false });
  const [error] = document.errors;
  if (error) {
    const message = `.yarnrc.yml:${error.linePos?.[0].line ?? 1} is not valid YAML: ${error.message.split('\n')[0]}`;
    throw new Failure(message, 'Correct it, then run the command again.');
  }
  if (!document.contents || (isScalar(document.contents) && !document.contents.value))
    document.contents = new YAMLMap();
  if (!isMap(document.contents)) throw new Failure('.yarnrc.yml:1 is not a map of settings.', 'Correct it.');
  if (document.contents.items.length === 0) document.contents.flow = false;
  return document;
}

/** A key's map or list, which takes the place of a missing or empty value. */
function collection<T>(document: Document, key: string, is: (node: unknown) => node is T, empty: T): T {
  const value = document.get(key);
  if (is(value)) return value;
  if (value !== undefined && value !== '' && value !== 'null' && value !== '~') {
    throw new Failure(`"${key}" in .yarnrc.yml is not a ${isSeq(empty) ? 'list' : 'map'}.`, 'Correct or remove it.');
  }
  document.set(key, empty);
  return empty;
}

/** Leaves one entry for a plugin of our name, and gives the files of the others. */
function register(document: Document, root: string, reasons: string[]): string[] {
  const plugins = collection(document, 'plugins', isSeq, new YAMLSeq());
  const fileOf = (item: unknown): string => {
    const value = isMap(item) ? item.get('path') : isScalar(item) ? item.value : undefined;
    return path.resolve(root, typeof value === 'string' ? value : '.');
  };
  const isNamesake = (file: string): boolean =>
    fs.statSync(file, { throwIfNoEntry: false })?.isFile()
      ? PLUGIN_NAME.test(fs.readFileSync(file, 'utf8'))
      : /^(?:yarn-)?plugin-changelog\./.test(path.basename(file));

  const target = path.join(root, PLUGIN_PATH);
  const namesakes = plugins.items.filter((item) => fileOf(item) === target || isNamesake(fileOf(item)));
  const files = namesakes.map(fileOf);
  const [first, ...others] = namesakes;
  // A `spec` would let Yarn fetch the other plugin again.
  const hasSource = isMap(first) && (first.has('spec') || first.has('checksum'));
  if (files[0] === target && !hasSource && others.length === 0) return [];

  plugins.items = plugins.items.filter((item) => !others.includes(item));
  if (isMap(first)) {
    first.set('path', PLUGIN_PATH);
    for (const key of ['spec', 'checksum']) first.delete(key);
  } else if (isScalar(first)) first.value = PLUGIN_PATH;
  else plugins.add(document.createNode({ path: PLUGIN_PATH }));
  reasons.push(first ? 'register this plugin in place of the one of the same name' : 'register the plugin');
  return files.filter((file) => file !== target);
}

function planBundle(root: string, replaced: readonly string[]): Change[] {
  const file = path.join(root, PLUGIN_PATH);
  const [content, present] = [fs.readFileSync(BUNDLE, 'utf8'), readIfPresent(file)];
  const theirs = [file, ...replaced].map(readIfPresent).some((text) => text !== undefined && !text.includes(OUR_MARK));
  let reason = present === undefined ? 'add the plugin' : 'upgrade the plugin';
  if (theirs) reason = "replace the plugin of the same name (FuryStack's, as a rule); your drafts stay valid";

  const isCopy = (old: string): boolean => old.startsWith(path.join(root, '.yarn/plugins/')) && fs.existsSync(old);
  return [
    ...(content === present ? [] : [{ file, content, reasons: [reason] }]),
    ...replaced.filter(isCopy).map((old) => ({ file: old, content: null, reasons: ['remove the replaced plugin'] })),
  ];
}

/** The bundle and `.yarnrc.yml`, in an order that never registers a file that is not there. */
export function planPlugin(root: string, wanted: { hasPrettier: boolean; branch: string | undefined }): Change[] {
  const file = path.join(root, '.yarnrc.yml');
  const text = readIfPresent(file);
  const document = open(text ?? '');
  const reasons: string[] = [];
  const replaced = register(document, root, reasons);

  if (wanted.hasPrettier && !document.hasIn(['changelog', 'formatCommand'])) {
    collection(document, 'changelog', isMap, new YAMLMap()).set('formatCommand', 'prettier --write');
    reasons.push('set changelog.formatCommand to "prettier --write"');
  }
  const { branch } = wanted;
  if (branch && branch !== 'main' && branch !== 'master' && !document.has('changesetBaseRefs')) {
    document.set('changesetBaseRefs', document.createNode([branch, `origin/${branch}`, `upstream/${branch}`]));
    reasons.push(`set changesetBaseRefs to the default branch, ${branch}`);
  }

  const indent = /^( +)\S/m.exec(text ?? '')?.[1]?.length ?? 2;
  const printed = document.toString({ lineWidth: 0, indent: Math.max(indent, 2), flowCollectionPadding: false });
  const yarnrc = reasons.length > 0 ? [{ file, content: withLineEndsOf(text, printed), reasons }] : [];
  return [...planBundle(root, replaced), ...yarnrc];
}

/** The folder of the manifests, relative to the project. */
export function manifestFolder(root: string): string {
  const value = open(readIfPresent(path.join(root, '.yarnrc.yml')) ?? '').get('deferredVersionFolder');
  return typeof value === 'string'
    ? path.relative(root, path.resolve(root, value)).replaceAll(path.sep, '/')
    : '.yarn/versions';
}
