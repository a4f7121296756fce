// The first intact yarn slips along 0 < ξ < l under the constant force f. Loads are over the remote one.
//
// Were it bonded, the cross yarns would pull it with t = U(tip − 1) − 2 U(tip) + U(tip + 1). The equations of the
// slip zone are the elastic ones with the excess σ = t − f handed back to its two neighbours, half each. So the
// amplitude of an eigenvector with the pull d obeys a″ − λ² a = −d σ / 2, and σ an integral equation on the
// zone alone. σ is smooth, and vanishes at l: that condition gives f.
import { apply, dotProduct, inverse } from '../../linalg/small.ts';
import { lagrangeBasis } from '../../mesh/lagrange.ts';
import { lobattoLine } from '../../mesh/quadrature.ts';
import type { Sheet } from './sheet.ts';

interface Line {
  nodes: number[];
  weights: number[];
  basis: (x: number) => number[];
}

function lineOf(count: number): Line {
  const { points, weights } = lobattoLine(count);
  return { nodes: points.flat(), weights, basis: lagrangeBasis(points.flat()) };
}

/** Places and weights on the interval from 0 to 1, in two parts that meet at a kink of the integrand. */
function splitAt({ nodes, weights }: Line, kink: number) {
  return [
    ...nodes.map((t, i) => ({ at: kink * t, weight: kink * weights[i], side: -1 })),
    ...nodes.map((t, i) => ({ at: kink + (1 - kink) * t, weight: (1 - kink) * weights[i], side: 1 })),
  ];
}

/** By node and polynomial of σ: the pull that it causes while the cut ends are held. */
function heldEndPulls({ rates, pulls }: Sheet, line: Line, length: number): number[][] {
  // Tabulating the sum over the eigenvectors keeps it out of the quadrature.
  const table = lineOf(2 * line.nodes.length);
  const values = table.nodes.map((t) =>
    rates.reduce((sum, rate, k) => sum + (pulls[k] ** 2 * Math.exp(-2 * length * t * rate)) / (4 * rate), 0),
  );
  const kernel = (distance: number) => dotProduct(table.basis(distance / 2), values);
  return line.nodes.map((node) => {
    const row = line.nodes.map(() => 0);
    for (const { at, weight } of splitAt(line, node)) {
      const factor = length * weight * (kernel(Math.abs(node - at)) - kernel(node + at));
      line.basis(at).forEach((value, j) => (row[j] += factor * value));
    }
    return row;
  });
}

export class SlipState {
  readonly sheet: Sheet;
  readonly length: number;
  /** The remote yarn load over the slip force on a unit length, 1 / f. At no length, that of first slip. */
  readonly load: number;
  /** Of the first and the second intact yarn, on the line of the slit. */
  readonly concentrations: number[];
  private readonly line: Line;
  private readonly excess: number[];
  private readonly endAmplitudes: Float64Array;

  /** The default `nodes` resolve exp(−2ξ), the fastest decay, to about 1e-9. */
  constructor(sheet: Sheet, length: number, nodes = 8 + Math.ceil(6 * Math.sqrt(length))) {
    const { rates, pulls, cutShapes, endStiffness, shares, tip } = sheet;
    const line = (this.line = lineOf(nodes));
    this.sheet = sheet;
    this.length = length;

    // By reciprocity, the pull at a node from the cut ends is also the force on them from σ at that node.
    const couplings = line.nodes.map((t) => {
      const decayed = pulls.map((pull, k) => pull * Math.exp(-rates[k] * length * t));
      return Float64Array.from(cutShapes, (shapes) => dotProduct(shapes, decayed));
    });
    const responses = couplings.map((coupling, j) =>
      endStiffness.solve(coupling.map((force) => (force * length * line.weights[j]) / 2)),
    );
    const elasticEnds = endStiffness.solve(shares);

    // f is the last unknown, in place of σ at the end of the zone.
    const matrix = heldEndPulls(sheet, line, length).map((row, i) =>
      row.map((pull, j) =>
        j === nodes - 1 ? 1 : Number(i === j) - pull - dotProduct(couplings[i], responses[j]),
      ),
    );
    const unknowns = apply(
      inverse(matrix),
      apply(
        couplings.map((row) => [...row]),
        elasticEnds,
      ),
    );
    this.load = 1 / unknowns[nodes - 1];
    this.excess = unknowns.with(-1, 0);

    this.endAmplitudes = new Float64Array(rates.length);
    cutShapes.forEach((shapes, j) => {
      const end = responses.reduce((sum, response, i) => sum + response[j] * this.excess[i], elasticEnds[j]);
      for (let k = 0; k < shapes.length; k++) this.endAmplitudes[k] += end * shapes[k];
    });
    const { slopes } = this.amplitudesAt(0);
    this.concentrations = [tip, tip + 1].map((place) => 1 + dotProduct(sheet.shapesAt(place), slopes));
  }

  /** Of the eigenvectors in U and in U′, at the distance ξ from the slit. A yarn's load is 1 + U′. */
  amplitudesAt(xi: number): { values: Float64Array; slopes: Float64Array } {
    const { length, line, excess } = this;
    const { rates, pulls } = this.sheet;
    const values = this.endAmplitudes.map((amplitude, k) => amplitude * Math.exp(-rates[k] * xi));
    const slopes = values.map((value, k) => -rates[k] * value);
    if (length === 0) return { values, slopes };
    for (const { at, weight, side } of splitAt(line, Math.min(1, xi / length))) {
      if (weight === 0) continue;
      const source = (length * weight * dotProduct(line.basis(at), excess)) / 4;
      for (let k = 0; k < rates.length; k++) {
        const direct = Math.exp(-rates[k] * Math.abs(xi - length * at));
        const mirrored = Math.exp(-rates[k] * (xi + length * at));
        values[k] += (source * pulls[k] * (direct - mirrored)) / rates[k];
        slopes[k] += source * pulls[k] * (side * direct + mirrored);
      }
    }
    return { values, slopes };
  }

  yarnLoad(place: number, xi: number): number {
    return 1 + dotProduct(this.sheet.shapesAt(place), this.amplitudesAt(xi).slopes);
  }

  displacement(place: number, xi: number): number {
    return dotProduct(this.sheet.shapesAt(place), this.amplitudesAt(xi).values);
  }
}
