// npm run bench [-- name ...]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchmarkCard } from './card.ts';
import { benchmarkCohesive } from './cohesive.ts';
import { benchmarkCurvedBeam } from './curved-beam.ts';
import { benchmarkDeck } from './deck.ts';
import { benchmarkDirect } from './direct.ts';
import { benchmarkFabricTearing } from './fabric-tearing.ts';
import { benchmarkEmbeddedFibres } from './embedded-fibres.ts';
import { benchmarkExplicit } from './explicit.ts';
import { benchmarkGenerators } from './generators.ts';
import { benchmarkMixtureWaves } from './mixture-waves.ts';
import { benchmarkMultiscalePlate } from './multiscale-plate.ts';
import { benchmarkPlasticCell } from './plastic-cell.ts';
import { benchmarkPlasticVoxels } from './plastic-voxels.ts';
import { benchmarkMultiscaleShell } from './multiscale-shell.ts';
import { benchmarkPolycrystal } from './polycrystal.ts';
import { benchmarkStochastic } from './stochastic.ts';
import { benchmarkStudies } from './studies.ts';
import { benchmarkVirtual } from './virtual.ts';
import { benchmarkPrestressedBeam } from './prestressed-beam.ts';
import { benchmarkBombs, benchmarkProjects } from './projects.ts';
import { benchmarkSections } from './sections.ts';
import { benchmarkMagnetic } from './magnetic.ts';
import { benchmarkFrame } from './frame.ts';
import { benchmarkTetrahedra } from './tetrahedra.ts';
import { benchmarkVoxels } from './voxels.ts';
import { benchmarkWindow } from './window.ts';

const benchmarks = {
  voxels: benchmarkVoxels,
  plasticVoxels: benchmarkPlasticVoxels,
  plasticCell: benchmarkPlasticCell,
  deck: benchmarkDeck,
  cohesive: benchmarkCohesive,
  curvedBeam: benchmarkCurvedBeam,
  direct: benchmarkDirect,
  fabricTearing: benchmarkFabricTearing,
  embeddedFibres: benchmarkEmbeddedFibres,
  explicit: benchmarkExplicit,
  generators: benchmarkGenerators,
  tetrahedra: benchmarkTetrahedra,
  stochastic: benchmarkStochastic,
  polycrystal: benchmarkPolycrystal,
  window: benchmarkWindow,
  studies: benchmarkStudies,
  projects: benchmarkProjects,
  bombs: benchmarkBombs,
  card: benchmarkCard,
  virtual: benchmarkVirtual,
  mixtureWaves: benchmarkMixtureWaves,
  multiscalePlate: benchmarkMultiscalePlate,
  multiscaleShell: benchmarkMultiscaleShell,
  sections: benchmarkSections,
  prestressedBeam: benchmarkPrestressedBeam,
  magnetic: benchmarkMagnetic,
  frame: benchmarkFrame,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const name of chosen) {
  if (!Object.hasOwn(benchmarks, name))
    throw new Error(`There is no benchmark "${name}". Known: ${Object.keys(benchmarks)}.`);
  const folder = mkdtempSync(join(tmpdir(), 'weft-bench-'));
  try {
    await benchmarks[name](folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
