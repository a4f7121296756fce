import { join } from 'node:path';
import { ROOT } from '../../app/installation.ts';
import { loadModelText } from '../../app/model/load.ts';
import { Embedding } from '../../solvers/analyses/embedded-fibres/embedding.ts';
import { buildBody } from '../../solvers/fem/body.ts';
import { Dofs } from '../../solvers/fem/dofs.ts';
import { blockMesh } from '../../solvers/mesh/block.ts';
import { resolveRegions } from '../../solvers/model/regions.ts';
import { seededRandom } from '../../solvers/random.ts';
import { measureWeft, report } from './measure.ts';

/** Fibres from face to face of a block of 50 x 40 unit cells, in random directions. */
function modelOf(count, length, cell) {
  const random = seededRandom(1);
  const fibres = Array.from({ length: count }, () => ({
    type: 'line',
    from: [length * random(), 0, 40 * random()],
    to: [length * random(), 50, 40 * random()],
    material: 'glass',
    diameter: 0.2,
  }));
  const size = [length, 50, 40];
  return {
    weft: 1,
    units: 'mm',
    materials: { resin: { E: 3500, nu: 0.35 }, glass: { E: 72000, nu: 0.22 } },
    geometry: {
      type: 'block',
      size,
      divisions: size.map((edge) => Math.round(cell === 'tet4' ? edge / Math.cbrt(6) : edge)),
      cell,
    },
    regions: { all: 'resin' },
    fibres,
    analysis: { type: 'embeddedFibres' },
  };
}

function couple(input) {
  const { data } = loadModelText(JSON.stringify(input), new Map()).model;
  const mesh = blockMesh(data.geometry);
  const body = buildBody(mesh, resolveRegions(data.regions, data.materials), {});
  const dofs = new Dofs(['x', 'y', 'z'], new Uint8Array(mesh.nodeIds.length).fill(7));
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  const { layout } = new Embedding(data, body, dofs, { units: 'mm' });
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpu);
  const segments = layout.elements.reduce((sum, { segments }) => sum + segments.length, 0);
  report(
    `${layout.fibres.length} fibres in ${mesh.cellIds.length} ${data.geometry.cell}`,
    `${seconds.toFixed(2)} s (${((user + system) / 1e6).toFixed(2)} s of CPU), ${segments} segments, ${((user + system) / segments).toFixed(0)} µs of CPU each`,
  );
}

export async function benchmarkEmbeddedFibres() {
  console.log('Coupling of fibres: search tree, beam elements, segments, and the matrices D, M and kappa');
  couple(modelOf(1000, 50, 'hex8'));
  couple(modelOf(500, 25, 'hex8'));
  couple(modelOf(250, 13, 'hex8'));
  couple(modelOf(1000, 50, 'tet4'));
  const twice = modelOf(1000, 50, 'hex8');
  for (const fibre of twice.fibres) fibre.repeat = { count: 2, step: [50, 0, 0] };
  twice.geometry.size[0] = twice.geometry.divisions[0] = 100;
  couple(twice);
  const { seconds } = await measureWeft(['run', join(ROOT, 'examples/cord-belt.yaml'), '--json']);
  report('The example cord-belt', `${seconds.toFixed(1)} s`);
}
