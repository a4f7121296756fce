// Supports and loads on the fibres themselves.
import { InputError } from '../../errors.ts';
import { deadLoad, elementMatrix, type ElementGroup } from '../../fem/element.ts';
import { Derivatives } from '../../linalg/derivatives.ts';
import { dotProduct, norm } from '../../linalg/small.ts';
import { AXES } from '../../materials/voigt.ts';
import { describePoint } from '../../mesh/mesh.ts';
import { gaussLine } from '../../mesh/quadrature.ts';
import { EVERYTHING } from '../../mesh/selection.ts';
import type { Load, Support } from '../../solids/conditions-schema.ts';
import type { ExtraRestraint } from '../../solids/restraints.ts';
import type { Placed } from '../../solids/step.ts';
import { ENDS } from './fibre-schema.ts';
import type { Frames } from './kinematics.ts';
import { endNodes, type Fibre, type FibreNode, type Layout } from './layout.ts';
import { gaussPoints } from './mortar.ts';
import { TANGENT, TWIST, leverOf, spinsFreely, type Unknowns } from './unknowns.ts';
import { normalsOf, plus, type Vector } from './vectors.ts';

const RULE = gaussLine(6);
const WHOLE = [{ from: 0, to: 1, cell: -1 }];

function requireHeld(fibre: Fibre): void {
  const { family, elements, nodes } = fibre;
  if (elements.some(({ segments }) => segments.length > 0) || ENDS.some((end) => family[end]?.fix?.length))
    return;
  const start = describePoint(nodes[0].position);
  throw new InputError(
    `the fibre that starts at ${start} lies outside the solid, and nothing holds it.`,
    family.path,
  );
}

/** `supports` name the held ends for the table of reactions, where they follow the solid's `before`. */
export function fibreRestraints({ fibres }: Layout, unknowns: Unknowns, before: number) {
  const restraints: ExtraRestraint[] = [];
  const supports: Placed<Support>[] = [];
  for (const [family, own] of Map.groupBy(fibres, (fibre) => fibre.family)) {
    const hold = (terms: ExtraRestraint['terms'], target = 0, support = -1) =>
      restraints.push({ terms, target, support, path: family.path });
    for (const fibre of own) {
      requireHeld(fibre);
      if (fibre.twists && spinsFreely(fibre)) hold([[unknowns.ofNode[fibre.nodes[0].index] + TWIST, 1]]);
    }
    for (const end of ENDS) {
      const { fix = [], displacement = [0, 0, 0] } = family[end] ?? {};
      if (fix.length === 0) continue;
      const support = before + supports.push({ on: `${family.label}, ${end}`, path: family.path }) - 1;
      for (const fibre of own) {
        const node = endNodes(fibre)[end];
        const first = unknowns.ofNode[node.index];
        AXES.forEach((axis, k) => fix.includes(axis) && hold([[first + k, 1]], displacement[k], support));
        if (!fix.includes('rotation')) continue;
        // The tangent's length stays free, since it is the stretch.
        for (const normal of normalsOf(node.tangent))
          hold(normal.map((factor, k) => [first + TANGENT + k, factor]));
        if (fibre.twists) hold([[first + TWIST, 1]]);
      }
    }
  }
  return { restraints, supports };
}

/** Whether a moment at this end would be lost, as it acts about the axis of a fibre that carries no torque. */
export function losesTorque(fibre: Fibre, moment: Vector, tangent: Vector, tolerance: number): boolean {
  const carried = fibre.twists && !spinsFreely(fibre);
  return !carried && Math.abs(dotProduct(moment, tangent)) > tolerance * norm(moment) * norm(tangent);
}

/** A moment fixed in space works on the turn of the tangent and on the twist, so its forces follow the deformation. */
function momentGroup(
  fibre: Fibre,
  node: FibreNode,
  first: number,
  moment: Vector,
  frames: Frames,
  large: boolean,
): ElementGroup {
  const size = fibre.twists ? 4 : 3;
  const perLever = 1 / leverOf(fibre);
  const [d, matrix] = [new Derivatives(), elementMatrix(size)];
  return {
    size,
    dofs: Int32Array.from({ length: size }, (_, p) => first + TANGENT + p),
    tangent: large ? 'unsymmetric' : 'none',
    evaluate(_element, u, force, tangent) {
      d.reset(size, 1);
      const slope = node.tangent.map((x, k) => d.variable(k, x + (large ? perLever * u[k] : 0), perLever));
      const perLength = d.power(d.dot(slope, slope), -0.5);
      const t = d.scaled(perLength, slope);
      const M = moment.map((value) => d.constant(perLever * value));
      const torque = d.dot(M, t);
      if (fibre.twists) {
        // The smallest rotation from the frame's tangent has a twist of its own.
        const last = frames.tangent(node).map((x) => d.constant(x));
        const share = d.power(d.dot(last, t), -1, 1);
        last.forEach((x, k) => (M[k] = d.addProduct(d.sum([1], [M[k]]), -1, d.times(torque, share), x)));
      }
      const loads = [...d.scaled(perLength, d.cross(M, t)), torque];
      for (let p = 0; p < size; p++) {
        force[p] -= d.value(loads[p]);
        for (let q = 0; q < size; q++) matrix.values[p * matrix.stride + q] = -d.slope(loads[p], q);
      }
      return tangent && large ? matrix : undefined;
    },
  };
}

/** Gravity on the whole model acts on the fibres too. */
function lineLoadOn({ family }: Fibre, loads: Load[]): Vector {
  let total = family.lineLoad ?? [0, 0, 0];
  for (const load of loads) {
    if (load.type !== 'gravity' || String(load.on).toLowerCase() !== EVERYTHING) continue;
    const { density, area } = family.section;
    if (density === undefined)
      throw new InputError('needs a density, because gravity acts on the fibres.', [
        'materials',
        family.material,
      ]);
    total = plus(total, density * area, [...load.value, 0]);
  }
  return total;
}

export function fibreLoads(
  { fibres }: Layout,
  unknowns: Unknowns,
  solidLoads: Load[],
  frames: Frames,
  large: boolean,
): ElementGroup[] {
  const forces = new Map<number, number>();
  const add = (first: number, share: number, force: Vector) =>
    force.forEach((value, k) => forces.set(first + k, (forces.get(first + k) ?? 0) + share * value));
  const moments: ElementGroup[] = [];
  for (const fibre of fibres) {
    const { family } = fibre;
    const [whole, embedded] = [lineLoadOn(fibre, solidLoads), family.embeddedLineLoad ?? [0, 0, 0]];
    for (const element of fibre.elements) {
      const firsts = unknowns.centreline(element);
      for (const [load, segments] of [
        [whole, WHOLE],
        [embedded, element.segments],
      ] as const) {
        for (const { xi, weight } of norm(load) > 0 ? gaussPoints(element, segments, RULE) : [])
          unknowns.weights(element, xi).forEach((H, a) => add(firsts[a], weight * H, load));
      }
    }
    for (const end of ENDS) {
      const { force, moment } = family[end] ?? {};
      const node = endNodes(fibre)[end];
      const first = unknowns.ofNode[node.index];
      if (force) add(first, 1, force);
      if (!moment) continue;
      if (losesTorque(fibre, moment, node.tangent, 1e-3)) {
        const need =
          'A straight fibre carries that only with beam: kirchhoffLove and the rotation of an end fixed.';
        throw new InputError(`acts about the axis of the fibre. ${need}`, [...family.path, end, 'moment']);
      }
      moments.push(momentGroup(fibre, node, first, moment, frames, large));
    }
  }
  return [deadLoad([...forces.keys()], [...forces.values()]), ...moments];
}
