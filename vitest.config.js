import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  // Tests run on the sources, so that only the kernels have to be built first.
  resolve: {
    alias: [
      { find: /^@iffd\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@iffd\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: { include: ['{packages,apps}/*/test/**/*.test.ts'], testTimeout: 120_000, maxWorkers: '100%' },
});
