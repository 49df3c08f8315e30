import fs from 'node:fs';
import path from 'node:path';

const RULE = `\n\n${'-'.repeat(80)}\n\n`;

/** Our licence, then those of the libraries that went into a bundle, from esbuild's metafiles. */
export function noticesFor(cwd, metafiles) {
  const outputs = metafiles.flatMap((metafile) => Object.values(metafile.outputs));
  const inputs = outputs.flatMap((output) => Object.entries(output.inputs));
  const folders = inputs
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);

  const namesByText = new Map();
  for (const folder of [...new Set(folders)].sort().map((it) => path.resolve(cwd, it))) {
    const { name, version, license, author } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const file = fs.readdirSync(folder).find((it) => /^licen[cs]e/i.test(it));
    if (!file && !license) throw new Error(`${name} is bundled, but names no licence`);
    const text = file
      ? fs.readFileSync(path.join(folder, file), 'utf8').trim()
      : `${license} licence, as its package.json states. Author: ${author?.name ?? author ?? 'not named'}.`;
    namesByText.set(text, [...(namesByText.get(text) ?? []), `${name}@${version}`]);
  }

  const own = fs.readFileSync(path.join(cwd, 'LICENSE'), 'utf8').trim();
  const others = [...namesByText].map(([text, names]) => `${names.join('\n')}\n\n${text}`);
  return `${[`${own}\n\nThis bundle also holds the libraries below.`, ...others].join(RULE)}\n`;
}
