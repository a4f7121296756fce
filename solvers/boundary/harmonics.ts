// The displacement around a unit force in an anisotropic solid, as a series of spherical harmonics:
// u*(r) = 1 / (4 pi |r|) sum over even l of P_l(0) sum over m of G_lm Y_lm(r / |r|),
// where G_lm are the coefficients of the inverse of the acoustic tensor n C n.
import { norm, type Matrix } from '../linalg/small.ts';
import { VOIGT_PAIRS, voigtIndex } from '../materials/voigt.ts';
import { gaussLine } from '../mesh/quadrature.ts';

const DEGREES = [24, 48, 96];
/** Of a term's slope, over the first term. */
const NEGLIGIBLE = 1e-5;

export interface HarmonicSeries {
  degree: number;
  /** The six components of u* in Voigt order. */
  at(r: number[]): number[];
}

/** Where the 2 l + 1 harmonics of an even degree begin. */
const firstOf = (l: number) => (l * (l - 1)) / 2;

/** The real orthonormal harmonics of even degree at a unit vector. Each call overwrites the last one's array. */
function harmonicsUpTo(degree: number): (n: number[]) => Float64Array {
  const values = new Float64Array(firstOf(degree + 2));
  const steps = Array.from({ length: degree + 1 }, (_, m) =>
    Float64Array.from({ length: degree + 2 }, (_step, l) => Math.sqrt((4 * l * l - 1) / (l * l - m * m))),
  );
  return ([x, y, z]) => {
    // The powers of x + i y carry the factor sin^m of the polar angle.
    let [real, imaginary, sectoral] = [1, 0, 1 / Math.sqrt(4 * Math.PI)];
    for (let m = 0; m <= degree; m++) {
      const step = steps[m];
      let lower = 0;
      let P = sectoral;
      for (let l = m; l <= degree; l++) {
        if (l % 2 === 0) {
          values[firstOf(l) + l - m] = P * imaginary;
          values[firstOf(l) + l + m] = P * real;
        }
        const next = step[l + 1] * (z * P - lower);
        lower = P / step[l + 1];
        P = next;
      }
      sectoral *= Math.sqrt((2 * m + 3) / (m === 0 ? 1 : 2 * m + 2));
      [real, imaginary] = [real * x - imaginary * y, real * y + imaginary * x];
    }
    return values;
  };
}

/** In Voigt order. */
function inverseAcoustic(C: Matrix, n: number[]): number[] {
  const [a, b, c, d, e, f] = VOIGT_PAIRS.map(([i, k]) => {
    let sum = 0;
    for (let j = 0; j < 3; j++)
      for (let l = 0; l < 3; l++) sum += C[voigtIndex(i, j)][voigtIndex(k, l)] * n[j] * n[l];
    return sum;
  });
  const cofactors = [
    b * c - d * d,
    a * c - e * e,
    a * b - f * f,
    e * f - a * d,
    d * f - b * e,
    d * e - c * f,
  ];
  const determinant = a * cofactors[0] + f * cofactors[5] + e * cofactors[4];
  return cofactors.map((value) => value / determinant);
}

/** Of u* on the unit sphere, six for each harmonic. Half of the sphere is enough for an even function. */
function coefficientsOf(C: Matrix, degree: number): Float64Array {
  const harmonics = harmonicsUpTo(degree);
  const coefficients = new Float64Array(6 * firstOf(degree + 2));
  const { points, weights } = gaussLine(degree + 4);
  const turns = 2 * degree + 8;
  points.forEach(([share], ring) => {
    const z = 2 * share - 1;
    for (let k = 0; k < turns && z > 0; k++) {
      const [radius, angle] = [Math.sqrt(1 - z * z), (2 * Math.PI * k) / turns];
      const n = [radius * Math.cos(angle), radius * Math.sin(angle), z];
      const G = inverseAcoustic(C, n).map((value) => (2 * weights[ring] * value) / turns);
      const Y = harmonics(n);
      for (let i = 0; i < Y.length; i++) for (let c = 0; c < 6; c++) coefficients[6 * i + c] += Y[i] * G[c];
    }
  });
  for (let l = 0, legendreAtZero = 1; l <= degree; legendreAtZero *= -(l + 1) / (l + 2), l += 2)
    for (let i = 6 * firstOf(l); i < 6 * firstOf(l + 2); i++) coefficients[i] *= legendreAtZero;
  return coefficients;
}

function seriesOf(coefficients: Float64Array, degree: number): HarmonicSeries {
  const harmonics = harmonicsUpTo(degree);
  return {
    degree,
    at(r) {
      const length = norm(r);
      const Y = harmonics(r.map((x) => x / length));
      return VOIGT_PAIRS.map((_, c) => {
        let sum = 0;
        for (let i = 0; i < Y.length; i++) sum += coefficients[6 * i + c] * Y[i];
        return sum / length;
      });
    },
  };
}

/** With as many terms as the crystal needs, or nothing if it is too anisotropic. */
export function harmonicSeries(C: Matrix): HarmonicSeries | undefined {
  for (const most of DEGREES) {
    const coefficients = coefficientsOf(C, most);
    const sizeOf = (l: number) => norm(coefficients.subarray(6 * firstOf(l), 6 * firstOf(l + 2)));
    let degree = most;
    while (degree > 2 && degree * sizeOf(degree) < NEGLIGIBLE * sizeOf(0)) degree -= 2;
    // Symmetry can make a single term small.
    if (degree <= most - 4) return seriesOf(coefficients, degree);
  }
  return undefined;
}
