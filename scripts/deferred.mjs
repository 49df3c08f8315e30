// Yarn loads the plugin for every command, and V8 scans all the code in a file even if none of it runs. It passes over
// a string five times as fast. So what is not always needed goes into the bundle as a string, compiled on first use.
import esbuild from 'esbuild';

/** Libraries that most runs of our own commands do not need either. */
const RARELY_USED = /^(?:yaml|js-yaml|fast-glob|cross-spawn|@clack\/prompts)$/;

/** The exports hang off the prototype, because esbuild copies a module's own properties on import. */
const wrap = (text, filename) => `
  let loaded;
  function load() {
    const module = { exports: {} };
    const options = { filename: ${JSON.stringify(filename)} };
    require('vm').compileFunction(${JSON.stringify(text)}, ['module', 'exports', 'require'], options)(module, module.exports, require);
    return module.exports;
  }
  module.exports = Object.create(new Proxy({}, { get: (_, name) => (name === '__esModule' ? undefined : (loaded ??= load())[name]) }));
`;

/** Bundles a module for Node, with its rarely used libraries deferred. `options` are esbuild's. */
export async function bundle(cwd, entry, options) {
  const metafiles = [];
  const deferLibraries = {
    name: 'defer-libraries',
    setup(build) {
      build.onResolve({ filter: RARELY_USED }, ({ path, kind }) =>
        kind === 'entry-point' ? undefined : { path, namespace: 'deferred' },
      );
      build.onLoad({ filter: /./, namespace: 'deferred' }, async ({ path }) => {
        const library = await deferred(cwd, path, options);
        metafiles.push(...library.metafiles);
        return { contents: library.code };
      });
    },
  };

  const { outputFiles, metafile } = await esbuild.build({
    absWorkingDir: cwd,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    platform: 'node',
    target: 'node20',
    ...options,
    // Early Yarn 4 does not let a plugin require a name that starts with `node:`.
    supported: { 'node-colon-prefix-import': false, 'node-colon-prefix-require': false },
    plugins: [deferLibraries],
  });
  return { code: outputFiles[0].text, metafiles: [...metafiles, metafile] };
}

/** Gives CommonJS code that compiles a module's bundle when one of its exports is first read. */
export async function deferred(cwd, entry, options) {
  const { code, metafiles } = await bundle(cwd, entry, options);
  return { code: wrap(code, `yarn-changelog:${entry}`), metafiles };
}
