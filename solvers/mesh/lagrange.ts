// Lagrange polynomials through nodes on a line.
import { gaussLine } from './quadrature.ts';

const EXACT = gaussLine(8);

export function lagrange(nodes: number[], x: number): number[] {
  return nodes.map((own) =>
    nodes.reduce((P, other) => (other === own ? P : (P * (x - other)) / (own - other)), 1),
  );
}

/** Their integrals from 0 to x. */
export function lagrangeIntegrals(nodes: number[], x: number): number[] {
  const values = EXACT.points.map(([t]) => lagrange(nodes, t * x));
  return nodes.map((_, n) => values.reduce((sum, P, q) => sum + x * EXACT.weights[q] * P[n], 0));
}

/** By node and polynomial: its slope there. */
export function lagrangeSlopes(nodes: number[]): number[][] {
  return nodes.map((x) => lagrangeDerivatives(nodes, x)[1]);
}

/** Their values, slopes and second derivatives at x. */
export function lagrangeDerivatives(nodes: number[], x: number): number[][] {
  const table: number[][] = [[], [], []];
  nodes.forEach((own, p) => {
    let [value, slope, bend] = [1, 0, 0];
    for (const other of nodes) {
      if (other === own) continue;
      bend = (bend * (x - other) + 2 * slope) / (own - other);
      slope = (slope * (x - other) + value) / (own - other);
      value = (value * (x - other)) / (own - other);
    }
    [table[0][p], table[1][p], table[2][p]] = [value, slope, bend];
  });
  return table;
}

/** As `lagrange`, in barycentric form: for many nodes and many places. */
export function lagrangeBasis(nodes: number[]): (x: number) => number[] {
  const weights = nodes.map((own) => nodes.reduce((w, other) => (other === own ? w : w / (own - other)), 1));
  return (x) => {
    if (nodes.includes(x)) return nodes.map((node) => Number(node === x));
    const terms = nodes.map((node, i) => weights[i] / (x - node));
    const total = terms.reduce((sum, term) => sum + term);
    return terms.map((term) => term / total);
  };
}
