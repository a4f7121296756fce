import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const MOCKED = 'test/main/electron.test.ts';
const SLURM = 'test/slurm/*.test.ts';
/** Set by scripts/with-slurm.sh. */
const withCluster = Boolean(process.env.WEFT_SLURM_INSIDE);

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    expect: { poll: { timeout: 20_000 } },
    env: {
      WEFT_HOME: join(tmpdir(), 'weft-test-preferences'),
      NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/node'),
    },
    projects: [
      {
        extends: true,
        // Vite's loader reads every import through a getter, which slows the solvers' loops. Only mocks need it.
        test: {
          name: 'node',
          include: [withCluster ? SLURM : 'test/**/*.test.ts'],
          exclude: withCluster ? [] : [MOCKED, SLURM],
          experimental: { viteModuleRunner: false },
        },
      },
      { extends: true, test: { name: 'mocked', include: [MOCKED] } },
    ],
  },
});
