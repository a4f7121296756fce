// Integrals of the fundamental solutions times the shape functions 1 - s - t, s and t of a flat triangle.
import { number } from '../simd';
import { Element, addElastic, addPotential } from './fundamental';

const TRIANGLE_POINTS: usize = 7;
const LINE_POINTS: usize = 5;
const DEEPEST = 80;
/** Of one Gauss rule along a side, in the stretched coordinate. */
const PANEL: f64 = 0.6;

function squaredLength(element: Element, s: f64, t: f64, fromPoint: f64): f64 {
  const x = fromPoint * element.x + s * element.x1 + t * element.x2;
  const y = fromPoint * element.y + s * element.y1 + t * element.y2;
  const z = fromPoint * element.z + s * element.z1 + t * element.z2;
  return x * x + y * y + z * z;
}

/** A piece of a triangle that does not hold the collocation point. It is halved while it is too near. */
export function integrateApart(
  element: Element,
  s0: f64,
  t0: f64,
  s1: f64,
  t1: f64,
  s2: f64,
  t2: f64,
  area: f64,
  depth: i32,
): void {
  const side0 = squaredLength(element, s2 - s1, t2 - t1, 0);
  const side1 = squaredLength(element, s0 - s2, t0 - t2, 0);
  const side2 = squaredLength(element, s1 - s0, t1 - t0, 0);
  // The corner farthest from the centroid faces the shortest side.
  const radius = (2 * (side0 + side1 + side2) - 3 * min(side0, min(side1, side2))) * (1.0 / 9);
  const distance = squaredLength(element, (s0 + s1 + s2) * (1.0 / 3), (t0 + t1 + t2) * (1.0 / 3), 1);
  if (distance < element.farEnough * radius && depth < DEEPEST) {
    if (side1 > side0 && side1 >= side2) integrateHalves(element, s1, t1, s2, t2, s0, t0, area, depth);
    else if (side2 > side0) integrateHalves(element, s2, t2, s0, t0, s1, t1, area, depth);
    else integrateHalves(element, s0, t0, s1, t1, s2, t2, area, depth);
    return;
  }
  for (let q: usize = 0; q < TRIANGLE_POINTS; q++) {
    const point = element.triangleRule + 24 * q;
    const s = s0 + number(point, 0) * (s1 - s0) + number(point, 1) * (s2 - s0);
    const t = t0 + number(point, 0) * (t1 - t0) + number(point, 1) * (t2 - t0);
    const x = element.x + s * element.x1 + t * element.x2;
    const y = element.y + s * element.y1 + t * element.y2;
    const z = element.z + s * element.z1 + t * element.z2;
    const weight = area * number(point, 2);
    const w0 = weight * (1 - s - t);
    if (element.table) addElastic(element, x, y, z, w0, weight * s, weight * t, w0, weight * s, weight * t);
    else addPotential(element, x, y, z, w0, weight * s, weight * t);
  }
}

/** Cuts from the first corner to the middle of the opposite side. */
function integrateHalves(
  element: Element,
  s0: f64,
  t0: f64,
  s1: f64,
  t1: f64,
  s2: f64,
  t2: f64,
  area: f64,
  depth: i32,
): void {
  const s = 0.5 * (s1 + s2);
  const t = 0.5 * (t1 + t2);
  integrateApart(element, s0, t0, s1, t1, s, t, 0.5 * area, depth + 1);
  integrateApart(element, s0, t0, s, t, s2, t2, 0.5 * area, depth + 1);
}

function inverseSinh(x: f64): f64 {
  return copysign(Math.log(abs(x) + sqrt(x * x + 1)), x);
}

/**
 * The sector between the collocation point (s, t) and one side of its triangle, in polar coordinates. The
 * integral along each ray is exact. That of the derivatives is a principal value: the logarithm of the radius
 * left out cancels around the point, since they are odd. The place along the side is its distance times sinh(tau).
 */
export function integrateSector(
  element: Element,
  s: f64,
  t: f64,
  s0: f64,
  t0: f64,
  s1: f64,
  t1: f64,
  area: f64,
): void {
  const length = sqrt(squaredLength(element, s1 - s0, t1 - t0, 0));
  const distance = (2 * area) / length;
  const ends = squaredLength(element, s1 - s, t1 - t, 0) - squaredLength(element, s0 - s, t0 - t, 0);
  const start = 0.5 * (ends / length - length);
  const first = inverseSinh(start / distance);
  const range = inverseSinh((start + length) / distance) - first;
  const panels = ceil(range / PANEL);
  for (let panel: f64 = 0; panel < panels; panel++) {
    for (let q: usize = 0; q < LINE_POINTS; q++) {
      const growth = Math.exp(first + (range * (panel + number(element.lineRule, 2 * q))) / panels);
      const R = 0.5 * distance * (growth + 1 / growth);
      const share = (0.5 * distance * (growth - 1 / growth) - start) / length;
      const ds = s0 + share * (s1 - s0) - s;
      const dt = t0 + share * (t1 - t0) - t;
      const x = ds * element.x1 + dt * element.x2;
      const y = ds * element.y1 + dt * element.y2;
      const z = ds * element.z1 + dt * element.z2;
      const weight = (distance * R * range * number(element.lineRule, 2 * q + 1)) / panels;
      const u1 = weight * (s + 0.5 * ds);
      const u2 = weight * (t + 0.5 * dt);
      if (!element.table) {
        addPotential(element, x, y, z, weight - u1 - u2, u1, u2);
        continue;
      }
      const whole = weight * Math.log(R);
      const d1 = whole * s + weight * ds;
      const d2 = whole * t + weight * dt;
      addElastic(element, x, y, z, weight - u1 - u2, u1, u2, whole - d1 - d2, d1, d2);
    }
  }
}
