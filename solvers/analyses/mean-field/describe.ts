// The chosen estimate as quantities, with what a user needs to follow it and to judge it.
import { tabulate, type Matrix } from '../../linalg/small.ts';
import { engineeringConstants, hillAverage } from '../../materials/elasticity.ts';
import { SECTIONS } from '../../homogenization/problems.ts';
import { AXES, VOIGT_LABELS, fromMandel } from '../../materials/voigt.ts';
import type { Composite, Estimate, ModulusProperty } from '../../mean-field/composite.ts';
import { eshelbyTensor } from '../../mean-field/hill-tensor.ts';
import { MANDEL_FACTORS, strainFromMandel, toLocal } from '../../mean-field/mandel.ts';
import { SCHEMES, breachOfBounds, type Estimates, type SchemeName } from '../../mean-field/schemes.ts';
import {
  DIMENSIONS,
  NOTICEABLE,
  constantsOf,
  expansionTable,
  modulusTable,
} from '../../mean-field/tables.ts';
import { formatNumber } from '../../model/format.ts';
import { addCheck, addDensity, type Quantity, type Result } from '../../results.ts';
import type { Constituents, InclusionPhase } from './constituents.ts';

const SHEAR_LABELS = VOIGT_LABELS.slice(3);
const LOCAL_LABELS = ['11', '22', '33', '23', '13', '12'];
/** Estimates further apart than this factor say that the arrangement decides, and they do not know it. */
const WIDEST_SPREAD = 2;

const capitalised = (name: string) => name[0].toUpperCase() + name.slice(1);

function describeConstants(result: Result, C: Matrix): void {
  const add = (key: string, label: string, value: Quantity['value'], rest?: Partial<Quantity>) =>
    result.quantities.push({ key, label, section: SECTIONS.stiffness, dimension: 'stress', value, ...rest });
  const { E, G, nu } = engineeringConstants(C);
  const reversed = [(nu[0] * E[2]) / E[1], (nu[1] * E[2]) / E[0], (nu[2] * E[1]) / E[0]];
  add('youngsModuli', "Young's moduli", E, { labels: AXES, headline: true });
  add('shearModuli', 'Shear moduli', G, { labels: SHEAR_LABELS, headline: true });
  add('poissonRatios', "Poisson's ratios, loaded axis first", [...nu, ...reversed], {
    labels: [...SHEAR_LABELS, 'zy', 'zx', 'yx'],
    dimension: 'none',
    headline: true,
  });
  add('bulkModulus', 'Bulk modulus, mean over directions', hillAverage(C).K);
  add('shearModulus', 'Shear modulus, mean over directions', hillAverage(C).G);
}

function judge(result: Result, property: ModulusProperty, estimates: Estimates, scheme: SchemeName): void {
  const estimate = estimates.found.get(scheme)!;
  const { label } = SCHEMES[scheme];
  const breach = breachOfBounds(estimate, estimates);
  // The Halpin-Tsai equations are a fit, and make no claim to obey the bounds.
  if (scheme !== 'halpinTsai')
    addCheck(
      result,
      SECTIONS[property],
      `The ${label} ${property} lies within the bounds`,
      breach,
      NOTICEABLE,
    );
  else if (breach > NOTICEABLE)
    result.warnings.push(`The ${label} ${property} leaves the bounds by ${formatNumber(100 * breach, 2)} %.`);
  if (estimate.asymmetry! > 10 * NOTICEABLE) {
    result.warnings.push(
      `The ${label} ${property} is unsymmetric by ${formatNumber(100 * estimate.asymmetry!, 2)} %, as this scheme ` +
        'can be for phases of different shape or orientation. Its symmetric part is given; compare the other schemes.',
    );
  }
  const rivals = [...estimates.found].filter(([name]) => !SCHEMES[name].bound);
  const moduli = rivals.map(([, { modulus }]) => constantsOf(modulus).slice(0, 6));
  const factors = moduli[0].map((_, k) => {
    const values = moduli.map((row) => row[k]);
    return Math.max(...values) / Math.min(...values);
  });
  if (Math.max(...factors) > WIDEST_SPREAD) {
    result.warnings.push(
      `The estimates of the ${property} differ by a factor of up to ${formatNumber(Math.max(...factors), 3)}. ` +
        'At this contrast and fraction the arrangement matters: confirm the result on a unit cell.',
    );
  }
}

export function describeModulus(
  result: Result,
  property: ModulusProperty,
  estimates: Estimates,
  scheme: SchemeName,
): void {
  const elastic = property === 'stiffness';
  const section = SECTIONS[property];
  const common = { section, dimension: DIMENSIONS[property], labels: elastic ? VOIGT_LABELS : AXES };
  const value = fromMandel(estimates.found.get(scheme)!.modulus);
  result.material = { ...result.material, [property]: value };
  result.quantities.push({
    ...common,
    key: property,
    label: `Effective ${property}, ${SCHEMES[scheme].label}`,
    value,
    headline: !elastic,
    note: elastic ? 'Shear strains are engineering shear strains.' : undefined,
  });
  if (elastic) describeConstants(result, value);
  for (const [name, { modulus }] of estimates.found) {
    const [key, label] = [property + capitalised(name), `${section}, ${SCHEMES[name].label}`];
    result.quantities.push({ ...common, key, label, value: fromMandel(modulus), hidden: true, detail: true });
  }
  result.tables.push(modulusTable(property, estimates, { section }));
  judge(result, property, estimates, scheme);
}

export function describeExpansion(result: Result, estimates: Estimates, scheme: SchemeName): void {
  const section = SECTIONS.expansion;
  const add = (key: string, label: string, { expansion }: Estimate, rest: Partial<Quantity>) => {
    const value = strainFromMandel(expansion);
    result.quantities.push({ key, label, section, dimension: 'expansion', labels: AXES, value, ...rest });
  };
  const chosen = estimates.found.get(scheme)!;
  result.material = { ...result.material, expansion: strainFromMandel(chosen.expansion) };
  add('expansion', `Effective expansion, ${SCHEMES[scheme].label}`, chosen, { headline: true });
  for (const [name, estimate] of estimates.found) {
    const { thermal, label } = SCHEMES[name];
    if (thermal)
      add(`expansion${capitalised(name)}`, `${section}, ${label}`, estimate, { hidden: true, detail: true });
  }
  result.tables.push(expansionTable(estimates, { section }));
}

/** Eshelby's tensor of each aligned inclusion in the matrix, and the mean stress in each phase. */
export function describePhaseTensors(
  result: Result,
  { matrix, inclusions }: Composite,
  estimate: Estimate,
): void {
  const common = { section: 'Phases', dimension: 'none', detail: true } as const;
  inclusions.forEach(({ semiAxes, distribution: { members } }, k) => {
    if (!matrix || members.length > 1) return;
    const S = eshelbyTensor(toLocal(matrix.modulus, members[0].rotation), semiAxes);
    result.quantities.push({
      ...common,
      key: `eshelbyTensor${k + 1}`,
      label: `Eshelby's tensor of inclusion ${k + 1} in the matrix`,
      value: fromMandel(S),
      labels: LOCAL_LABELS,
      note: 'Tensor components in the axes of the inclusion.',
    });
  });
  estimate.concentrations?.forEach(({ stress }, k) => {
    const number = matrix ? k : k + 1;
    result.quantities.push({
      ...common,
      key: `stressConcentration${number || 'Matrix'}`,
      label: `Stress concentration in ${number ? `inclusion ${number}` : 'the matrix'}`,
      value: tabulate(6, 6, (i, j) => (stress[i][j] * MANDEL_FACTORS[j]) / MANDEL_FACTORS[i]),
      labels: VOIGT_LABELS,
      note: "A column is the phase's mean stress under that unit macro stress.",
    });
  });
}

function shapeName({ semiAxes }: InclusionPhase): string {
  const finite = semiAxes.filter(Number.isFinite);
  const ratios =
    new Set(finite).size > 1 ? ` ${finite.map((length) => formatNumber(length)).join(' : ')}` : '';
  return ['layer', 'cylinder', ratios ? 'ellipsoid' : 'sphere'][finite.length - 1] + ratios;
}

export function describePhases(result: Result, { matrix, inclusions }: Constituents): void {
  const section = 'Phases';
  const rows = inclusions.map((phase, k) => [
    `Inclusion ${k + 1}`,
    phase.name,
    shapeName(phase),
    phase.fraction,
  ]);
  result.tables.push({
    key: 'phases',
    label: 'Phases',
    section,
    columns: [
      { key: 'phase', label: 'Phase' },
      { key: 'material', label: 'Material' },
      { key: 'shape', label: 'Shape' },
      { key: 'volumeFraction', label: 'Volume fraction', dimension: 'none' },
    ],
    rows: matrix ? [['Matrix', matrix.name, '', matrix.fraction], ...rows] : rows,
  });
  addDensity(result, section, matrix ? [matrix, ...inclusions] : inclusions);
}
