// Checks a mesh of particles with none of the mesher's own code.
import { CellMapping, cellMeasure } from '../../solvers/mesh/mapping.ts';
import { nodesOfCell, positionOf, typeOfCell } from '../../solvers/mesh/mesh.ts';
import { cellQuality } from '../../solvers/mesh/quality.ts';
import { holds, periodicImages, solidVolume, withCoating } from '../../solvers/microstructure/particles.ts';

const DIVISIONS = 3;

/** Points all over the reference tetrahedron, its corners and edges included. */
function samplePoints() {
  const steps = Array.from({ length: DIVISIONS + 1 }, (_, i) => i / DIVISIONS);
  const points = steps.flatMap((r) => steps.flatMap((s) => steps.map((t) => [r, s, t])));
  return points.filter(([r, s, t]) => r + s + t < 1.01);
}

/** The least Jacobian, relative to the mean one of its element. */
export function leastJacobian(mesh) {
  const points = samplePoints();
  const mapping = new CellMapping(typeOfCell(mesh, 0), { points, weights: [] });
  let least = Infinity;
  for (const cell of mesh.cellIds.keys()) {
    mapping.load(mesh.coordinates, nodesOfCell(mesh, cell));
    const jacobians = points.map((_, q) => mapping.at(q));
    const mean = jacobians.reduce((sum, value) => sum + Math.abs(value)) / points.length;
    least = Math.min(least, Math.min(...jacobians) / mean);
  }
  return least;
}

/** Faces that are neither between two cells nor matched, node for node, by one on the opposite side of the box. */
export function unmatchedFaces(mesh, size) {
  const images = new Map();
  const imageOf = Array.from(mesh.nodeIds, (_, node) => {
    const key = positionOf(mesh, node)
      .map((x, k) => (x === size[k] ? 0 : x))
      .join();
    return images.get(key) ?? images.set(key, node).get(key);
  });
  const open = new Map();
  const toggle = (key, nodes) => open.delete(key) || open.set(key, nodes);
  const keyOf = (nodes) => nodes.toSorted((a, b) => a - b).join();
  for (const cell of mesh.cellIds.keys()) {
    const nodes = nodesOfCell(mesh, cell);
    const faces = typeOfCell(mesh, cell).faces.map((face) => face.nodes.map((local) => nodes[local]));
    for (const face of faces) toggle(keyOf(face), face);
  }
  const outside = [...open.values()];
  open.clear();
  for (const face of outside) toggle(keyOf(face.map((node) => imageOf[node])), face);
  return open.size;
}

function phaseOfCells(mesh, { phases }) {
  const phaseOf = new Int32Array(mesh.cellIds.length).fill(-1);
  for (const { name, members } of mesh.groups)
    for (const cell of members) phaseOf[cell] = phases.indexOf(name);
  return phaseOf;
}

/** Per phase, the meshed volume over the true one. */
export function volumeRatios(mesh, cell) {
  const exact = cell.phases.map((_, phase) => (phase === 0 ? cell.size.reduce((a, b) => a * b) : 0));
  for (const particle of cell.particles) {
    const outer = withCoating(particle);
    if (cell.size.some((period, k) => particle.axis[k] === 1 && particle.length === period))
      outer.length = particle.length;
    exact[0] -= solidVolume(outer, 3);
    exact[particle.phase] += solidVolume(particle, 3);
    if (particle.coating) exact[particle.coating.phase] += solidVolume(outer, 3) - solidVolume(particle, 3);
  }
  const ratios = exact.map(() => 0);
  phaseOfCells(mesh, cell).forEach((phase, n) => (ratios[phase] += cellMeasure(mesh, n) / exact[phase]));
  return ratios;
}

/** Of the nodes between phases: how many there are, how many miss every surface, and how many join two particles. */
export function interfaceNodes(mesh, cell) {
  const phaseAt = new Int32Array(mesh.nodeIds.length).fill(-1);
  const particleAt = phaseAt.slice();
  const between = new Set();
  let joined = 0;
  phaseOfCells(mesh, cell).forEach((phase, n) => {
    const particle = mesh.cellParticles[n];
    for (const node of nodesOfCell(mesh, n)) {
      if (phaseAt[node] >= 0 && phaseAt[node] !== phase) between.add(node);
      phaseAt[node] = phase;
      if (particle < 0) continue;
      if (particleAt[node] >= 0 && particleAt[node] !== particle) joined++;
      particleAt[node] = particle;
    }
  });
  const scaled = (solid, factor) => ({
    ...solid,
    radius: factor * solid.radius,
    length: factor * solid.length,
  });
  const shells = cell.particles.map((particle) =>
    periodicImages(scaled(particle, 1.001), cell.size).flatMap(({ centre }) =>
      [particle, withCoating(particle)].map((solid) => [
        centre,
        scaled(solid, 1 - 1e-6),
        scaled(solid, 1 + 1e-6),
      ]),
    ),
  );
  const onSurface = (node) =>
    shells[particleAt[node]].some(([centre, inner, outer]) => {
      const offset = positionOf(mesh, node).map((x, k) => x - centre[k]);
      return holds(outer, ...offset) && !holds(inner, ...offset);
    });
  return { count: between.size, missed: [...between].filter((node) => !onSurface(node)).length, joined };
}

export function sortedQualities(mesh) {
  return Float64Array.from(mesh.cellIds, (_, cell) => cellQuality(mesh, cell)).sort();
}

export function particle(shape, centre, radius, length = 2 * radius, rest = {}) {
  const axis = rest.axis ?? [0, 0, 1];
  return { shape, centre, radius, length, phase: 1, ...rest, axis: axis.map((x) => x / Math.hypot(...axis)) };
}

export function cellOf(particles, size = [1, 1, 1]) {
  const coated = particles.some(({ coating }) => coating);
  return { size, particles, phases: ['matrix', 'particle', ...(coated ? ['coating'] : [])] };
}
