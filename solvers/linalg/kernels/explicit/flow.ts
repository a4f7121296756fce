// Viscoplastic flow after von Mises, with F = Fe Fp. It follows the deviator of Mandel's stress Ce S, which for
// isotropic elasticity has the invariants of Kirchhoff's. Each iteration flows along the current direction, and
// keeps what it has done, so the state needs no copy.
import { get, number, put, setNumber } from '../simd';
import { respondElastically } from './elasticity';
import {
  BACK_SLOPE,
  BACK_STRESS,
  BREAKING,
  CE,
  DIRECTION,
  FLOW_SLOPE,
  FLOW_STRESS,
  FLOW_WORK,
} from './layout';
import { P, PIECE, PLASTIC_STRAIN, REACH, S, SECANT, SHEAR_MODULUS, SPARE, UNDO, VISCOSITY } from './layout';
import { add, both, constant, contract, determinant, fma, larger, mul } from './pairs';
import { setProduct, setSymmetric, slot, smaller, sub } from './pairs';
import { Part } from './part';

const MOST_ITERATIONS = 20;
/** Of the stress. */
const YIELD_TOLERANCE = 1e-9;
const TOLERANCE = 1e-6;
/** Hourglass control must not fade away in an element that has flowed far. */
const LEAST_SECANT = 0.02;

/** Reads the hardening curves for one element, at addresses that are those of its lane. */
function readCurves(part: Part, state: usize, work: usize): void {
  const strains = part.curves;
  const flow = strains + 8 * part.knots;
  const back = flow + 8 * part.knots;
  const strain = number(state, 2 * PLASTIC_STRAIN);
  let piece = <usize>number(state, 2 * PIECE);
  while (piece > 0 && number(strains, piece) > strain) piece--;
  while (piece < part.knots - 2 && number(strains, piece + 1) <= strain) piece++;
  const perStrain = 1 / (number(strains, piece + 1) - number(strains, piece));
  const slope = perStrain * (number(flow, piece + 1) - number(flow, piece));
  setNumber(state, 2 * PIECE, <f64>piece);
  setNumber(work, 2 * FLOW_STRESS, number(flow, piece) + slope * (strain - number(strains, piece)));
  setNumber(work, 2 * FLOW_SLOPE, slope);
  setNumber(work, 2 * BACK_SLOPE, perStrain * (number(back, piece + 1) - number(back, piece)));
}

function meanOf(a: usize, i: usize, j: usize): v128 {
  return mul(both(0.5), add(get(a, i), get(a, j)));
}

/** Sets DIRECTION to the deviator less the back stress, and returns its equivalent stress. */
function relativeStress(state: usize, work: usize): v128 {
  const M = slot(work, SPARE);
  const relative = slot(work, DIRECTION);
  setProduct(M, slot(work, CE), slot(work, S));
  const mean = mul(both(1.0 / 3.0), add(add(get(M, 0), get(M, 4)), get(M, 8)));
  const xx = sub(get(M, 0), mean);
  const yy = sub(get(M, 4), mean);
  const zz = sub(get(M, 8), mean);
  setSymmetric(relative, xx, yy, zz, meanOf(M, 5, 7), meanOf(M, 2, 6), meanOf(M, 1, 3));
  for (let i = 0; i < 9; i++) put(relative, i, sub(get(relative, i), get(state, BACK_STRESS + i)));
  return f64x2.sqrt(mul(both(1.5), contract(relative, relative)));
}

/** Adds the plastic strain `step`, which is `ratio` times the equivalent stress. */
function flowBy(step: v128, ratio: v128, state: usize, work: usize): void {
  const D = slot(work, P);
  const factor = slot(work, SPARE);
  const undo = slot(state, UNDO);
  const hardening = mul(ratio, get(work, BACK_SLOPE));
  for (let i = 0; i < 9; i++) {
    put(state, BACK_STRESS + i, fma(get(state, BACK_STRESS + i), hardening, get(work, DIRECTION + i)));
    put(D, i, mul(mul(both(1.5), ratio), get(work, DIRECTION + i)));
  }
  // exp(-D) to second order; the scaling at the end keeps the volume.
  setProduct(factor, D, D);
  for (let i = 0; i < 9; i++) put(factor, i, sub(mul(both(0.5), get(factor, i)), get(D, i)));
  for (let i = 0; i < 9; i += 4) put(factor, i, add(get(factor, i), both(1)));
  setProduct(undo, undo, factor);
  const scaling = fma(both(1), both(1.0 / 3.0), sub(both(1), determinant(undo)));
  for (let i = 0; i < 9; i++) put(undo, i, mul(scaling, get(undo, i)));
  put(state, PLASTIC_STRAIN, add(get(state, PLASTIC_STRAIN), step));
}

/** From the elastic trial to the end of a step dt: stress = flow stress + viscosity x plastic strain / dt. */
export function flow(part: Part, state: usize, work: usize, dt: f64): void {
  const threeG = mul(both(3), constant(part.law, SHEAR_MODULUS));
  const drag = both(number(part.law, VISCOSITY) / dt);
  let active = f64x2.lt(get(work, REACH), constant(part.law, BREAKING));
  let total = both(0);
  let step = total;
  let lastExcess = total;
  let q = total;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    q = relativeStress(state, work);
    readCurves(part, state, work);
    readCurves(part, state + 8, work + 8);
    const excess = sub(sub(q, get(work, FLOW_STRESS)), mul(drag, total));
    const initial = add(
      add(threeG, drag),
      larger(both(0), add(get(work, FLOW_SLOPE), get(work, BACK_SLOPE))),
    );
    if (iteration == 0) {
      step = f64x2.div(excess, initial);
      active = v128.and(active, f64x2.gt(excess, mul(both(YIELD_TOLERANCE), q)));
    } else {
      const secant = f64x2.div(sub(lastExcess, excess), step);
      const slope = smaller(larger(secant, mul(both(0.1), initial)), mul(both(4), initial));
      step = larger(f64x2.div(excess, slope), f64x2.neg(total));
      active = v128.and(active, f64x2.gt(mul(threeG, f64x2.abs(step)), mul(both(TOLERANCE), q)));
    }
    if (!v128.any_true(active)) break;
    step = v128.and(step, active);
    flowBy(step, v128.and(f64x2.div(step, q), active), state, work);
    respondElastically(part, state, work);
    total = add(total, step);
    lastExcess = excess;
  }
  const flowed = f64x2.gt(total, both(0));
  if (!v128.any_true(flowed)) return;
  const back = f64x2.div(mul(both(1.5), contract(slot(state, BACK_STRESS), slot(work, DIRECTION))), q);
  const secant = larger(both(LEAST_SECANT), f64x2.div(q, fma(q, threeG, get(state, PLASTIC_STRAIN))));
  put(work, FLOW_WORK, v128.and(mul(total, add(q, back)), flowed));
  put(work, SECANT, v128.bitselect(secant, both(1), flowed));
}
