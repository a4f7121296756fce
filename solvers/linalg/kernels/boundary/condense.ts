// One grain's collocated equations H u = G t, solved for the matrix that gives its nodal forces.
// The records are filled by ../../../boundary/condense.ts, which explains them.
import { blockFactorise, blockMultiply, blockSubstitute, clearNumbers } from '../blocks';
import { subtractScaled } from '../dense';
import { entry, number, setNumber } from '../simd';
import { Element, SUM_BYTES } from './fundamental';
import { integrateApart, integrateSector } from './integrate';

@unmanaged
class Grain {
  nodes: usize;
  triangles: usize;
  size: usize;
  positions: usize;
  corners: usize;
  areas: usize;
  hostNodes: usize;
  hostShares: usize;
  normalData: usize;
  axes: usize;
  constants: usize;
  table: usize;
  intervals: usize;
  modeCount: usize;
  modes: usize;
  reactions: usize;
  matrix: usize;
  freeTermErrors: usize;
}

@unmanaged
class Scratch {
  element: usize;
  sums: usize;
  H: usize;
  pivots: usize;
}

/** The shape function of a node at collocation point i. */
function shareOf(grain: Grain, i: usize, node: usize): f64 {
  for (let k = 3 * i; k < 3 * i + 3; k++)
    if (entry(grain.hostNodes, k) == node) return number(grain.hostShares, k);
  return 0;
}

function pointCoordinate(grain: Grain, i: usize, axis: usize): f64 {
  let sum: f64 = 0;
  for (let k = 3 * i; k < 3 * i + 3; k++)
    sum += number(grain.hostShares, k) * number(grain.positions, 3 * entry(grain.hostNodes, k) + axis);
  return sum;
}

function integrateSurface(grain: Grain, i: usize, element: Element, sums: usize): void {
  const x = pointCoordinate(grain, i, 0);
  const y = pointCoordinate(grain, i, 1);
  const z = pointCoordinate(grain, i, 2);
  clearNumbers(sums, (grain.nodes * SUM_BYTES) / 8);
  for (let k: usize = 0; k < grain.triangles; k++) {
    const a = entry(grain.corners, 3 * k);
    const b = entry(grain.corners, 3 * k + 1);
    const c = entry(grain.corners, 3 * k + 2);
    const first = grain.positions + 24 * a;
    element.x = number(first, 0) - x;
    element.y = number(first, 1) - y;
    element.z = number(first, 2) - z;
    element.x1 = number(grain.positions, 3 * b) - number(first, 0);
    element.y1 = number(grain.positions, 3 * b + 1) - number(first, 1);
    element.z1 = number(grain.positions, 3 * b + 2) - number(first, 2);
    element.x2 = number(grain.positions, 3 * c) - number(first, 0);
    element.y2 = number(grain.positions, 3 * c + 1) - number(first, 1);
    element.z2 = number(grain.positions, 3 * c + 2) - number(first, 2);
    element.sums0 = sums + SUM_BYTES * a;
    element.sums1 = sums + SUM_BYTES * b;
    element.sums2 = sums + SUM_BYTES * c;
    const area = number(grain.areas, k);
    const r = shareOf(grain, i, a);
    const s = shareOf(grain, i, b);
    const t = shareOf(grain, i, c);
    if (r + s + t > 1 - 1e-12) {
      element.height = 0;
      if (r > 0) integrateSector(element, s, t, 1, 0, 0, 1, r * area);
      if (s > 0) integrateSector(element, s, t, 0, 1, 0, 0, s * area);
      if (t > 0) integrateSector(element, s, t, 0, 0, 1, 0, t * area);
      continue;
    }
    if (!grain.table) {
      const n = grain.normalData + 24 * a;
      element.height = element.x * number(n, 0) + element.y * number(n, 1) + element.z * number(n, 2);
    }
    integrateApart(element, 0, 0, 1, 0, 0, 1, area, 0);
  }
}

/** Component (i, j) of a symmetric tensor in Voigt order. */
function symmetric(tensor: usize, i: usize, j: usize): f64 {
  return <f64>load<f32>(tensor + 4 * (i == j ? i : 6 - i - j));
}

/** The equation along the crystal's axis i. Its unknowns are in global axes. */
function fillElasticRow(grain: Grain, sums: usize, i: usize, G: usize, H: usize): void {
  for (let node: usize = 0; node < grain.nodes; node++, sums += SUM_BYTES) {
    for (let j: usize = 0; j < 3; j++) {
      const map = grain.normalData + 72 * (3 * node + j);
      let displacement: f64 = 0;
      let traction: f64 = 0;
      for (let r: usize = 0; r < 3; r++) {
        displacement += number(grain.axes, 3 * j + r) * symmetric(sums, i, r);
        traction += number(map, 3 * r) * symmetric(sums + 24, i, r);
        traction += number(map, 3 * r + 1) * symmetric(sums + 48, i, r);
        traction += number(map, 3 * r + 2) * symmetric(sums + 72, i, r);
      }
      setNumber(G, 3 * node + j, displacement);
      setNumber(H, 3 * node + j, traction);
    }
  }
}

/** A translation causes no traction, which gives the free term. It would be a half if all integrals were exact. */
function addFreeTerm(grain: Grain, point: usize, components: usize, i: usize, H: usize): void {
  for (let j: usize = 0; j < components; j++) {
    let term: f64 = 0;
    for (let node: usize = 0; node < grain.nodes; node++) term -= number(H, components * node + j);
    for (let k = 3 * point; k < 3 * point + 3; k++) {
      const column = components * entry(grain.hostNodes, k) + j;
      setNumber(H, column, number(H, column) + term * number(grain.hostShares, k));
    }
    const error = abs(2 * term - number(grain.axes, 3 * j + i));
    setNumber(grain.freeTermErrors, point, max(error, number(grain.freeTermErrors, point)));
  }
}

/** Integrates nodal tractions, times the shape functions, to nodal forces. */
function forcesOf(grain: Grain, components: usize, tractions: usize, forces: usize): void {
  const size = grain.size;
  const bytes = 8 * size * components;
  clearNumbers(forces, size * size);
  for (let k: usize = 0; k < grain.triangles; k++) {
    const weight = (number(grain.constants, 0) * number(grain.areas, k)) / 12;
    for (let a = 3 * k; a < 3 * k + 3; a++) {
      for (let b = 3 * k; b < 3 * k + 3; b++) {
        const source = tractions + bytes * entry(grain.corners, b);
        subtractScaled(
          forces + bytes * entry(grain.corners, a),
          a == b ? -2 * weight : -weight,
          source,
          bytes / 8,
        );
      }
    }
  }
}

/** Task: one grain. */
export function boundaryCondense(
  task: usize,
  thread: usize,
  grains: usize,
  scratches: usize,
  triangleRule: usize,
  lineRule: usize,
): void {
  const grain = changetype<Grain>(entry(grains, task));
  const scratch = changetype<Scratch>(entry(scratches, thread));
  const element = changetype<Element>(scratch.element);
  element.table = grain.table;
  element.intervals = grain.intervals;
  element.farEnough = number(grain.constants, 1);
  element.triangleRule = triangleRule;
  element.lineRule = lineRule;
  const components: usize = grain.table ? 3 : 1;
  const size = grain.size;
  const stride = 8 * size;
  // G takes the place of the result, which is written when G is no longer needed.
  const G = grain.matrix;
  const H = scratch.H;
  clearNumbers(H, size * size);
  for (let point: usize = 0; point < grain.nodes; point++) {
    integrateSurface(grain, point, element, scratch.sums);
    for (let i: usize = 0; i < components; i++) {
      const row = stride * (components * point + i);
      if (grain.table) fillElasticRow(grain, scratch.sums, i, G + row, H + row);
      else {
        for (let node: usize = 0; node < grain.nodes; node++) {
          setNumber(G + row, node, number(scratch.sums + SUM_BYTES * node, 0));
          setNumber(H + row, node, number(scratch.sums + SUM_BYTES * node, 1));
        }
      }
      addFreeTerm(grain, point, components, i, H + row);
    }
  }
  blockFactorise(size, components * grain.nodes, G, scratch.pivots);
  blockSubstitute(size, G, scratch.pivots, size, H);
  const K = grain.matrix;
  forcesOf(grain, components, H, K);
  const resultants = H;
  const modes = grain.modeCount;
  clearNumbers(resultants, modes * size);
  blockMultiply(modes, size, size, 1, grain.modes, stride, K, stride, resultants, stride);
  blockMultiply(size, size, modes, -1, grain.reactions, 8 * modes, resultants, stride, K, stride);
}
