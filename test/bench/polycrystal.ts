import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALUMINA, materialOf, modelOf } from '../../solvers/analyses/polycrystal/verify-models.ts';
import { measureWeft, report } from './measure.ts';

const THREADS = 2;

export async function benchmarkPolycrystal(folder) {
  console.log(`One cell of alumina under its ten loads, ${THREADS} threads`);
  const file = join(folder, 'alumina.json');
  for (const [label, count, analysis] of [
    ['100 grains by boundary elements', 100, {}],
    ['100 grains, mesh density 4', 100, { meshDensity: 4 }],
    ['500 grains by boundary elements', 500, {}],
    ['100 grains by voxels', 100, { route: 'voxels' }],
  ]) {
    writeFileSync(file, JSON.stringify(modelOf(materialOf(ALUMINA), { count }, analysis)));
    const { seconds, bytes, output } = await measureWeft(['run', file, '--json', `--threads=${THREADS}`]);
    const modulus = JSON.parse(output).results.youngsModulus / 1000;
    report(label, `${seconds.toFixed(1)} s, ${(bytes / 1e6).toFixed(0)} MB, E = ${modulus.toFixed(2)} GPa`);
  }
}
