import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { oneWayImports } from './scripts/one-way-imports.mjs';

const globals = ['Buffer', 'URL', 'console', 'performance', 'process', 'require', 'module', '__dirname'];

/** What is in each package's sources, from the ground up. */
const FLOORS = {
  core: [
    ...['text', 'markdown'],
    ...['problem', 'settings'],
    ...['manifest', 'package', 'yarnrc', 'draft', 'changeset', 'commit', 'entry', 'changelog'],
    ...['project', 'rules', 'authoring', 'release', 'publish', 'index.ts'],
  ],
};

export default defineConfig(
  { ignores: ['**/dist', '**/bundles'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: Object.fromEntries(globals.map((name) => [name, 'readonly'])) },
    rules: { 'no-control-regex': 'off' },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['packages/*/sources/**'],
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    plugins: { local: { rules: { 'one-way-imports': oneWayImports } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-argument': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  ...Object.entries(FLOORS).map(([name, floors]) => ({
    files: [`packages/${name}/sources/**`],
    rules: { 'local/one-way-imports': ['error', floors] },
  })),
  {
    // Core is text in, data out: no disk, git, clock, process or Yarn.
    files: ['packages/core/sources/**'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'Date', 'performance', 'console', 'fetch', 'require', 'setTimeout'],
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex:
                '^(?!\\.|(node:buffer|unified|remark-parse|mdast|mdast-.*|micromark-.*|yaml|semver|fastest-levenshtein)$)',
              message: 'Core may only import its parsers.',
            },
          ],
        },
      ],
    },
  },
  {
    // Yarn loads these for every command, so they may import only what Yarn has loaded already.
    files: ['packages/plugin/sources/commands/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(?!(\\.\\.?/base\\.js|@yarnpkg/cli|clipanion|typanion)$)',
              allowTypeImports: true,
              message: 'Export it from actions.ts, which is loaded on use.',
            },
          ],
        },
      ],
    },
  },
);
