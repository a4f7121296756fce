// What can be refused before the mesh is read.
import { PORE } from '../../materials/material.ts';
import { formatNumber } from '../../model/format.ts';
import { required, resolveRegions, type Region } from '../../model/regions.ts';
import type { Support } from '../../solids/conditions-schema.ts';
import { tabulated } from '../../solids/restraints.ts';
import { conditionsOf, type Placed } from '../../solids/step.ts';
import { refuseIf, validateConditions } from '../../solids/validate.ts';
import type { ExplicitInput, ExplicitModel } from './schema.ts';

function validateRegion(region: Region): void {
  const material = { path: ['materials', region.materialName] };
  const { key, element = 'reduced', area, input } = region;
  required(region, 'stiffness', 'elastic constants (E and nu, for example) or bonds');
  refuseIf(!required(region, 'density', 'density'), 'needs a density above 0 for this analysis.', material);
  refuseIf(
    input?.atTemperature,
    'is not supported: this analysis has no temperature.',
    material,
    'atTemperature',
  );
  const place = { path: ['regions', key] };
  refuseIf(
    element !== 'reduced',
    `"${element}" is not available: explicit elements have one point.`,
    place,
    'element',
  );
  refuseIf(area, 'makes bars, which this analysis does not have.', place, 'area');
}

/** A displacement that jumps has no finite velocity. */
function requireContinuous(support: Placed<Support>, { transition }: ExplicitInput): void {
  const { x, y, z, displacement, amplitude } = support;
  if (![x, y, z, displacement].some((value) => value && value !== 'hold')) return;
  refuseIf(
    !amplitude && transition === 'immediate',
    'would jump to its displacement. Give it an amplitude, or set analysis.transition to ramp or smooth.',
    support,
  );
  if (!amplitude) return;
  const first = tabulated(amplitude)(0);
  refuseIf(
    first !== 0,
    `is ${formatNumber(first)} at the start, but a displacement starts from 0.`,
    support,
    'amplitude',
  );
  const jump = amplitude.find(
    ([t, value], i) => i > 0 && t === amplitude[i - 1][0] && value !== amplitude[i - 1][1],
  );
  refuseIf(jump, `jumps at the time ${jump?.[0]}, which a displacement cannot.`, support, 'amplitude');
}

export function validate(model: ExplicitModel): void {
  const { analysis } = model;
  const step = { type: 'dynamic', ...conditionsOf(model) };
  for (const region of resolveRegions(model.regions, model.materials))
    if (region.materialName !== PORE) validateRegion(region);
  for (const support of step.supports)
    refuseIf(support.temperature !== undefined, 'has no effect in this analysis.', support, 'temperature');
  validateConditions(step, false);
  for (const support of step.supports) requireContinuous(support, analysis);
  for (const load of step.loads)
    refuseIf(load.type === 'temperature', 'a temperature load is not supported in this analysis.', load);
  const { line } = analysis;
  refuseIf(
    line && [0, 1, 2].every((k) => (line.from[k] ?? 0) === (line.to[k] ?? 0)),
    'has no length.',
    step,
    'line',
  );
}
