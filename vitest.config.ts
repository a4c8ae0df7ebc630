import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{external,reference}/**'],
          ...shared(60_000),
        },
      },
      { test: { name: 'external', include: ['test/external/**/*.test.ts'], ...shared(600_000) } },
      {
        test: {
          name: 'reference',
          include: ['test/reference/**/*.test.ts'],
          setupFiles: 'test/reference/setup.ts',
          ...shared(600_000),
        },
      },
    ],
  },
});

function shared(timeout) {
  // No test changes global state, so files can share their imported modules.
  return { testTimeout: timeout, hookTimeout: timeout, isolate: false, server: { deps: { external: [/\/dist\//] } } };
}
