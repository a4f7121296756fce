// The macro load under which a linear cell's local fields are shown.
import type { ModelOf } from '../analysis.ts';
import { InputError } from '../errors.ts';
import { apply, pseudoInverse, submatrix, type Matrix } from '../linalg/small.ts';
import { VOIGT_LABELS } from '../materials/voigt.ts';
import { formatNumber } from '../model/format.ts';
import { components, list, optional, quantity, type Reading } from '../model/schema.ts';
import type { Result } from '../results.ts';

const DEFAULT_STRAIN = 1e-3;
const SMALL_STRAIN = 0.1;

export function macroLoadKeys(reading: Reading) {
  return {
    strain: optional(
      'Macro strain',
      'Components to prescribe; shears are engineering shears. The others follow from the stress.',
      components(VOIGT_LABELS, quantity(reading, 'none')),
    ),
    stress: optional(
      'Macro stress',
      'Components to prescribe. One given as neither strain nor stress is free of stress.',
      components(VOIGT_LABELS, quantity(reading, 'stress')),
    ),
    temperatureChange: optional(
      'Temperature change',
      'Uniform, from the stress-free state.',
      quantity(reading, 'temperatureDifference'),
    ),
    temperatureGradient: optional(
      'Temperature gradient',
      'The mean gradient along x, y and z.',
      list(quantity(reading, 'temperatureGradient'), 3),
    ),
  };
}

type Load = ModelOf<ReturnType<typeof macroLoadKeys>>;

export function requireStrainOrStress(load: Load): void {
  const twice = VOIGT_LABELS.find(
    (label) => load.strain?.[label] !== undefined && load.stress?.[label] !== undefined,
  );
  if (twice)
    throw new InputError('is also given as a strain. Prescribe one of them.', [
      'analysis',
      'load',
      'stress',
      twice,
    ]);
}

/** A prescribed strain may be a unit load, and so of any size. */
export function warnOfLargeMacroStrain(result: Result, load: Load, strain: number[]): void {
  const largest = Math.max(...strain.map(Math.abs));
  if (load.strain || largest <= SMALL_STRAIN) return;
  const share = formatNumber(100 * largest, 3);
  result.warnings.push(`analysis.load strains the cell by ${share} %, but the theory is for small strain.`);
}

/**
 * Solves for the strains that are not prescribed. `target` holds the stresses wanted there, and `missing` what a
 * singular modulus leaves of them.
 */
export function macroState(load: Load, modulus: Matrix, thermalStress?: number[], negligible = 0) {
  const chosen = (load.strain ?? load.stress ?? load.temperatureChange) !== undefined;
  const prescribed: Load['strain'] = chosen ? load.strain : { xx: DEFAULT_STRAIN };
  const temperature = load.temperatureChange ?? 0;
  const strain = VOIGT_LABELS.map((label) => prescribed?.[label] ?? 0);
  const stressOf = () =>
    apply(modulus, strain).map((value, i) => value - temperature * (thermalStress?.[i] ?? 0));
  const free = [...VOIGT_LABELS.keys()].filter((i) => prescribed?.[VOIGT_LABELS[i]] === undefined);
  const target = free.map((i) => load.stress?.[VOIGT_LABELS[i]] ?? 0);
  const missing = () => free.map((i, k) => target[k] - stressOf()[i]);
  if (free.length > 0) {
    const added = apply(pseudoInverse(submatrix(modulus, free), negligible), missing());
    free.forEach((i, k) => (strain[i] = added[k]));
  }
  return { strain, temperature, stress: stressOf(), target, missing: missing() };
}
