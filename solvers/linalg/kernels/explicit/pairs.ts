// Numbers and 3 x 3 tensors of two elements at once. Tensors are passed by their addresses.
import { VECTOR, addProduct, get, put } from '../simd';

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** Entry `index` of an array of f64, in both lanes. */
export function constant(base: usize, index: usize): v128 {
  return v128.load64_splat(base + 8 * index);
}

export function slot(base: usize, index: usize): usize {
  return base + index * VECTOR;
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** c + a b. */
export function fma(c: v128, a: v128, b: v128): v128 {
  return addProduct<f64>(c, a, b);
}

export function larger(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

export function smaller(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

export function laneMaximum(a: v128): f64 {
  return max(f64x2.extract_lane(a, 0), f64x2.extract_lane(a, 1));
}

/** To 1e-11, for arguments from -200 to 50. Those outside are taken as these. */
export function exponential(argument: v128): v128 {
  const x = smaller(larger(argument, both(-200)), both(50));
  // Adding this leaves the nearest integer in the lowest bits.
  const shift = both(6755399441055744.0);
  const rounded = fma(shift, x, both(Math.LOG2E));
  const r = fma(x, sub(shift, rounded), both(Math.LN2));
  let sum = fma(both(1.0 / 40320.0), r, both(1.0 / 362880.0));
  sum = fma(both(1.0 / 720.0), r, fma(both(1.0 / 5040.0), r, sum));
  sum = fma(both(1.0 / 24.0), r, fma(both(1.0 / 120.0), r, sum));
  sum = fma(both(0.5), r, fma(both(1.0 / 6.0), r, sum));
  sum = fma(both(1), r, fma(both(1), r, sum));
  return i64x2.add(sum, i64x2.shl(rounded, 52));
}

/** x, y and z times three slots that lie `step` apart. */
export function dot(x: v128, y: v128, z: v128, first: usize, step: usize): v128 {
  return fma(fma(mul(x, get(first, 0)), y, get(first, step)), z, get(first, 2 * step));
}

/** Entries of a row of a lie `along` apart, and those of a column of b `down`. `out` may be a, if not transposed. */
function product(out: usize, a: usize, along: usize, b: usize, down: usize): void {
  for (let i: usize = 0; i < 3; i++) {
    const row = slot(a, i * (4 - along));
    const x = get(row, 0);
    const y = get(row, along);
    const z = get(row, 2 * along);
    put(out, 3 * i, dot(x, y, z, b, down));
    put(out, 3 * i + 1, dot(x, y, z, slot(b, 4 - down), down));
    put(out, 3 * i + 2, dot(x, y, z, slot(b, 2 * (4 - down)), down));
  }
}

/** out = a b. */
export function setProduct(out: usize, a: usize, b: usize): void {
  product(out, a, 1, b, 3);
}

/** out = a bt. */
export function setProductWithTranspose(out: usize, a: usize, b: usize): void {
  product(out, a, 1, b, 1);
}

/** out = at a. */
export function setMetric(out: usize, a: usize): void {
  product(out, a, 3, a, 3);
}

export function setSymmetric(out: usize, xx: v128, yy: v128, zz: v128, yz: v128, xz: v128, xy: v128): void {
  put(out, 0, xx);
  put(out, 1, xy);
  put(out, 2, xz);
  put(out, 3, xy);
  put(out, 4, yy);
  put(out, 5, yz);
  put(out, 6, xz);
  put(out, 7, yz);
  put(out, 8, zz);
}

function minor(a: usize, i: usize, j: usize): v128 {
  return sub(mul(get(a, 3 + i), get(a, 6 + j)), mul(get(a, 3 + j), get(a, 6 + i)));
}

export function determinant(a: usize): v128 {
  return dot(minor(a, 1, 2), minor(a, 2, 0), minor(a, 0, 1), a, 1);
}

export function contract(a: usize, b: usize): v128 {
  let sum = both(0);
  for (let i: usize = 0; i < 9; i += 3)
    sum = add(sum, dot(get(a, i), get(a, i + 1), get(a, i + 2), slot(b, i), 1));
  return sum;
}

/** Gershgorin's bound of the eigenvalues, from the first `rows` rows. */
export function eigenvalueBound(a: usize, rows: usize): v128 {
  let bound = both(0);
  for (let i: usize = 0; i < 3 * rows; i += 3) {
    const sum = add(add(f64x2.abs(get(a, i)), f64x2.abs(get(a, i + 1))), f64x2.abs(get(a, i + 2)));
    bound = larger(bound, sum);
  }
  return bound;
}
