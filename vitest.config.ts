import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // By default a core is left free, which on two cores halves the speed.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'node', include: ['test/**/*.test.ts'], exclude: ['test/{browser,slurm}/**'] } },
      { extends: true, test: { name: 'browser', include: ['test/browser/*.test.ts'] } },
      { extends: true, test: { name: 'slurm', include: ['test/slurm/*.test.ts'] } },
    ],
  },
});
