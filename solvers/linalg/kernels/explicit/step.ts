// The internal forces of an explicit step: each task sums those of its own elements, and then the nodes gather
// these sums. No result depends on which thread took which task.
import { entry, get, laneSum, number, put, setNumber } from '../simd';
import { elasticPart, respondElastically } from './elasticity';
import { deform, resist } from './element';
import { flow } from './flow';
import * as at from './layout';
import {
  add,
  both,
  constant,
  determinant,
  eigenvalueBound,
  exponential,
  fma,
  laneMaximum,
  larger,
  mul,
} from './pairs';
import { setMetric, setProduct, setProductWithTranspose, slot, smaller, sub } from './pairs';
import { Part } from './part';

/** Of the extension of bonds in one increment, over the larger of B and the extension itself. */
const FASTEST_CHANGE = 0.25;

/** Bonds that snap or slam shut need shorter increments than stability does. Returns this as a squared frequency. */
function haste(state: usize, work: usize, dt: f64): v128 {
  const extension = get(work, at.REACH);
  const allowed = mul(both((FASTEST_CHANGE * dt) / 2), larger(both(1), extension));
  const frequency = f64x2.div(sub(extension, get(state, at.EXTENSION)), allowed);
  return mul(frequency, frequency);
}

/** Returns the share of the hourglass stiffness that is left: the least that the secant stiffness has had. */
function soften(part: Part, state: usize, work: usize): v128 {
  let secant = get(work, at.SECANT);
  if (part.bondCount) {
    const extension = get(work, at.REACH);
    put(state, at.EXTENSION, extension);
    put(state, at.LARGEST_EXTENSION, larger(get(state, at.LARGEST_EXTENSION), extension));
    secant = mul(secant, exponential(f64x2.neg(extension)));
  }
  const share = smaller(get(state, at.HOURGLASS_SHARE), secant);
  put(state, at.HOURGLASS_SHARE, share);
  return share;
}

/** Sets P, and returns a bound of the squared frequency. */
function pullBack(part: Part, shape: usize, state: usize, work: usize): v128 {
  const P = slot(work, at.P);
  const initial = mul(get(work, at.STIFFENING), get(shape, at.FREQUENCY));
  const frequency = fma(initial, get(work, at.ADDED_MODULUS), get(shape, at.MOBILITY));
  setProduct(P, elasticPart(part, work), slot(work, at.S));
  if (!part.knots) return frequency;
  setProductWithTranspose(P, P, slot(state, at.UNDO));
  setMetric(slot(work, at.SPARE), slot(state, at.UNDO));
  return mul(frequency, eigenvalueBound(slot(work, at.SPARE), part.dimensions));
}

/** Bit by lane. An element that has cracked is a gap, whose shape does not matter. */
function inverted(part: Part, state: usize, work: usize): i32 {
  const negative = f64x2.le(determinant(slot(work, at.F)), both(0));
  if (!part.bondCount) return i64x2.bitmask(negative);
  const whole = f64x2.lt(get(state, at.LARGEST_EXTENSION), constant(part.law, at.BREAKING));
  return i64x2.bitmask(v128.and(negative, whole));
}

/** Task: takes some pairs of elements through a step dt, which is 0 at the start. */
export function explicitElements(task: usize, thread: usize, part: Part, works: usize, dt: f64): void {
  const work = slot(works, thread * at.WORK_SLOTS);
  const totals = part.totals + 8 * at.TOTALS * task;
  const end = min<usize>((task + 1) * part.pairsPerTask, part.pairs);
  memory.fill(entry(part.firstSums, task), 0, entry(part.firstSums, task + 1) - entry(part.firstSums, task));
  let stored = both(0);
  let hourglassStored = stored;
  let hourglassLost = stored;
  let plasticWork = stored;
  let frequency = stored;
  let reach = stored;
  for (let pair = task * part.pairsPerTask; pair < end; pair++) {
    const shape = slot(part.shapes, pair * at.SHAPE_SLOTS);
    const state = slot(part.states, pair * at.STATE_SLOTS);
    deform(part, pair, shape, work);
    respondElastically(part, state, work);
    put(work, at.SECANT, both(1));
    put(work, at.FLOW_WORK, both(0));
    if (part.knots && dt > 0) flow(part, state, work, dt);
    if (part.bondCount && dt > 0) frequency = larger(frequency, haste(state, work, dt));
    const before = part.states ? get(state, at.HOURGLASS_SHARE) : both(1);
    const share = part.states ? soften(part, state, work) : before;
    frequency = larger(frequency, pullBack(part, shape, state, work));
    const hourglass = mul(both(0.5), resist(part, pair, shape, work, share));
    hourglassStored = fma(hourglassStored, share, hourglass);
    hourglassLost = fma(hourglassLost, sub(before, share), hourglass);
    stored = fma(stored, get(shape, at.VOLUME), get(work, at.ENERGY));
    plasticWork = fma(plasticWork, get(shape, at.VOLUME), get(work, at.FLOW_WORK));
    reach = larger(reach, get(work, at.REACH));
    const lanes = inverted(part, state, work);
    if (lanes) setNumber(totals, at.INVERTED, <f64>(2 * pair + 2 - (lanes & 1)));
  }
  setNumber(totals, at.STORED, laneSum<f64>(stored));
  setNumber(totals, at.HOURGLASS_STORED, laneSum<f64>(hourglassStored));
  setNumber(totals, at.HOURGLASS_LOST, number(totals, at.HOURGLASS_LOST) + laneSum<f64>(hourglassLost));
  setNumber(totals, at.PLASTIC_WORK, number(totals, at.PLASTIC_WORK) + laneSum<f64>(plasticWork));
  setNumber(totals, at.TOP_FREQUENCY, laneMaximum(frequency));
  setNumber(totals, at.TOP_STRAIN, laneMaximum(reach));
}

/** Task: sums forces at some nodes. Each node lists the addresses of the sums that tasks have for it. */
export function explicitGather(
  task: usize,
  _thread: usize,
  count: usize,
  dimensions: usize,
  starts: usize,
  addresses: usize,
  forces: usize,
): void {
  const end = min<usize>((task + 1) * at.NODES_PER_TASK, count);
  for (let node = task * at.NODES_PER_TASK; node < end; node++) {
    let x = 0.0;
    let y = 0.0;
    let z = 0.0;
    for (let k = entry(starts, node), last = entry(starts, node + 1); k < last; k++) {
      const address = entry(addresses, k);
      x += number(address, 0);
      y += number(address, 1);
      if (dimensions == 3) z += number(address, 2);
    }
    setNumber(forces, dimensions * node, x);
    setNumber(forces, dimensions * node + 1, y);
    if (dimensions == 3) setNumber(forces, 3 * node + 2, z);
  }
}

/** Leaves the elastic STRAIN of a pair, its true stress in P, and the metric of F in SPARE. It changes no state. */
export function explicitInspect(part: Part, pair: usize, work: usize): void {
  const P = slot(work, at.P);
  const elastic = elasticPart(part, work);
  deform(part, pair, slot(part.shapes, pair * at.SHAPE_SLOTS), work);
  respondElastically(part, slot(part.states, pair * at.STATE_SLOTS), work);
  setProduct(P, elastic, slot(work, at.S));
  setProductWithTranspose(P, P, elastic);
  const volume = add(f64x2.abs(determinant(elastic)), both(1e-30));
  for (let i = 0; i < 9; i++) put(P, i, f64x2.div(get(P, i), volume));
  setMetric(slot(work, at.SPARE), slot(work, at.F));
}
