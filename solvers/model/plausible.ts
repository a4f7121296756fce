// Values that no real material has. They are mostly numbers of another system of units.
import type { Analysis } from '../analysis.ts';
import { mapQuantities } from './form-schema.ts';
import { formatNumber } from './format.ts';
import { modelForm } from './model.ts';
import { fromSI, unitLabel, type Dimension, type UnitSystem } from './units.ts';

/** The least and the greatest size in SI, both well beyond what is known. Zero is always meant. */
type Sizes = Partial<Record<Dimension, [number, number]>>;

const OF_MATERIALS: Sizes = {
  // A thousand times the modulus of steel commonly stands for a rigid part.
  stress: [0, 5e14],
  density: [1e-2, 1e5],
  expansion: [0, 1e-2],
  conductivity: [0, 1e5],
  specificHeat: [10, 1e6],
  temperature: [0, 1e4],
};
const ELSEWHERE: Sizes = { temperature: [0, 1e4], temperatureDifference: [0, 1e4] };
const MOST_WARNINGS = 5;

/** `data` is a parsed model. */
export function implausibleValues(analysis: Analysis, data: unknown, units: UnitSystem): string[] {
  if (units === 'consistent') return [];
  const warnings: string[] = [];
  mapQuantities(modelForm(analysis), data, (value, dimension, path) => {
    const sizes = (path[0] === 'materials' ? OF_MATERIALS : ELSEWHERE)[dimension];
    if (!sizes || typeof value !== 'number' || value === 0) return;
    const [least, greatest] = sizes.map((size) => fromSI(size, dimension, units));
    if (Math.abs(value) >= least && Math.abs(value) <= greatest) return;
    const given = `${formatNumber(value)} ${unitLabel(dimension, units)}`;
    warnings.push(`${path.join('.')} is ${given}, which is beyond any real solid. Check its unit.`);
  });
  return warnings.slice(0, MOST_WARNINGS);
}
