import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const MOCKED = 'test/main/electron.test.ts';
const WINDOW = 'test/e2e/*.test.ts';
const SLURM = 'test/slurm/*.test.ts';

/** Vite's loader reads every import through a getter, which slows the solvers' loops. Only mocks need it. */
const native = (name: string, settings: object) => ({
  extends: true as const,
  test: { name, experimental: { viteModuleRunner: false }, ...settings },
});

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    expect: { poll: { timeout: 20_000 } },
    env: {
      WEFT_HOME: join(tmpdir(), 'weft-test-preferences'),
      WEFT_BUILT: process.env.npm_lifecycle_event?.startsWith('test') ? '1' : '',
      NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/node'),
    },
    // scripts/with-slurm.sh sets this.
    projects: process.env.WEFT_SLURM_INSIDE
      ? [native('slurm', { include: [SLURM] })]
      : [
          // Loading the catalog anew for each file would take longer than most of their tests.
          native('node', {
            include: ['test/**/*.test.ts'],
            exclude: [MOCKED, WINDOW, SLURM],
            isolate: false,
          }),
          native('window', { include: [WINDOW] }),
          { extends: true, test: { name: 'mocked', include: [MOCKED] } },
        ],
  },
});
