// Hexahedra and quadrilaterals with one point, after Flanagan and Belytschko, in the undeformed shape: from nodal
// displacements to F and the amplitudes of the hourglass modes, and from their stresses back to nodal forces.
// The modes are the products rs, rt, st and rst of the reference coordinates. A quadrilateral has the first only.
import { entry, get, number, put, setNumber } from '../simd';
import { AMPLITUDES, F, GRADIENTS, HOURGLASS, MOMENTS, NODAL, P, VOLUME } from './layout';
import { add, both, dot, fma, mul, slot, sub } from './pairs';
import { Part } from './part';

/** Four nodal values from `first` on, times their gradients along one axis. */
function overFour(work: usize, shape: usize, first: usize, axis: usize): v128 {
  const u = slot(work, NODAL + first);
  const b = slot(shape, GRADIENTS + 3 * first + axis);
  return fma(dot(get(u, 0), get(u, 1), get(u, 2), b, 3), get(u, 3), get(b, 9));
}

function slopeAlong(work: usize, shape: usize, axis: usize, solid: bool): v128 {
  const sum = overFour(work, shape, 0, axis);
  return solid ? add(sum, overFour(work, shape, 4, axis)) : sum;
}

function differenceAt(work: usize, node: usize): v128 {
  return sub(get(work, NODAL + node), get(work, NODAL + node + 1));
}

function sumAt(work: usize, node: usize): v128 {
  return add(get(work, NODAL + node), get(work, NODAL + node + 1));
}

export function deform(part: Part, pair: usize, shape: usize, work: usize): void {
  const solid = part.dimensions == 3;
  const count: usize = solid ? 8 : 4;
  const nodes = part.nodes + 8 * count * pair;
  for (let c = 0; c < part.dimensions; c++) {
    for (let a: usize = 0; a < count; a++)
      put(work, NODAL + a, f64x2(number(entry(nodes, 2 * a), c), number(entry(nodes, 2 * a + 1), c)));
    const x = slopeAlong(work, shape, 0, solid);
    const y = slopeAlong(work, shape, 1, solid);
    const z = solid ? slopeAlong(work, shape, 2, true) : both(0);
    put(work, F + 3 * c, x);
    put(work, F + 3 * c + 1, y);
    put(work, F + 3 * c + 2, z);
    put(work, F + 4 * c, add(get(work, F + 4 * c), both(1)));

    // What a uniform gradient would put into a mode is taken out of it.
    const amplitudes = slot(work, AMPLITUDES + 4 * c);
    const bottom = add(differenceAt(work, 0), differenceAt(work, 2));
    const top = solid ? add(differenceAt(work, 4), differenceAt(work, 6)) : both(0);
    put(amplitudes, 0, sub(add(bottom, top), dot(x, y, z, slot(shape, MOMENTS), 1)));
    if (!solid) continue;
    const rt = sub(
      add(differenceAt(work, 0), differenceAt(work, 6)),
      add(differenceAt(work, 2), differenceAt(work, 4)),
    );
    const st = sub(add(sumAt(work, 0), sumAt(work, 6)), add(sumAt(work, 2), sumAt(work, 4)));
    put(amplitudes, 1, sub(rt, dot(x, y, z, slot(shape, MOMENTS + 3), 1)));
    put(amplitudes, 2, sub(st, dot(x, y, z, slot(shape, MOMENTS + 6), 1)));
    put(amplitudes, 3, sub(sub(top, bottom), dot(x, y, z, slot(shape, MOMENTS + 9), 1)));
  }
  if (!solid) put(work, F + 8, both(1));
}

/** Adds to component c at one corner, whose two addresses `sums` points to. */
function addForce(sums: usize, c: usize, force: v128): void {
  setNumber(entry(sums, 0), c, number(entry(sums, 0), c) + f64x2.extract_lane(force, 0));
  setNumber(entry(sums, 1), c, number(entry(sums, 1), c) + f64x2.extract_lane(force, 1));
}

/** The forces of a corner and the next, whose hourglass parts are even + odd and even - odd. */
function addForces(
  sums: usize,
  c: usize,
  gradients: usize,
  x: v128,
  y: v128,
  z: v128,
  even: v128,
  odd: v128,
): void {
  addForce(sums, c, add(dot(x, y, z, gradients, 1), add(even, odd)));
  addForce(sums + 8, c, add(dot(x, y, z, slot(gradients, 3), 1), sub(even, odd)));
}

/** From the nominal stress P, with a `share` of the hourglass stiffness. Returns twice the energy of all of it. */
export function resist(part: Part, pair: usize, shape: usize, work: usize, share: v128): v128 {
  const solid = part.dimensions == 3;
  const sums = part.sums + (solid ? 64 : 32) * pair;
  const gradients = slot(shape, GRADIENTS);
  const modeCount = solid ? 4 : 1;
  const volume = get(shape, VOLUME);
  let energy = both(0);
  for (let c = 0; c < part.dimensions; c++) {
    const modes = slot(work, AMPLITUDES + 4 * c);
    let x = mul(volume, get(work, P + 3 * c));
    let y = mul(volume, get(work, P + 3 * c + 1));
    let z = mul(volume, get(work, P + 3 * c + 2));
    for (let mode = 0; mode < modeCount; mode++) {
      const whole = mul(get(shape, HOURGLASS + mode), get(modes, mode));
      const force = mul(share, whole);
      energy = fma(energy, whole, get(modes, mode));
      put(modes, mode, force);
      x = sub(x, mul(force, get(shape, MOMENTS + 3 * mode)));
      y = sub(y, mul(force, get(shape, MOMENTS + 3 * mode + 1)));
      z = sub(z, mul(force, get(shape, MOMENTS + 3 * mode + 2)));
    }
    const rt = get(modes, 1);
    const st = get(modes, 2);
    const bottom = sub(get(modes, 0), get(modes, 3));
    const top = add(get(modes, 0), get(modes, 3));
    addForces(sums, c, gradients, x, y, z, st, add(bottom, rt));
    addForces(sums + 16, c, slot(gradients, 6), x, y, z, f64x2.neg(st), sub(bottom, rt));
    if (!solid) continue;
    addForces(sums + 32, c, slot(gradients, 12), x, y, z, f64x2.neg(st), sub(top, rt));
    addForces(sums + 48, c, slot(gradients, 18), x, y, z, st, add(top, rt));
  }
  return energy;
}
