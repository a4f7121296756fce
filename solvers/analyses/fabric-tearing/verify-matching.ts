// A second route for verification: the paper's two regions, matched at the end of the slip zone. It takes the
// whole width, and so assumes no symmetry for either an odd or an even number of cut yarns.
import { apply, inverse, matrixFunction, multiply, tabulate, weightedSum } from '../../linalg/small.ts';

/** For `intact` free yarns beside each tip. The growing exponentials limit it to short slip. */
export function matchRegions(cutYarns: number, intact: number, length: number) {
  const n = cutYarns + 2 * intact;
  const tips = [intact - 1, intact + cutYarns];
  const isCut = (j: number) => j > tips[0] && j < tips[1];
  const elastic = tabulate(n, n, (i, j) => [2, -1][Math.abs(i - j)] ?? 0);

  // In the zone U″ = slipping U + f forces.
  const slipping = elastic.map((row) => [...row]);
  const forces = Array<number>(n).fill(0);
  for (const tip of tips) {
    slipping[tip].fill(0);
    forces[tip] = -1;
    for (const side of [-1, 1]) {
      slipping[tip + side][tip] = 0;
      slipping[tip + side][tip + side] -= 0.5;
      slipping[tip + side][tip - side] -= 0.5;
      forces[tip + side] += 0.5;
    }
  }
  const ofRate = (f: (k: number) => number) =>
    matrixFunction(slipping, (value) => f(Math.sqrt(Math.max(value, 1e-30))));
  const C = ofRate((k) => Math.cosh(k * length));
  const S = ofRate((k) => Math.sinh(k * length) / k);
  const D = ofRate((k) => 2 * (Math.sinh((k * length) / 2) / k) ** 2);

  // Outside it U′ + √elastic U = 0, and at its end the pull on the yarn is f.
  const outer = matrixFunction(elastic, Math.sqrt);
  const conditions = (U: number[][], slope: number[][]) => [
    ...weightedSum([slope, multiply(outer, U)], [1, 1]),
    multiply([elastic[tips[1]]], U)[0],
  ];
  const byValue = conditions(C, multiply(slipping, S));
  const bySlope = conditions(S, C);
  const byForce = apply(conditions(D, S), forces);
  byForce[n] += 1;

  // A cut yarn has the slope −1 and an unknown value; an intact one no value and an unknown slope.
  const matrix = tabulate(n + 1, n + 1, (i, j) =>
    j === n ? byForce[i] : (isCut(j) ? byValue : bySlope)[i][j],
  );
  const cut = forces.map((_, j) => Number(isCut(j)));
  const unknowns = apply(inverse(matrix), apply(bySlope, cut));
  return { load: 1 / unknowns[n], concentrations: [0, 1].map((i) => 1 + unknowns[tips[1] + i]) };
}
