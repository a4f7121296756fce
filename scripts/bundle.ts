// Bundles everything that runs on Node into one flat folder, where each entry point finds the others by name.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';
import manifest from '../package.json' with { type: 'json' };

const cwd = resolve(import.meta.dirname, '..');
const dir = resolve(cwd, 'dist');

rmSync(dir, { recursive: true, force: true });
await build({
  cwd,
  platform: 'node',
  external: ['electron', ...Object.keys(manifest.dependencies)],
  input: {
    cli: 'main/cli.ts',
    index: 'app/script/index.ts',
    electron: 'main/electron.ts',
    'job-process': 'app/jobs/job-process.ts',
    'job-thread': 'app/jobs/job-thread.ts',
    'report-thread': 'app/reports/report-thread.ts',
    'kernel-thread': 'solvers/parallel/kernel-thread.ts',
  },
  output: { dir, format: 'esm' },
});
// A sandboxed preload script must be CommonJS.
await build({
  cwd,
  external: ['electron'],
  input: 'main/preload.ts',
  output: { file: resolve(dir, 'preload.cjs'), format: 'cjs' },
});
copyFileSync(resolve(cwd, 'app/script/api.d.ts'), resolve(dir, 'index.d.ts'));
// Marks the folder as modules also where it is unpacked apart from the package's manifest.
writeFileSync(resolve(dir, 'package.json'), '{ "type": "module" }\n');
