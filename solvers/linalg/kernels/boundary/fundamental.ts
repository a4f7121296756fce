// The fundamental solutions at one point of an element, added to the sums of its three nodes.
import { addProduct, get, put, zero } from '../simd';

/** Six components of the displacement and their 18 derivatives, in f32. A potential uses two f64 of it. */
export const SUM_BYTES: usize = 96;

/** The triangle being integrated, as seen from the collocation point. */
@unmanaged
export class Element {
  /** Its first corner, and the sides from there. */
  x: f64;
  y: f64;
  z: f64;
  x1: f64;
  y1: f64;
  z1: f64;
  x2: f64;
  y2: f64;
  z2: f64;
  /** Of its plane, along the outward normal. */
  height: f64;
  /** The square of the distance, over its radius, from which a piece needs no dividing. */
  farEnough: f64;
  sums0: usize;
  sums1: usize;
  sums2: usize;
  /** See ../../../boundary/kernel-table.ts. Without one, the kernel is Laplace's. */
  table: usize;
  intervals: usize;
  triangleRule: usize;
  lineRule: usize;
}

function addRow(sum: v128, at: usize, first: v128, second: v128, third: v128): v128 {
  const two = addProduct<f32>(addProduct<f32>(sum, first, get(at, 0)), second, get(at + SUM_BYTES, 0));
  return addProduct<f32>(two, third, get(at + 2 * SUM_BYTES, 0));
}

function addTo(sums: usize, index: usize, weight: v128, value: v128): void {
  put(sums, index, addProduct<f32>(get(sums, index), weight, value));
}

function addToNode(
  sums: usize,
  forValues: f64,
  forSlopes: f64,
  v0: v128,
  v1: v128,
  v2: v128,
  v3: v128,
  v4: v128,
  v5: v128,
): void {
  const values = f32x4.splat(<f32>forValues);
  const slopes = f32x4.splat(<f32>forSlopes);
  addTo(sums, 0, values, v0);
  addTo(sums, 1, f32x4.shuffle(values, slopes, 0, 1, 4, 5), v1);
  addTo(sums, 2, slopes, v2);
  addTo(sums, 3, slopes, v3);
  addTo(sums, 4, slopes, v4);
  addTo(sums, 5, slopes, v5);
}

/** Of the point `k` of three, at a distance t from the middle one. */
function quadraticShare(k: i32, t: f64): f32 {
  return <f32>(k == 1 ? 1 - t * t : 0.5 * t * (t + <f64>(k - 1)));
}

/** The weights u are for the displacement, and d for its derivatives. */
export function addElastic(
  element: Element,
  x: f64,
  y: f64,
  z: f64,
  u0: f64,
  u1: f64,
  u2: f64,
  d0: f64,
  d1: f64,
  d2: f64,
): void {
  const axis: usize = abs(x) >= abs(y) && abs(x) >= abs(z) ? 0 : abs(y) >= abs(z) ? 1 : 2;
  const reciprocal = 1 / select<f64>(x, select<f64>(y, z, axis == 1), axis == 0);
  const half = 0.5 * <f64>element.intervals;
  const a = half * (1 + reciprocal * select<f64>(y, select<f64>(z, x, axis == 1), axis == 0));
  const b = half * (1 + reciprocal * select<f64>(z, select<f64>(x, y, axis == 1), axis == 0));
  const i = nearest<f64>(a);
  const j = nearest<f64>(b);
  const side = element.intervals + 3;
  let at = element.table + SUM_BYTES * ((axis * side + <usize>(<i32>i)) * side + <usize>(<i32>j));
  const before = f32x4.splat(quadraticShare(0, b - j));
  const middle = f32x4.splat(quadraticShare(1, b - j));
  const after = f32x4.splat(quadraticShare(2, b - j));
  let v0 = zero();
  let v1 = zero();
  let v2 = zero();
  let v3 = zero();
  let v4 = zero();
  let v5 = zero();
  for (let k = 0; k < 3; k++, at += SUM_BYTES * side) {
    const share = f32x4.splat(quadraticShare(k, a - i));
    const first = f32x4.mul(share, before);
    const second = f32x4.mul(share, middle);
    const third = f32x4.mul(share, after);
    v0 = addRow(v0, at, first, second, third);
    v1 = addRow(v1, at + 16, first, second, third);
    v2 = addRow(v2, at + 32, first, second, third);
    v3 = addRow(v3, at + 48, first, second, third);
    v4 = addRow(v4, at + 64, first, second, third);
    v5 = addRow(v5, at + 80, first, second, third);
  }
  // The displacement is even and falls as 1 / r. Its derivatives are odd and fall as 1 / r^2.
  const even = abs(reciprocal);
  const odd = even * reciprocal;
  addToNode(element.sums0, u0 * even, d0 * odd, v0, v1, v2, v3, v4, v5);
  addToNode(element.sums1, u1 * even, d1 * odd, v0, v1, v2, v3, v4, v5);
  addToNode(element.sums2, u2 * even, d2 * odd, v0, v1, v2, v3, v4, v5);
}

/** Laplace's kernel and its normal derivative, which vanishes in the element's own plane. */
export function addPotential(element: Element, x: f64, y: f64, z: f64, w0: f64, w1: f64, w2: f64): void {
  const reciprocal = 1 / sqrt(x * x + y * y + z * z);
  const value = reciprocal * (0.25 / Math.PI);
  const both = f64x2(value, -element.height * value * reciprocal * reciprocal);
  put(element.sums0, 0, addProduct<f64>(get(element.sums0, 0), f64x2.splat(w0), both));
  put(element.sums1, 0, addProduct<f64>(get(element.sums1, 0), f64x2.splat(w1), both));
  put(element.sums2, 0, addProduct<f64>(get(element.sums2, 0), f64x2.splat(w2), both));
}

/** Adds the tabulated displacement and its derivatives at one place to `values`. */
export function boundaryLookUp(
  table: usize,
  intervals: usize,
  x: f64,
  y: f64,
  z: f64,
  element: Element,
  values: usize,
): void {
  element.table = table;
  element.intervals = intervals;
  element.sums0 = element.sums1 = element.sums2 = values;
  addElastic(element, x, y, z, 1, 0, 0, 1, 0, 0);
}
