// The moments of the effective stiffness and of its engineering constants.
import { namedPhases, type Cell } from '../../homogenization/cell.ts';
import {
  apply,
  dotProduct,
  largestEntry,
  subtract,
  symmetricEigen,
  tabulate,
  weightedSum,
  type Matrix,
} from '../../linalg/small.ts';
import { VOIGT_LABELS } from '../../materials/voigt.ts';
import { formatList, formatNumber } from '../../model/format.ts';
import { addCheck, type Column, type Quantity, type Result } from '../../results.ts';
import { CONSTANTS, covarianceOf, deviationOf, entryOf, sampleMoments } from './moments.ts';
import type { Uncertain, UncertainMatrix } from './moments.ts';
import type { Expansion } from './perturbation.ts';
import type { Scatter } from './scatter.ts';

const CONSTANTS_SECTION = 'Engineering constants';
const STIFFNESS_SECTION = 'Stiffness';
const LARGEST_VARIATION = 0.15;
/** A smaller share of the largest entry is noise of the mesh, and has no variation worth giving. */
const NEGLIGIBLE = 1e-3;
/** Standard deviations from the mean of a normal distribution to its 5 % quantile. */
const FIFTH_PERCENTILE = 1.6448536;

const UPPER_ENTRIES = [...VOIGT_LABELS.keys()].flatMap((i) =>
  [...VOIGT_LABELS.keys()].slice(i).map((j) => [i, j]),
);

const meanOf = ({ value, shift }: Uncertain) => value + shift;

export function variationMatrix(mean: Matrix, deviation: Matrix): Matrix {
  const least = NEGLIGIBLE * Math.min(...mean.map((row, i) => row[i]));
  return tabulate(6, 6, (i, j) =>
    Math.abs(mean[i][j]) > least ? deviation[i][j] / Math.abs(mean[i][j]) : 0,
  );
}

export function describeStiffness(
  result: Result,
  stiffness: UncertainMatrix,
  { second }: Expansion,
  { materials, covariance }: Scatter,
): void {
  const add = (key: string, label: string, value: Matrix, rest?: Partial<Quantity>) =>
    result.quantities.push({
      key,
      label,
      section: STIFFNESS_SECTION,
      dimension: 'stress',
      value,
      labels: VOIGT_LABELS,
      ...rest,
    });
  const mean = weightedSum([stiffness.value, stiffness.shift], [1, 1]);
  const deviation = tabulate(6, 6, (i, j) => deviationOf(entryOf(stiffness, i, j), covariance));
  add('stiffnessMean', 'Mean', mean, { note: 'Shear strains are engineering shear strains.' });
  add('stiffnessDeviation', 'Standard deviation', deviation);
  add('stiffnessVariation', 'Coefficient of variation', variationMatrix(mean, deviation), {
    dimension: 'none',
    note: 'Given as 0 where the mean is next to nothing.',
  });
  add('stiffness', 'At the mean moduli', stiffness.value, { detail: true });
  const entries = UPPER_ENTRIES.map(([i, j]) => entryOf(stiffness, i, j));
  add(
    'stiffnessCovariance',
    'Covariance',
    entries.map((a) => entries.map((b) => covarianceOf(a, b, covariance))),
    {
      dimension: 'stressSquared',
      labels: UPPER_ENTRIES.map(([i, j]) => `C${i + 1}${j + 1}`),
      hidden: true,
      detail: true,
    },
  );
  materials.forEach((name, r) => {
    add(`stiffnessSensitivity${r + 1}`, `Derivative by the relative modulus of ${name}`, stiffness.first[r], {
      detail: true,
    });
    materials.slice(r).forEach((other, k) => {
      const label = `Second derivative by the relative moduli of ${name} and ${other}`;
      add(`stiffnessCurvature${r + 1}_${r + k + 1}`, label, second[r][r + k], { hidden: true, detail: true });
    });
  });
  result.material = { ...result.material, stiffness: mean };

  // C_r is the energy in one material, so it lies between nothing and all of it.
  const margins = stiffness.first.flatMap((own) => [own, subtract(stiffness.value, own)]);
  const breach = Math.max(0, ...margins.map((margin) => -symmetricEigen(margin).values[0]));
  const label = "Each material's share of the energy is between 0 and 1";
  addCheck(result, STIFFNESS_SECTION, label, breach / largestEntry(stiffness.value), 1e-6);
  const wide = materials.filter((_, r) => Math.sqrt(covariance[r][r]) > LARGEST_VARIATION + 1e-12);
  if (wide.length > 0) {
    result.warnings.push(
      `The variation of ${formatList(wide.map((name) => `"${name}"`))} is above ${formatNumber(LARGEST_VARIATION)}, ` +
        'where the expansion loses accuracy. Confirm the result with analysis.monteCarlo.',
    );
  }
}

/** `trials` holds the constants of each Monte Carlo trial. */
export function describeConstants(
  result: Result,
  constants: Uncertain[],
  { materials, covariance }: Scatter,
  trials: number[][],
): void {
  const section = CONSTANTS_SECTION;
  const means = constants.map(meanOf);
  const deviations = constants.map((constant) => deviationOf(constant, covariance));
  const labels = CONSTANTS.map(({ label }) => label);
  const addTable = (key: string, label: string, places: number[], dimension: Column['dimension']) => {
    const sampled: Column[] = [
      { key: 'monteCarloMean', label: 'Monte Carlo mean', dimension },
      { key: 'monteCarloDeviation', label: 'Monte Carlo deviation', dimension },
    ];
    result.tables.push({
      key,
      label,
      section,
      note: 'The 5 % value is that of a normal distribution, and includes only the scatter of the moduli.',
      columns: [
        { key: 'constant', label: 'Constant' },
        { key: 'mean', label: 'Mean', dimension },
        { key: 'deviation', label: 'Standard deviation', dimension },
        { key: 'fifthPercentile', label: '5 % value', dimension },
        ...(trials.length > 0 ? sampled : []),
      ],
      rows: places.map((k) => {
        const row = [labels[k], means[k], deviations[k], means[k] - FIFTH_PERCENTILE * deviations[k]];
        if (trials.length === 0) return row;
        const { mean, deviation } = sampleMoments(trials.map((trial) => trial[k]));
        return [...row, mean, deviation];
      }),
    });
  };
  const moduli = [0, 1, 2, 3, 4, 5];
  addTable('moduli', 'Moduli', moduli, 'stress');
  addTable('poissonRatios', "Poisson's ratios, loaded axis first", [6, 7, 8], 'none');
  const common = { section, labels: labels.slice(0, 6), headline: true, hidden: true };
  const variations = moduli.map((k) => deviations[k] / means[k]);
  result.quantities.push(
    { ...common, key: 'moduliMean', label: 'Mean', dimension: 'stress', value: means.slice(0, 6) },
    {
      ...common,
      key: 'moduliVariation',
      label: 'Coefficient of variation',
      dimension: 'none',
      value: variations,
    },
  );
  result.tables.push({
    key: 'varianceShares',
    label: 'Where the variance comes from',
    section,
    note: 'Each column sums to 1. A correlation is shared equally between its two materials.',
    columns: [
      { key: 'material', label: 'Material' },
      ...moduli.map((k): Column => ({ key: labels[k], label: labels[k], dimension: 'none' })),
    ],
    rows: materials.map((name, r) => [
      name,
      ...moduli.map((k) => {
        const { gradient } = constants[k];
        return (gradient[r] * apply(covariance, gradient)[r]) / deviations[k] ** 2 || 0;
      }),
    ]),
  });
}

export function describePhases(result: Result, cell: Cell, { materials, covariance }: Scatter): void {
  result.tables.push({
    key: 'phases',
    label: 'Phases',
    section: 'Phases',
    columns: [
      { key: 'region', label: 'Region' },
      { key: 'material', label: 'Material' },
      { key: 'volumeFraction', label: 'Volume fraction', dimension: 'none' },
      { key: 'variation', label: 'Variation of the modulus', dimension: 'none' },
    ],
    rows: namedPhases(cell).phases.map(({ key, materialName, fraction }) => {
      const r = materials.indexOf(materialName);
      return [key, materialName, fraction, r < 0 ? 0 : Math.sqrt(covariance[r][r])];
    }),
  });
  const density = dotProduct(
    cell.fractions,
    cell.regions.map(({ material }) => material.density ?? NaN),
  );
  if (density > 0) result.material = { ...result.material, density };
}
