// The laws and the element on their own.
import { sumForces } from '../../fem/assembly.ts';
import { BilinearLaw } from '../../interfaces/bilinear-law.ts';
import { InterfaceGroup, READING_SIZE } from '../../interfaces/element.ts';
import { InterfacePoint, STATE, type TractionLaw } from '../../interfaces/law.ts';
import { NeedlemanLaw } from '../../interfaces/needleman-law.ts';
import { interfaceMapping, type Integration } from '../../interfaces/rules.ts';
import { apply, tabulate, transpose } from '../../linalg/small.ts';
import { materialAxes } from '../../materials/orientation.ts';
import { blockMesh } from '../../mesh/block.ts';
import { cellType } from '../../mesh/cell-types.ts';
import { bodyCells, nodesOfCell, positionOf } from '../../mesh/mesh.ts';
import { gaussLine } from '../../mesh/quadrature.ts';
import { compareMatrix, compareNumber, type Comparison, type VerificationCase } from '../../verification.ts';
import { BILINEAR, INDEPENDENT, NEEDLEMAN, PAPER, method } from './verify-models.ts';

const TRIANGLE = cellType('triangle6');
const DC = NEEDLEMAN.criticalOpening;
const needleman = (shearRatio = 1) => new NeedlemanLaw({ ...NEEDLEMAN, shearRatio });

/** After a history of pairs of opening and slip. */
function respond(law: TractionLaw, ...history: number[][]) {
  const point = new InterfacePoint();
  for (const [opening, slip] of history) {
    point.old.set(point.state);
    law.update(Object.assign(point, { opening, slipSquared: slip ** 2 }));
  }
  return { ...point, tangential: point.shear * history.at(-1)![1] };
}

/** Along a path from 0 to 1 that never unloads, and is smooth within each of the pieces. */
function workAlong(
  law: TractionLaw,
  path: (s: number) => number[],
  rate: (s: number) => number[],
  pieces = 1,
): number {
  const { points, weights } = gaussLine(12);
  let work = 0;
  for (let piece = 0; piece < pieces; piece++) {
    points.forEach(([local], q) => {
      const s = (piece + local) / pieces;
      const { normal, tangential } = respond(law, path(s));
      work += (weights[q] / pieces) * (normal * rate(s)[0] + tangential * rate(s)[1]);
    });
  }
  return work;
}

function needlemanValues(): Comparison[] {
  const exactly = (quantity: string, computed: number, reference: number): Comparison => ({
    ...compareNumber(quantity, computed, reference, 1e-9, INDEPENDENT),
    tolerance: 1e-9 * (Math.abs(reference) || NEEDLEMAN.strength),
  });
  const law = needleman();
  const openings = [-0.1, 0.1, 1 / 3, 0.5, 2 / 3, 0.9, 1];
  const tractions = [-408.375, 273.375, 500, 421.875, 250, 30.375, 0];
  const mixed = [1, 10].map((gamma) => respond(needleman(gamma), [0.2 * DC, 0.1 * DC]));
  const straight = workAlong(
    law,
    (s) => [s * DC, 0],
    () => [DC, 0],
  );
  const curved = workAlong(
    needleman(10),
    (s) => [s * DC, s * (1.5 - s) * DC],
    (s) => [DC, (1.5 - 2 * s) * DC],
  );
  return [
    compareNumber('fracture energy, J/m²', 1e3 * straight, 28, 0.005, `${PAPER}, section 5`),
    exactly('work of pure opening, J/m²', 1e3 * straight, 28.125),
    exactly('work along a curved path with slip, J/m²', 1e3 * curved, 28.125),
    exactly('initial stiffness, MPa/mm', respond(law, [0, 0]).normalByOpening, 3.375e7),
    ...openings.map((n, i) =>
      exactly(`traction at n = ${n.toFixed(3)}, MPa`, respond(law, [n * DC, 0]).normal, tractions[i]),
    ),
    exactly('mixed normal traction, ratio 1', mixed[0].normal, 405),
    exactly('mixed shear traction, ratio 1', mixed[0].tangential, 216),
    exactly('mixed normal traction, ratio 10', mixed[1].normal, 162),
    exactly('mixed shear traction, ratio 10', mixed[1].tangential, 2160),
    exactly('normal traction of slip alone', respond(law, [0, 0.1 * DC]).normal, -33.75),
    exactly('unloaded from 0.5 to 0.25', respond(law, [0.5 * DC, 0], [0.25 * DC, 0]).normal, 210.9375),
    exactly('broken, and closed to -0.1', respond(law, [2 * DC, 0], [-0.1 * DC, 0]).normal, -408.375),
  ];
}

function bilinearValues(): Comparison[] {
  const law = new BilinearLaw(BILINEAR);
  const { energy, shearEnergy, exponent } = BILINEAR;
  return [0, 0.3, 0.8, 1].flatMap((B) => {
    const end = [Math.sqrt(1 - B), Math.sqrt(B)].map((share) => 0.05 * share);
    const work = workAlong(
      law,
      (s) => end.map((jump) => s * jump),
      () => end,
      400,
    );
    const rule = energy + (shearEnergy - energy) * B ** exponent;
    const source = "Benzeggagh and Kenane's rule";
    return [
      compareNumber(`work at a share ${B} of shear`, work, rule, 1e-4, source),
      compareNumber(
        `dissipation at a share ${B} of shear`,
        respond(law, end).state[STATE.spent],
        rule,
        1e-9,
        source,
      ),
    ];
  });
}

/** One element on six nodes at these places. */
function element(
  places: number[][],
  law: TractionLaw,
  large: boolean,
  integration?: Integration,
): InterfaceGroup {
  return new InterfaceGroup({
    mapping: interfaceMapping(TRIANGLE, integration),
    coordinates: Float64Array.from(places.flat()),
    connectivity: new Int32Array(12).map((_, a) => a % 6),
    dofs: new Int32Array(36).map((_, p) => p),
    law,
    large,
  });
}

function forceOf(group: InterfaceGroup, u: number[]): Float64Array {
  return sumForces([{ group, factor: 1 }], Float64Array.from(u)).balance;
}

function nodalShares(): Comparison[] {
  const shares = {
    threePoints: [0, 1 / 3],
    sevenPoints: [0, 1 / 3],
    thirteenPoints: [0, 1 / 3],
    subtriangles: [1 / 12, 1 / 4],
  };
  const opened = Array.from({ length: 36 }, (_, p) => (p < 18 && p % 3 === 2 ? DC / 3 : 0));
  return Object.entries(shares).map(([integration, [corner, middle]]) => {
    const force = forceOf(element(TRIANGLE.nodes, needleman(), false, integration as Integration), opened);
    const found = TRIANGLE.nodes.map((_, a) => force[3 * a + 2] / (NEEDLEMAN.strength / 2));
    const expected = TRIANGLE.nodes.map((_, a) => (a < 3 ? corner : middle));
    return compareMatrix(`nodal shares, ${integration}`, [found], [expected], 1e-9, INDEPENDENT);
  });
}

/** A curved element not much larger than its jump, so that the turning of its normal matters. */
function distorted(law: TractionLaw, opening: number) {
  const size = law.finalOpening;
  const places = TRIANGLE.nodes.map(([r, s]) => [r, s + 0.1 * r * r, 0.3 * r * s].map((x) => 8 * size * x));
  const u = Array.from(
    { length: 36 },
    (_, p) => size * (0.06 * Math.sin(7 * p * p) + (p < 18 ? [0.12, 0.05, opening][p % 3] : 0)),
  );
  return { places, u, size };
}

function rigidRotation(): Comparison {
  const { places, u } = distorted(needleman(), 0.4);
  const group = element(places, needleman(), true);
  const R = materialAxes({ euler: [40, 70, 110] });
  const turned = [...places, ...places].flatMap((place, a) =>
    apply(
      R,
      place.map((x, k) => x + u[3 * a + k]),
    ).map((x, k) => x - place[k]),
  );
  const [before, after] = [u, turned].map((state) => {
    forceOf(group, state);
    return tabulate(group.points, 2, (q, i) => group.readings[READING_SIZE * q + 2 + i]);
  });
  return compareMatrix('local tractions after a rigid rotation', after, before, 1e-9, 'objectivity');
}

function tangents(): Comparison[] {
  const laws = { Needleman: needleman(3), bilinear: new BilinearLaw(BILINEAR) };
  const histories = {
    softening: [0, 0.45],
    unloading: [0.7, 0.3],
    closed: [0.5, -0.3],
    'closed and sliding': [0, -0.3],
  };
  return Object.entries(laws).flatMap(([name, law]) =>
    Object.entries(histories).map(([history, [earlier, opening]]) => {
      const { places, u, size } = distorted(law, opening);
      const group = element(places, law, true);
      if (earlier > 0) forceOf(group, distorted(law, earlier).u);
      group.commit();
      const h = 1e-6 * size;
      const columns = u.map((value, p) => {
        const [up, down] = [h, -h].map((shift) => forceOf(group, u.with(p, value + shift)));
        return Array.from(up, (force, i) => (force - down[i]) / (2 * h));
      });
      const { values, stride } = group.evaluate(0, Float64Array.from(u), new Float64Array(36), true)!;
      const K = tabulate(36, 36, (i, j) => values[i * stride + j]);
      return compareMatrix(
        `tangent, ${name}, ${history}`,
        K,
        transpose(columns),
        1e-6,
        'central differences',
      );
    }),
  );
}

/** The force across a unit square that is opened by sin(x + y / 2) / 2 of the critical opening. */
function convergence(): Comparison {
  const law = needleman();
  const openingAt = (x: number, y: number) => (DC * Math.sin(x + y / 2)) / 2;
  const { points, weights } = gaussLine(12);
  const samples = points.flatMap(([x], i) =>
    points.map(([y], j) => weights[i] * weights[j] * respond(law, [openingAt(x, y), 0]).normal),
  );
  const exact = samples.reduce((sum, value) => sum + value);
  const [coarse, fine] = [4, 8].map((count) => {
    const mesh = blockMesh({ size: [1, 1], divisions: [count, count], cell: 'triangle6' });
    const forces = Array.from(bodyCells(mesh), (cell) => {
      const places = Array.from(nodesOfCell(mesh, cell), (node) => positionOf(mesh, node));
      const u = [...places.flatMap(([x, y]) => [0, 0, openingAt(x, y)]), ...Array<number>(18).fill(0)];
      const force = forceOf(element(places, law, false), u);
      return places.reduce((sum, _, a) => sum + force[3 * a + 2], 0);
    });
    return forces.reduce((sum, force) => sum + force, -exact);
  });
  const source = 'the cubic errors of neighbouring triangles cancel';
  return compareNumber(
    'order of the error in the force',
    Math.log2(Math.abs(coarse / fine)),
    4,
    0.05,
    source,
  );
}

export const elementCases: VerificationCase[] = [
  { method, name: "Needleman's law", compare: async () => needlemanValues() },
  { method, name: 'Bilinear law in mixed mode', compare: async () => bilinearValues() },
  {
    method,
    name: 'Interface element',
    compare: async () => [...nodalShares(), rigidRotation(), ...tangents(), convergence()],
  },
];
