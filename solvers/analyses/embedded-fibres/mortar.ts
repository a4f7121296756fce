// The rows of D, M and kappa: each multiplier weighs the gap between a fibre's axis and the solid.
import { lagrange } from '../../mesh/lagrange.ts';
import type { Locator } from '../../mesh/locate.ts';
import { gaussLine, type Rule } from '../../mesh/quadrature.ts';
import type { Segment } from '../../mesh/segments.ts';
import type { BeamElement, Fibre } from './layout.ts';
import { runsOf } from './patterns.ts';
import type { Coupling } from './schema.ts';
import type { Multiplier } from './ties.ts';
import type { Unknowns } from './unknowns.ts';

const DIRECTIONS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** A multiplier being integrated. Its weights are by the x component of each node. */
interface Row {
  place: number;
  kappa: number;
  weights: Map<number, number>;
}

export interface GaussPoint {
  xi: number;
  /** The length that it stands for. */
  weight: number;
  cell: number;
}

/** On each segment of a run, or on the run as a whole. */
export function gaussPoints(element: BeamElement, run: Segment[], rule: Rule, whole = false): GaussPoint[] {
  const spans = whole ? [{ ...run[0], to: run[run.length - 1].to }] : run;
  return spans.flatMap(({ from, to, cell }) =>
    rule.points.map(([share], q) => {
      const xi = from + share * (to - from);
      const weight = rule.weights[q] * (to - from) * element.pace(xi);
      return { xi, weight, cell: whole ? run.find((segment) => segment.to >= xi)!.cell : cell };
    }),
  );
}

const emptyRow = (place: number): Row => ({ place, kappa: 0, weights: new Map() });

function multiplierOf({ place, kappa, weights }: Row): Multiplier {
  const firsts = Int32Array.from(weights.keys());
  const shares = Float64Array.from(weights.values()).map((weight) => weight / kappa);
  const ties = DIRECTIONS.map((direction, k) => ({
    dofs: firsts.map((first) => first + k),
    weights: shares,
    length: kappa,
    direction,
  }));
  return { place, length: kappa, ties };
}

export class LineCoupling {
  private readonly locator: Locator;
  private readonly unknowns: Unknowns;
  private readonly settings: Coupling;
  private readonly rule: Rule;
  private readonly N = new Float64Array(27);

  constructor(locator: Locator, unknowns: Unknowns, settings: Coupling) {
    this.locator = locator;
    this.unknowns = unknowns;
    this.settings = settings;
    this.rule = gaussLine(settings.points);
  }

  /** In order along the fibre. None lies wholly outside the solid. */
  multipliers(fibre: Fibre): Multiplier[] {
    const { method, order = 1, integration } = this.settings;
    const rows = new Map<number, Row>();
    const rowAt = (place: number) => {
      const key = fibre.closed ? place % fibre.elements.length : place;
      return rows.get(key) ?? rows.set(key, emptyRow(key)).get(key)!;
    };
    fibre.elements.forEach((element, i) => {
      for (const run of runsOf(element.segments)) {
        const points = gaussPoints(element, run, this.rule, integration === 'elements');
        if (method === 'gaussPoints') {
          for (const point of points) this.integrate(element, [point], [rowAt(i + point.xi)], () => [1]);
          continue;
        }
        // Over part of its element, the integral of a higher polynomial may vanish or be negative.
        const [from, to] = order === 1 ? [0, 1] : [run[0].from, run[run.length - 1].to];
        const nodes = Array.from({ length: order + 1 }, (_, j) =>
          j < order ? from + (j / order) * (to - from) : to,
        );
        this.integrate(
          element,
          points,
          nodes.map((xi) => rowAt(i + xi)),
          (xi) => lagrange(nodes, xi),
        );
      }
    });
    return [...rows.values()].sort((a, b) => a.place - b.place).map(multiplierOf);
  }

  /** `functions` gives the value of each row's multiplier function. */
  private integrate(
    element: BeamElement,
    points: GaussPoint[],
    rows: Row[],
    functions: (xi: number) => number[],
  ): void {
    const { unknowns, N } = this;
    const { mapping, mesh } = this.locator;
    const firsts = unknowns.centreline(element);
    // Sums over the points in one cell: for each row the beam's four weights, then those of the cell's nodes.
    const sums = rows.map(() => new Array<number>(4 + N.length).fill(0));
    points.forEach(({ xi, weight, cell }, q) => {
      if (cell !== points[q - 1]?.cell) mapping.load(cell);
      if (!mapping.find(element.position(xi)))
        throw new Error(`A point of the fibre "${element.fibre.name}" was lost in its cell.`);
      mapping.shapeFunctions(N);
      const size = mapping.type.nodes.length;
      const [H, phi] = [unknowns.weights(element, xi), functions(xi)];
      for (let j = 0; j < rows.length; j++) {
        const share = weight * phi[j];
        rows[j].kappa += share;
        for (let a = 0; a < 4; a++) sums[j][a] += share * H[a];
        for (let a = 0; a < size; a++) sums[j][4 + a] -= share * N[a];
      }
      if (cell === points[q + 1]?.cell) return;
      for (let a = 0; a < 4 + size; a++) {
        const dof = a < 4 ? firsts[a] : unknowns.solid.at(mesh.cellNodes[mesh.cellStart[cell] + a - 4], 0);
        for (let j = 0; j < rows.length; j++) {
          rows[j].weights.set(dof, (rows[j].weights.get(dof) ?? 0) + sums[j][a]);
          sums[j][a] = 0;
        }
      }
    });
  }
}
