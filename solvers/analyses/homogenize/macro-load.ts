// The macro state under the chosen load, and the local fields that go with it.
import type { SolveContext } from '../../analysis.ts';
import type { CellSolution } from '../../homogenization/cell.ts';
import { macroState, warnOfLargeMacroStrain } from '../../homogenization/macro-load.ts';
import { apply, norm } from '../../linalg/small.ts';
import { AXES, VOIGT_LABELS } from '../../materials/voigt.ts';
import { fromSI, vacuumPermeability } from '../../model/units.ts';
import type { Field, Result } from '../../results.ts';
import type { Effective } from './effective.ts';
import type { SolvedProperty } from '../../homogenization/problems.ts';
import type { MacroLoad } from './schema.ts';

export const MACRO_SECTION = 'Macro load of the local fields';

type Description = Pick<Field, 'key' | 'label' | 'dimension' | 'kind'>;

/** The cause and the effect of each property. */
const FIELDS: Record<SolvedProperty, [Description, Description]> = {
  stiffness: [
    { key: 'strain', label: 'Strain', dimension: 'none', kind: 'strain' },
    { key: 'stress', label: 'Stress', dimension: 'stress', kind: 'stress' },
  ],
  conductivity: [
    {
      key: 'temperatureGradient',
      label: 'Temperature gradient',
      dimension: 'temperatureGradient',
      kind: 'vector',
    },
    { key: 'heatFlux', label: 'Heat flux', dimension: 'heatFlux', kind: 'vector' },
  ],
  permeability: [
    { key: 'magneticField', label: 'Magnetic field', dimension: 'magneticField', kind: 'vector' },
    { key: 'fluxDensity', label: 'Flux density', dimension: 'fluxDensity', kind: 'vector' },
  ],
};

/** Undefined if the cell cannot carry the stress. */
function elasticState(load: MacroLoad, { modulus, thermal, negligible, singular }: Effective) {
  const { strain, temperature, stress, target, missing } = macroState(
    load,
    modulus,
    thermal?.stress,
    negligible,
  );
  if (singular && norm(target) > 0 && norm(missing) > 1e-2 * norm(target)) return undefined;
  return {
    amounts: thermal ? [...strain, temperature] : strain,
    cause: strain,
    effect: stress,
    factor: 1,
  };
}

function potentialState(
  property: SolvedProperty,
  load: MacroLoad,
  { modulus }: Effective,
  { units }: SolveContext,
) {
  const heat = property === 'conductivity';
  const key = heat ? 'temperatureGradient' : 'magneticField';
  const cause = load[key] ?? [fromSI(1, key, units), 0, 0];
  const factor = heat ? -1 : vacuumPermeability(units);
  return { amounts: cause, cause, effect: apply(modulus, cause).map((value) => factor * value), factor };
}

export function applyMacroLoad(
  result: Result,
  property: SolvedProperty,
  load: MacroLoad,
  effective: Effective,
  solution: CellSolution,
  context: SolveContext,
  location: Field['location'],
): Field[] {
  const elastic = property === 'stiffness';
  const state = elastic ? elasticState(load, effective) : potentialState(property, load, effective, context);
  if (!state) {
    result.warnings.push(
      'The cell cannot carry analysis.load.stress, so there are no stress and strain fields.',
    );
    return [];
  }
  if (elastic) warnOfLargeMacroStrain(result, load, state.cause);
  FIELDS[property].forEach(({ key, label, dimension }, i) =>
    result.quantities.push({
      key: `macro${key[0].toUpperCase()}${key.slice(1)}`,
      label: `Mean ${label.toLowerCase()}`,
      section: MACRO_SECTION,
      dimension,
      value: i === 0 ? state.cause : state.effect,
      labels: elastic ? VOIGT_LABELS : AXES,
    }),
  );
  if (!context.fields) return [];
  const { strain, stress } = solution.localFields(state.amounts);
  if (state.factor !== 1) {
    for (const values of stress) for (let i = 0; i < values.length; i++) values[i] *= state.factor;
  }
  return FIELDS[property].map((field, i) => ({
    ...field,
    location,
    components: i === 0 ? strain : stress,
  }));
}
