import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from '../../app/installation.ts';
import { seededRandom } from '../../solvers/random.ts';

export const WEFT = join(ROOT, 'bin', 'weft.js');
export const SEEDED = { seed: 20, numRuns: 200 };

/** Asks for thousands of mutations of each sample, and 200 kills. */
export const LONG = Boolean(process.env.WEFT_LONG);

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'weft-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function weft(...words) {
  return spawnSync(process.execPath, [WEFT, ...words], { encoding: 'utf8', maxBuffer: 1e8 });
}

export function speckles(count, phases, seed = 1) {
  const random = seededRandom(seed);
  return Uint8Array.from({ length: count }, () => Math.floor(phases * random()));
}

export function modelText(size = [6, 5, 4], analysis = '') {
  return `weft: 1
units: mm
materials:
  epoxy: { E: 3.5 GPa, nu: 0.35, alpha: 60e-6, conductivity: 0.2 W/(m K), permeability: 1 }
  glass: { E: 72 GPa, nu: 0.22, alpha: 5e-6, conductivity: 1.1 W/(m K), permeability: 30 }
geometry: { type: image, file: cell.raw, raw: { size: [${size.join(', ')}] }, spacing: [2 um, 3 um, 4 um] }
regions: { 0: epoxy, 1: glass }
analysis: { type: homogenize${analysis} }
`;
}

/** Writes a two-phase model with its image, and returns the model's path. */
export function writeModel(folder, size = [6, 5, 4], text = modelText(size)) {
  writeFileSync(join(folder, 'cell.raw'), speckles(size[0] * size[1] * size[2], 2));
  writeFileSync(join(folder, 'cell.yaml'), text);
  return join(folder, 'cell.yaml');
}

/** A model that runs for long enough to be interrupted. */
export function writeSlowModel(folder) {
  const size = [96, 96, 96];
  return writeModel(folder, size, modelText(size, ', tolerance: 1e-13').replace('3.5 GPa', '1 MPa'));
}

export function childrenOf(pid) {
  const { stdout } = spawnSync('ps', ['-A', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' });
  const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/));
  return rows
    .filter((row) => Number(row[1]) === pid && row.join().includes('job-process'))
    .map(([id]) => Number(id));
}

export function isAlive(pid) {
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
  return /^[^Z]/.test(stdout.trim());
}

const ODD_WORDS = [
  '0',
  '-1',
  '0.5',
  '65536',
  '2147483647',
  '4294967296',
  '1e18',
  '1e999',
  'NaN',
  '',
  '*a',
  '"',
];

/** A text with one number replaced, or one line dropped or repeated. */
function reworded(bytes, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const text = Buffer.from(bytes).toString('latin1');
  const ofLine = random() < 0.3;
  const { 0: old = '', index = 0 } = pick([...text.matchAll(ofLine ? /.*\n/g : /\d[\d.]*/g)]) ?? {};
  const word = pick(ofLine ? ['', old + old] : ODD_WORDS);
  return Buffer.from(text.slice(0, index) + word + text.slice(index + old.length), 'latin1');
}

/** Copies of `bytes` with a few bytes or a word changed, or cut short. */
export function* mutations(bytes, count, longCount = 3000) {
  const random = seededRandom(bytes.length);
  for (let i = 0; i < (LONG ? longCount : count); i++) {
    if (i % 4 === 1) {
      yield reworded(bytes, random);
      continue;
    }
    const copy = Uint8Array.from(i % 8 === 0 ? bytes.subarray(0, random() * bytes.length) : bytes);
    // Headers are at the start, and matter most.
    for (let k = 0; k <= i % 3; k++) copy[Math.floor(random() ** 3 * copy.length)] = 256 * random();
    yield copy;
  }
}
