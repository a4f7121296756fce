// The elastic sheet of yarns, U″(n) + U(n − 1) − 2 U(n) + U(n + 1) = 0, in its eigenvectors.
// A yarn's place y counts spacings from the centre of the slit: whole for an odd number of cut yarns, and
// halves for an even one. The eigenvectors are cos θy, and decay along the yarns at the rate λ = 2 sin(θ/2).
import { ProfileMatrix } from '../../linalg/profile.ts';
import { dotProduct } from '../../linalg/small.ts';
import { gaussLine } from '../../mesh/quadrature.ts';

/** Beyond the tip, the eigenvectors of an infinite sheet resolve this many yarns. */
export const RESOLVED_YARNS = 50;

/** Wave numbers θ, with the weights that make their eigenvectors orthonormal on half of the sheet. */
function spectrum(cutYarns: number, heldYarn?: number): { angles: Float64Array; weights: number[] } {
  if (heldYarn === undefined) {
    const { points, weights } = gaussLine(cutYarns + 2 * RESOLVED_YARNS);
    return { angles: Float64Array.from(points, ([t]) => Math.PI * t), weights: weights.map((w) => 2 * w) };
  }
  const edge = cutYarns % 2 === 1 ? heldYarn : heldYarn - 0.5;
  const angles = Float64Array.from({ length: Math.floor(edge) }, (_, k) => ((k + 0.5) * Math.PI) / edge);
  return { angles, weights: Array<number>(angles.length).fill(2 / edge) };
}

export class Sheet {
  /** The place of the first intact yarn. */
  readonly tip: number;
  /** Per eigenvector: λ, and the force of the cross yarns on the first intact yarn. */
  readonly rates: Float64Array;
  readonly pulls: Float64Array;
  /** Per cut yarn from the centre outwards: how much of it lies in this half of the sheet. */
  readonly shares: Float64Array;
  /** Per cut yarn: the eigenvectors there, times its share. */
  readonly cutShapes: Float64Array[];
  /** The forces on the cut ends, from their displacements. Factorised. */
  readonly endStiffness: ProfileMatrix;
  private readonly angles: Float64Array;
  private readonly sizes: number[];

  constructor(cutYarns: number, heldYarn?: number) {
    const { angles, weights } = spectrum(cutYarns, heldYarn);
    this.angles = angles;
    this.sizes = weights.map(Math.sqrt);
    this.tip = (cutYarns + 1) / 2;
    const rates = (this.rates = angles.map((angle) => 2 * Math.sin(angle / 2)));
    this.pulls = this.shapesAt(this.tip).map((shape, k) => -(rates[k] ** 2) * shape);

    const count = Math.ceil(cutYarns / 2);
    const places = Array.from({ length: count }, (_, j) => this.tip - count + j);
    const shares = (this.shares = Float64Array.from(places, (y) => (y === 0 ? 0.5 : 1)));
    this.cutShapes = places.map((y, j) => this.shapesAt(y).map((shape) => shares[j] * shape));

    // Two ends interact through their distance, and through that from the other's mirror image.
    const weighted = rates.map((rate, k) => (rate * weights[k]) / 2);
    const influence = Float64Array.from({ length: cutYarns }, (_, distance) =>
      dotProduct(
        weighted,
        angles.map((angle) => Math.cos(angle * distance)),
      ),
    );
    this.endStiffness = new ProfileMatrix(count, [[...places.keys()]]);
    places.forEach((a, i) =>
      places.forEach((b, j) =>
        this.endStiffness.add(i, j, shares[i] * shares[j] * (influence[Math.abs(a - b)] + influence[a + b])),
      ),
    );
    this.endStiffness.factorise();
  }

  /** The value of each eigenvector at a yarn. */
  shapesAt(place: number): Float64Array {
    return this.angles.map((angle, k) => this.sizes[k] * Math.cos(angle * place));
  }
}

/** Hedgepeth's exact stress concentration in an infinite elastic sheet. */
export function hedgepeth(cutYarns: number): number {
  let product = 1;
  for (let k = 1; k <= cutYarns; k++) product *= (2 * k + 2) / (2 * k + 1);
  return product;
}
