// A model's supports as prescribed motion. Where several hold a node, their directions are made orthogonal.
import { InputError } from '../../errors.ts';
import { dotProduct, norm } from '../../linalg/small.ts';
import { AXES } from '../../materials/voigt.ts';
import { describeNode } from '../../mesh/mesh.ts';
import { cornerTimes, describeSupport, directionsOf, type Schedule } from '../../solids/restraints.ts';
import type { Session } from '../../solids/session.ts';
import type { LoadStep } from '../../solids/step.ts';
import type { Prescription } from '../../stepping/prescribed-motion.ts';
import type { Nodes } from './elements.ts';
import type { ExplicitInput } from './schema.ts';
import { scheduleOf } from './schedule.ts';

const PARALLEL = 1e-6;

/** One direction of one support. */
export interface Motion {
  label: string;
  support: number;
  direction: number[];
  /** Whether its displacement is not 0. */
  driven: boolean;
  displacement: Schedule;
  /** Its reaction is the sum of these prescriptions' reactions, times the factors. */
  prescriptions: number[];
  factors: number[];
}

/** A unit vector, as a combination of the directions of a node's motions. */
interface Row {
  direction: number[];
  factors: number[];
  displacement: Schedule;
}

export function reactionOf({ prescriptions, factors }: Motion, reactions: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < factors.length; k++) sum += factors[k] * reactions[prescriptions[k]];
  return sum;
}

/** Gram and Schmidt's process. A motion that repeats earlier ones must agree with them at all the `times`. */
function orthogonalise(motions: Motion[], times: number[], contradiction: (motion: Motion) => Error): Row[] {
  const rows: Row[] = [];
  motions.forEach((motion, index) => {
    let { direction } = motion;
    let factors = motions.map((_, k) => Number(k === index));
    for (const row of rows) {
      const share = dotProduct(direction, row.direction);
      direction = direction.map((value, k) => value - share * row.direction[k]);
      factors = factors.map((value, k) => value - share * row.factors[k]);
    }
    const terms = (t: number) => motions.map(({ displacement }, k) => factors[k] * displacement(t));
    const sum = (t: number) => terms(t).reduce((total, term) => total + term);
    const length = norm(direction);
    if (length > PARALLEL) {
      const [unit, scaled] = [direction, factors].map((values) => values.map((value) => value / length));
      rows.push({ direction: unit, factors: scaled, displacement: (t) => sum(t) / length });
    } else if (times.some((t) => Math.abs(sum(t)) > PARALLEL * norm(terms(t)))) throw contradiction(motion);
  });
  return rows;
}

export function prescribe(session: Session, step: LoadStep, nodes: Nodes, settings: ExplicitInput) {
  const { mesh, dimensions, masses } = nodes;
  const motions: Motion[] = [];
  const motionsOfNode = new Map<number, number[]>();
  step.supports.forEach((support, index) => {
    const held = session.select(support, 'nodes').filter((node) => masses[node] > 0);
    if (held.length === 0) throw new InputError('holds no element.', support.path);
    const schedule = scheduleOf(support, settings);
    for (const { direction, value } of directionsOf(support, dimensions)) {
      const size = typeof value === 'number' ? value : 0;
      for (const node of held) motionsOfNode.set(node, [...(motionsOfNode.get(node) ?? []), motions.length]);
      motions.push({
        label: `${describeSupport(support, index)}, along ${AXES[direction.indexOf(1)] ?? 'its direction'}`,
        support: index,
        direction,
        driven: size !== 0,
        displacement: (t) => size * schedule(t),
        prescriptions: [],
        factors: [],
      });
    }
  });

  const { duration } = settings;
  const times = [duration / 3, duration, ...cornerTimes(step).filter((t) => t > 0 && t < duration)];
  const prescriptions: Prescription[] = [];
  const known = new Map<string, Row[]>();
  for (const [node, indices] of motionsOfNode) {
    const own = indices.map((index) => motions[index]);
    const contradiction = ({ support }: Motion) =>
      new InputError(
        `contradicts another support at ${describeNode(mesh, node)}.`,
        step.supports[support].path,
      );
    const rows = known.get(String(indices)) ?? orthogonalise(own, times, contradiction);
    known.set(String(indices), rows);
    for (const { direction, factors, displacement } of rows) {
      own.forEach((motion, k) => {
        if (factors[k] === 0) return;
        motion.prescriptions.push(prescriptions.length);
        motion.factors.push(factors[k]);
      });
      const terms = direction.map((factor, c): [number, number] => [dimensions * node + c, factor]);
      prescriptions.push({ terms: terms.filter(([, factor]) => factor !== 0), displacement });
    }
  }
  return { motions, prescriptions };
}
