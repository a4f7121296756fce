// Installs Weft outside the checkout, from a tarball and from a git URL, and runs an example with each.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../app/installation.ts';

// A user has neither this checkout's Node on the path nor npm's settings for a script.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cafile))/.test(name)),
);
env.PATH = env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);
const run = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

const scratch = mkdtempSync(join(tmpdir(), 'weft-install-'));
try {
  const tarball = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch)
    .trim()
    .split('\n')
    .at(-1);
  const sources = { tarball: join(scratch, tarball), git: `git+${pathToFileURL(ROOT)}` };
  for (const [name, source] of Object.entries(sources)) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{}');
    run(folder, 'npm', 'install', source);
    const example = 'node_modules/weft/examples/carbon-ply-section.yaml';
    const { results } = JSON.parse(
      run(folder, 'node_modules/.bin/weft', 'run', example, '--json', '--project', 'p.weft'),
    );
    assert.equal(results.stiffness.length, 6);
    assert.ok(existsSync(join(folder, 'p.weft')));
    const script = `import { listRuns, loadModel, run } from 'weft';
      await run(loadModel('${example}'), { project: 'p.weft' });
      console.log(listRuns('p.weft').length);`;
    writeFileSync(join(folder, 'script.mjs'), script);
    assert.equal(run(folder, process.execPath, 'script.mjs'), '2\n');
    console.log(`Installed from ${name}: weft run and a script work.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
