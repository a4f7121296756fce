// The result of one cell.
import { warnOfLargeMacroStrain } from '../../homogenization/macro-load.ts';
import { SECTIONS } from '../../homogenization/problems.ts';
import {
  dotProduct,
  largestEntry,
  subtract,
  symmetricEigen,
  tabulate,
  type Matrix,
} from '../../linalg/small.ts';
import { engineeringConstants, hillAverage } from '../../materials/elasticity.ts';
import { AXES, VOIGT_LABELS, strainFromVoigt, voigtIndex } from '../../materials/voigt.ts';
import { formatNumber } from '../../model/format.ts';
import { addCheck, emptyResult, type Quantity, type Result } from '../../results.ts';
import type { Aggregate } from './aggregate.ts';
import { LOAD_SECTION, gradientOf, stateOf, type Apparent, type Homogenized } from './route.ts';
import type { Settings } from './schema.ts';
import { expansionOf, figuresOf, uniformEstimates } from './tensors.ts';

const MEANS_SECTION = 'Means over x, y and z';
/** Collocation is no minimum principle, so it may pass a bound by its own error. */
const BEYOND_BOUNDS = 1e-3;
const MOST_FRACTION_ERROR = 0.02;
const MOST_OVERRATED = 0.02;

type Add = (key: string, label: string, value: Quantity['value'], rest?: Partial<Quantity>) => void;

function adder(result: Result, section: string, dimension: Quantity['dimension']): Add {
  return (key, label, value, rest) =>
    result.quantities.push({ key, label, section, dimension, value, ...rest });
}

function describeModulus(
  result: Result,
  key: 'stiffness' | 'conductivity',
  cell: Homogenized,
  by: string,
): Add {
  const modulus = cell.apparent[key]!;
  const [labels, dimension] = key === 'stiffness' ? [VOIGT_LABELS, 'stress' as const] : [AXES, key];
  const add = adder(result, SECTIONS[key], dimension);
  const { voigt, reuss } = uniformEstimates(cell.materials, cell.fractions);
  add(key, `Effective ${key}, by ${by}`, modulus, { labels });
  add(`${key}Voigt`, 'Voigt upper bound', voigt[key]!, { labels, detail: true });
  add(`${key}Reuss`, 'Reuss lower bound', reuss[key]!, { labels, detail: true });
  const gaps = [subtract(voigt[key]!, modulus), subtract(modulus, reuss[key]!)];
  const breach = Math.max(0, ...gaps.map((gap) => -symmetricEigen(gap).values[0])) / largestEntry(modulus);
  addCheck(
    result,
    SECTIONS[key],
    `The ${key} lies between the Voigt and Reuss bounds`,
    breach,
    BEYOND_BOUNDS,
  );
  result.material = { ...result.material, [key]: modulus };
  return add;
}

function addElasticConstants(add: Add, C: Matrix): void {
  const { K, G } = hillAverage(C);
  add('youngsModulus', "Young's modulus, mean over directions", (9 * K * G) / (3 * K + G), {
    headline: true,
  });
  add('poissonRatio', "Poisson's ratio, mean over directions", (3 * K - 2 * G) / (6 * K + 2 * G), {
    headline: true,
    dimension: 'none',
  });
  add('bulkModulus', 'Bulk modulus, mean over directions', K);
  add('shearModulus', 'Shear modulus, mean over directions', G);
  add('youngsModuli', "Young's moduli", engineeringConstants(C).E, { labels: AXES });
}

function describeConductivity(result: Result, cell: Homogenized, by: string): void {
  const periodic = cell.periodic.conductivity!;
  const add = describeModulus(result, 'conductivity', cell, by);
  add('conductivityPeriodic', 'With periodic temperatures', periodic, { labels: AXES, detail: true });
  const excess = Math.max(...periodic.map((row, i) => cell.apparent.conductivity![i][i] / row[i] - 1));
  if (!(excess > MOST_OVERRATED)) return;
  result.warnings.push(
    `Prescribed temperatures give a conductivity ${formatNumber(100 * excess, 2)} % above that of periodic ones. ` +
      'Set analysis.thermalBoundary to "periodic", or raise the count.',
  );
}

function describeExpansion(result: Result, apparent: Apparent, by: string): void {
  const add = adder(result, SECTIONS.expansion, 'expansion');
  const expansion = strainFromVoigt(expansionOf(apparent));
  const gamma = tabulate(3, 3, (i, j) => apparent.thermalStress![voigtIndex(i, j)]);
  add('expansion', `Effective expansion, by ${by}`, expansion, { labels: AXES });
  const note = 'The stiffness times the expansion.';
  add('thermalStress', 'Thermal stress coefficients', gamma, {
    labels: AXES,
    dimension: 'thermalStress',
    note,
  });
  result.material = { ...result.material, expansion };
}

export function describeGrains(result: Result, { grains, crystals, fractions, grainSize }: Aggregate): void {
  const add = adder(result, 'Grains', 'none');
  const sizes = grains.map(({ volume }) => Math.cbrt(volume));
  const mean = sizes.reduce((sum, size) => sum + size) / sizes.length;
  const variance = sizes.reduce((sum, size) => sum + (size - mean) ** 2, 0) / sizes.length;
  add('grainSize', 'Grain size', grainSize, {
    dimension: 'length',
    note: 'The cube root of the mean volume.',
  });
  add('grainSizeSpread', 'Deviation of grain sizes over their mean', Math.sqrt(variance) / mean);
  add(
    'facesPerGrain',
    'Faces of a grain',
    grains.reduce((sum, { faces }) => sum + faces.length, 0) / grains.length,
  );
  const reached = crystals.map((_, i) =>
    dotProduct(
      fractions,
      grains.map(({ phase }) => Number(phase === i)),
    ),
  );
  if (crystals.length > 1)
    add('volumeFractions', 'Volume fractions', reached, { labels: crystals.map(({ name }) => name) });
  crystals.forEach(({ name, fraction }, i) => {
    if (Math.abs(reached[i] - fraction) <= Math.min(MOST_FRACTION_ERROR, fraction / 2)) return;
    const shares = `${formatNumber(reached[i], 3)} in place of ${formatNumber(fraction, 3)}`;
    result.warnings.push(`Whole grains give "${name}" a fraction of ${shares}. Raise the count.`);
  });
  const density = dotProduct(
    reached,
    crystals.map(({ material }) => material.density ?? NaN),
  );
  if (!result.material || !(density > 0)) return;
  add('density', 'Density', density, { dimension: 'density' });
  result.material.density = density;
}

export function describeLoad(
  result: Result,
  aggregate: Aggregate,
  apparent: Apparent,
  settings: Settings,
): void {
  const add = adder(result, LOAD_SECTION, 'none');
  const free = settings.load.surface === 'free';
  if (apparent.stiffness && !free) {
    const { strain, stress: reached, temperature } = stateOf(settings, apparent);
    // Under a temperature alone, the stress is all rounding error.
    const noise = 1e-10 * Math.abs(temperature) * largestEntry([apparent.thermalStress ?? [0]]);
    const stress = reached.map((value) => (Math.abs(value) > noise ? value : 0));
    warnOfLargeMacroStrain(result, settings.load, strain);
    add('macroStrain', 'Macro strain', strain, { labels: VOIGT_LABELS });
    add('macroStress', 'Macro stress', stress, { labels: VOIGT_LABELS, dimension: 'stress' });
  }
  if (!apparent.conductivity) return;
  const stressing = free && settings.load.temperatureGradient;
  add('temperatureGradient', 'Temperature gradient', gradientOf(settings, aggregate), {
    labels: AXES,
    dimension: 'temperatureGradient',
    note:
      apparent.thermalStress && !stressing
        ? 'It drives the heat flux only, and is not in the stresses.'
        : undefined,
  });
}

/** `by` names the route. */
export function describeCell(aggregate: Aggregate, cell: Homogenized, by: string): Result {
  const { apparent } = cell;
  const result = emptyResult();
  if (apparent.stiffness)
    addElasticConstants(describeModulus(result, 'stiffness', cell, by), apparent.stiffness);
  if (apparent.thermalStress) describeExpansion(result, apparent, by);
  if (apparent.conductivity) describeConductivity(result, cell, by);
  for (const { key, label: name, symbol, dimension, of } of figuresOf(apparent)) {
    const label = name === symbol ? `Mean ${symbol}` : `Mean ${name.toLowerCase()} ${symbol}`;
    const headline = dimension === 'expansion' || dimension === 'conductivity';
    result.quantities.push({ key, label, section: MEANS_SECTION, dimension, value: of(apparent)!, headline });
  }
  describeGrains(result, aggregate);
  const own = cell.result;
  return {
    ...own,
    warnings: [...result.warnings, ...own.warnings],
    quantities: [...result.quantities, ...own.quantities],
    checks: [...result.checks, ...own.checks],
    material: result.material,
  };
}
