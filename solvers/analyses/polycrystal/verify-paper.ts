// The paper's ensembles, and the estimates that they lie between.
import { scale, type Matrix } from '../../linalg/small.ts';
import { hashinShtrikmanScalar } from '../../materials/bounds.ts';
import { columnOf, compareNumber, valueOf } from '../../verification.ts';
import type { Comparison, RunModel, VerificationCase } from '../../verification.ts';
import { ALUMINA, CARBIDE, INDEPENDENT, materialOf, method, modelOf, nearZero } from './verify-models.ts';

/** In the order Voigt, self-consistent, Reuss. */
const ALUMINA_ESTIMATES = {
  K: [251.39, 251.12, 250.9],
  G: [166.03, 163.43, 160.68],
  C11: [472.77, 469.03, 465.15],
  C12: [140.7, 142.17, 143.78],
  gamma: [4.037, 4.028, 4.021],
  kappa: [30.33, 30.17, 29.82],
};
const CARBIDE_ESTIMATES = {
  K: [238.11, 237.74, 237.43],
  G: [193.77, 192.5, 191.26],
  C11: [496.47, 494.41, 492.44],
  C12: [108.93, 109.41, 109.93],
  gamma: [2.343, 2.341, 2.338],
  kappa: [402.73, 401.58, 399.13],
};

const CERAMICS = [
  {
    name: 'Alumina',
    crystal: ALUMINA,
    estimates: ALUMINA_ESTIMATES,
    hashinShtrikman: { values: [30.15, 30.181], digit: 0.001 },
    crystalExpansion: [5.569, 4.888],
    selfConsistent: { alpha: 5.347, E: 402.9, nu: 0.233 },
    source: 'Benedetti, Eq. 54',
    means: [469.15, 141.52, 163.33],
    entries: [468.76, 470.75, 467.94, 139.54, 143.52, 141.52, 163.04, 165.06, 161.89],
    gamma: { mean: 4.03, entries: [4.02, 4.02, 4.04] },
    kappa: { mean: 30.24, entries: [30.18, 30.17, 30.38] },
  },
  {
    name: 'SiC',
    crystal: CARBIDE,
    estimates: CARBIDE_ESTIMATES,
    hashinShtrikman: { values: [401.47, 401.63], digit: 0.01 },
    crystalExpansion: [3.32, 3.208],
    selfConsistent: { alpha: 3.282, E: 454.8, nu: 0.181 },
    source: 'Benedetti, Eq. 55',
    means: [494.22, 108.98, 192.55],
    entries: [493.45, 496.16, 493.05, 108.8, 110.4, 107.75, 191.61, 194.26, 191.77],
    gamma: { mean: 2.35, entries: [2.35, 2.35, 2.35] },
    // The paper's 390.7 is below the Reuss bound of its own crystal.
    kappa: undefined,
  },
];
type Ceramic = (typeof CERAMICS)[number];

const ENTRIES = ['11', '22', '33', '12', '13', '23', '44', '55', '66'];
const trace = (tensor: Matrix) => tensor[0][0] + tensor[1][1] + tensor[2][2];

/** To one unit of the reference's last digit. */
function toDigit(quantity: string, computed: number, reference: number, tolerance: number): Comparison {
  return { quantity, computed, reference, tolerance, source: INDEPENDENT };
}

async function smallEnsemble(run: RunModel, ceramic: Ceramic): Promise<Comparison[]> {
  const { crystal, estimates, hashinShtrikman, crystalExpansion, selfConsistent } = ceramic;
  const material = materialOf(crystal);
  const result = await run(modelOf(material, { count: 5 }, { samples: 2, meshDensity: 1 }));
  const column = (key: string, unit = 1) => columnOf(result, 'estimates', key).map((value) => value / unit);
  const [C11, C12, G] = ['meanC11', 'meanC12', 'meanC44'].map((key) => column(key, 1000));
  const K = C11.map((value, i) => (value + 2 * C12[i]) / 3);
  const found = { K, G, C11, C12, gamma: column('meanThermalStress'), kappa: column('meanConductivity') };
  const principal = crystal.kappa.map((row, i) => row[i]);
  const bounds = hashinShtrikmanScalar(principal, [1 / 3, 1 / 3, 1 / 3], 3);
  const hill = (key: string) => valueOf<number>(result, key) / 1000;
  return [
    ...(Object.keys(found) as (keyof typeof found)[]).flatMap((key) =>
      ['Voigt', 'self-consistent', 'Reuss'].map((scheme, i) =>
        toDigit(`${key}, ${scheme}`, found[key][i], estimates[key][i], key === 'gamma' ? 0.001 : 0.01),
      ),
    ),
    ...['lower', 'upper'].map((side, i) =>
      toDigit(`kappa, ${side} Hashin-Shtrikman`, bounds[i], hashinShtrikman.values[i], hashinShtrikman.digit),
    ),
    ...['a', 'c'].map((axis, i) =>
      toDigit(`Crystal expansion along ${axis}`, 1e6 * material.alpha[2 * i], crystalExpansion[i], 0.001),
    ),
    toDigit('Expansion, self-consistent', column('meanExpansion', 1e-6)[1], selfConsistent.alpha, 0.001),
    toDigit('E, self-consistent', (9 * K[1] * G[1]) / (3 * K[1] + G[1]), selfConsistent.E, 0.1),
    toDigit('nu, self-consistent', C12[1] / (C11[1] + C12[1]), selfConsistent.nu, 0.001),
    // A mean over all directions takes out the texture of so few grains.
    compareNumber(
      'K of the cells, over all directions',
      hill('bulkModulus'),
      estimates.K[1],
      0.005,
      INDEPENDENT,
    ),
    compareNumber(
      'G of the cells, over all directions',
      hill('shearModulus'),
      estimates.G[1],
      0.01,
      INDEPENDENT,
    ),
  ];
}

async function ensemble(run: RunModel, ceramic: Ceramic): Promise<Comparison[]> {
  const { crystal, source, means, entries, gamma, kappa, estimates } = ceramic;
  const result = await run(modelOf(materialOf(crystal), { count: 100 }, { samples: 10 }));
  const mean = (key: string) => valueOf<number>(result, key);
  const C = scale(valueOf(result, 'stiffness'), 1e-3);
  const diagonalOf = (name: string, key: string, references: number[]) =>
    references.map((reference, i) =>
      compareNumber(`${name}${ENTRIES[i]}`, valueOf(result, key)[i][i], reference, 0.02, source),
    );
  const others = C.flatMap((row, i) => row.filter((_, j) => j > i && j > 2).map(Math.abs));
  const periodic = trace(valueOf(result, 'conductivityPeriodic')) / 3;
  return [
    ...['C11', 'C12', 'C44'].map((name, i) =>
      compareNumber(
        `${name}, mean of three`,
        mean(`mean${name}`) / 1000,
        means[i],
        i === 0 ? 0.005 : 0.01,
        source,
      ),
    ),
    compareNumber('gamma, mean of three', mean('meanThermalStress'), gamma.mean, 0.007, source),
    kappa
      ? compareNumber('kappa, mean of three', mean('meanConductivity'), kappa.mean, 0.007, source)
      : compareNumber('kappa, mean of three', mean('meanConductivity'), 401.6, 0.003, INDEPENDENT),
    compareNumber('kappa with periodic temperatures', periodic, estimates.kappa[1], 0.001, INDEPENDENT),
    ...ENTRIES.map(([i, j], k) =>
      compareNumber(`C${i}${j}`, C[Number(i) - 1][Number(j) - 1], entries[k], i === j ? 0.02 : 0.03, source),
    ),
    ...diagonalOf('gamma', 'thermalStress', gamma.entries),
    ...diagonalOf('kappa', 'conductivity', kappa?.entries ?? []),
    nearZero(
      'Largest other entry of C, over C11',
      Math.max(...others) / means[0],
      0.01,
      `${source}: under 0.008`,
    ),
    nearZero('Mean stress under a gradient', mean('gradientCoupling'), 0.01, source),
  ];
}

export const paperCases: VerificationCase[] = CERAMICS.flatMap((ceramic) => [
  {
    method,
    name: `${ceramic.name}: estimates, and two cells of 5 grains`,
    compare: (run) => smallEnsemble(run, ceramic),
  },
  {
    method,
    name: `${ceramic.name}: ten cells of 100 grains`,
    slow: true,
    compare: (run) => ensemble(run, ceramic),
  },
]);
