import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    alias: {
      'yarn-changelog-core/internal': fileURLToPath(new URL('packages/core/sources/internal.ts', import.meta.url)),
    },
  },
  // The time limit only catches a hang: most tests start a real Yarn several times.
  test: { include: ['packages/*/tests/**/*.test.ts'], testTimeout: 600_000 },
});
