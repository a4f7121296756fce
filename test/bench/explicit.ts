// Element updates per second of the explicit solver, as whole runs with their meshing and set-up.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../app/installation.ts';
import { measureWeft, report } from './measure.ts';

const steel = { E: '210 GPa', nu: 0.3, density: '7850 kg/m3' };
const CASES = [
  { label: 'elastic', material: steel, side: 20, duration: 400e-6 },
  { label: 'elastic', material: steel, side: 40, duration: 100e-6 },
  {
    label: 'plastic',
    material: { ...steel, yieldStress: 30, isotropicHardening: 2000 },
    side: 20,
    duration: 80e-6,
  },
  {
    label: 'bonds',
    material: { density: steel.density, bonds: { E: steel.E, peakStrain: 0.01 } },
    side: 20,
    duration: 15e-6,
  },
];

/** A bar of cubes, twice as long as it is wide, that strikes a wall. */
function bar({ material, side, duration }) {
  const size = [2 * side, side, side];
  return {
    weft: 1,
    units: 'mm',
    materials: { material },
    geometry: { type: 'block', size, divisions: size, cell: 'hex8' },
    regions: { all: 'material' },
    supports: [{ on: 'xmin', x: 0 }],
    initialVelocity: [{ value: ['-5 m/s', 0, 0] }],
    analysis: { type: 'explicit', duration, frames: 1 },
  };
}

export async function benchmarkExplicit(folder) {
  console.log(
    'A bar of hexahedra strikes a wall, from start to exit (aim: 5 million elastic updates a second)',
  );
  const path = join(folder, 'bar.json');
  for (const own of CASES) {
    writeFileSync(path, JSON.stringify(bar(own)));
    const cells = 2 * own.side ** 3;
    for (const threads of ['1', '2']) {
      const { seconds, bytes, output } = await measureWeft(['run', path, '--json', '--threads', threads]);
      const rate = (cells * JSON.parse(output).results.increments) / seconds / 1e6;
      report(
        `${own.label}, ${cells} elements, threads: ${threads}`,
        `${rate.toFixed(1)} million a second, ${seconds.toFixed(1)} s, ${(bytes / 1e6).toFixed(0)} MB`,
      );
    }
  }
  for (const name of ['ceramic-plate-cracking', 'ductile-plate-cracking']) {
    const { seconds } = await measureWeft(['run', join(ROOT, `examples/${name}.yaml`)]);
    report(name, `${seconds.toFixed(1)} s`);
  }
}
