// What can be refused before the mesh is read.
import { within } from '../../errors.ts';
import { cross, norm } from '../../linalg/small.ts';
import { PORE } from '../../materials/material.ts';
import { AXES } from '../../materials/voigt.ts';
import { required, resolveRegions } from '../../model/regions.ts';
import { conditionsOf, placed, type Placed } from '../../solids/step.ts';
import { refuseIf, validateConditions } from '../../solids/validate.ts';
import { ENDS, type FamilyInput } from './fibre-schema.ts';
import type { FibreModel } from './schema.ts';
import { sectionOf } from './section.ts';

function validateCourse(family: Placed<FamilyInput>): void {
  const overlap = `is less than the diameter, ${family.diameter}, so the fibres overlap.`;
  if (family.type === 'helix') {
    const { axis, pitch, turns, radius, diameter } = family;
    refuseIf(norm(axis) === 0, 'has no direction.', family, 'axis');
    refuseIf(turns > 1 && pitch < diameter, `${pitch} ${overlap}`, family, 'pitch');
    refuseIf(radius < diameter / 2, `${radius} is less than the fibre's own radius.`, family, 'radius');
  } else if (family.type === 'grid' || family.type === 'ply') {
    const { along, across, spacing } = family;
    const flat = !(norm(cross(along, across)) > 1e-6 * norm(along) * norm(across));
    refuseIf(flat, 'spans no area with "along".', family, 'across');
    const closest = Math.min(...[spacing].flat());
    refuseIf(closest < family.diameter, `${closest} ${overlap}`, family, 'spacing');
  } else if (family.type !== 'line') {
    const { bendRadius = Infinity, diameter } = family;
    refuseIf(
      bendRadius < diameter / 2,
      `${bendRadius} is less than the fibre's own radius.`,
      family,
      'bendRadius',
    );
  }
  const { repeat } = family;
  refuseIf(repeat && norm(repeat.step) < family.diameter, overlap, family, 'repeat', 'step');
}

function validateFamily(family: Placed<FamilyInput>): void {
  validateCourse(family);
  refuseIf(
    family.elements && family.elementLength,
    'cannot be given with elementLength.',
    family,
    'elements',
  );
  for (const end of ENDS) {
    const { fix = [], displacement = [] } = family[end] ?? {};
    const loose = AXES.find((axis, k) => displacement[k] && !fix.includes(axis));
    refuseIf(loose, `moves the end along ${loose}, which "fix" does not list.`, family, end, 'displacement');
  }
}

function validateCoupling({ coupling, largeDeformation }: FibreModel['analysis']): void {
  const place = { path: ['analysis', 'coupling'] };
  const surface = coupling.method === 'surface';
  refuseIf(
    coupling.order && coupling.method !== 'mortar',
    'applies to the mortar method only.',
    place,
    'order',
  );
  refuseIf(coupling.pointsAround && !surface, 'applies to the surface method only.', place, 'pointsAround');
  refuseIf(surface && largeDeformation, '"surface" is not available with largeDeformation.', place, 'method');
  refuseIf(
    surface && coupling.integration === 'segments',
    'must be "elements" for the surface method.',
    place,
    'integration',
  );
}

export function validate(model: FibreModel): void {
  const { materials, analysis } = model;
  const step = { ...conditionsOf(model), type: 'static' };
  validateConditions(step, true);
  for (const load of step.loads) {
    const unsupported = load.type === 'temperature' || load.type === 'centrifugal';
    refuseIf(unsupported, `a ${load.type} load is not supported with embedded fibres.`, load, 'type');
  }
  for (const region of resolveRegions(model.regions, materials)) {
    if (region.materialName === PORE) continue;
    const place = { path: ['materials', region.materialName] };
    required(region, 'stiffness', 'elastic constants (E and nu, for example)');
    refuseIf(region.input!.atTemperature, 'is not supported with embedded fibres.', place, 'atTemperature');
    refuseIf(
      region.input!.hyperelastic && !analysis.largeDeformation,
      'needs largeDeformation.',
      place,
      'hyperelastic',
    );
  }
  for (const family of placed(model.fibres, ['fibres'])) {
    validateFamily(family);
    within(family.path, () => sectionOf(family, materials));
    const input = materials[family.material];
    const law = (['yieldStress', 'flowCurve', 'hyperelastic', 'atTemperature'] as const).find(
      (key) => input[key],
    );
    refuseIf(
      law,
      'is not supported for fibres, which are linear elastic.',
      { path: ['materials', family.material] },
      law ?? '',
    );
  }
  validateCoupling(analysis);
}
