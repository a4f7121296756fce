// What can be refused before the mesh is made.
import { requirePhases } from '../../homogenization/validate-cell.ts';
import { isIsotropic } from '../../materials/material.ts';
import { dimensionsOf, phaseNames } from '../../microstructure/schema.ts';
import { required, resolveRegions } from '../../model/regions.ts';
import { conditionsOf, placed } from '../../solids/step.ts';
import { refuseIf, validateConditions } from '../../solids/validate.ts';
import { CYLINDER_REGIONS } from './cylinder-cell.ts';
import type { CohesiveModel } from './schema.ts';

const TOP = { path: [] };
const ANALYSIS = { path: ['analysis'] };
const GEOMETRY = { path: ['geometry'] };

function validateGeometry({ geometry, regions, analysis: { cell } }: CohesiveModel): void {
  if (geometry.type === 'microstructure') {
    refuseIf(
      geometry.resolution,
      'gives voxels, but interfaces need a mesh. Give an elementSize.',
      GEOMETRY,
      'resolution',
    );
    refuseIf(
      dimensionsOf(geometry.pattern) < 3,
      'is 2D, but this analysis needs a solid.',
      GEOMETRY,
      'pattern',
    );
    requirePhases(phaseNames(geometry.pattern), Object.keys(regions));
  } else if (geometry.type === 'sphereInCylinder') {
    const room = Math.min(geometry.cylinderDiameter, geometry.cylinderHeight);
    refuseIf(
      geometry.diameter > 0.98 * room,
      `${geometry.diameter} leaves no matrix around the sphere.`,
      GEOMETRY,
      'diameter',
    );
    refuseIf(!cell, 'is needed for a sphere in a cylinder.', ANALYSIS, 'cell');
    refuseIf(cell?.axis !== 'z', "must be z, the cylinder's axis.", ANALYSIS, 'cell', 'axis');
    requirePhases(CYLINDER_REGIONS, Object.keys(regions));
  } else {
    for (const key of ['plane', 'thickness'] as const)
      refuseIf(geometry[key], 'applies to 2D meshes, but this analysis needs a solid.', GEOMETRY, key);
  }
}

function validateMaterials({ geometry, regions, materials }: CohesiveModel): void {
  for (const region of resolveRegions(regions, materials)) {
    const [own, material] = [
      ['regions', region.key],
      ['materials', region.materialName],
    ].map((path) => ({ path }));
    const stiffness = required(region, 'stiffness', 'elastic constants (E and nu, for example)');
    refuseIf(
      region.input?.atTemperature,
      'is not supported here. Give constants.',
      material,
      'atTemperature',
    );
    refuseIf(region.area, 'makes bars, which this analysis does not take.', own, 'area');
    if (geometry.type !== 'sphereInCylinder' || !region.input) continue;
    refuseIf(
      !isIsotropic(stiffness),
      'must be isotropic, because only a wedge of the cylinder is meshed.',
      material,
    );
  }
}

function validateLoading(model: CohesiveModel): void {
  const { cell, monitor } = model.analysis;
  if (cell) {
    const cause = 'cannot be combined with analysis.cell, which holds and loads the body.';
    for (const key of ['supports', 'loads'] as const) refuseIf(model[key].length > 0, cause, TOP, key);
    refuseIf(monitor, cause, ANALYSIS, 'monitor');
    refuseIf(cell.strain === 0, 'must not be 0.', ANALYSIS, 'cell', 'strain');
    return;
  }
  refuseIf(!monitor, 'needs a monitor for a part, or a cell.', ANALYSIS);
  refuseIf(
    !monitor?.until,
    'is needed, and must not be 0: the path ends there.',
    ANALYSIS,
    'monitor',
    'until',
  );
  const step = { type: 'cohesive', ...conditionsOf(model) };
  for (const load of step.loads)
    refuseIf(load.type === 'temperature', 'is not supported in this analysis.', load, 'type');
  for (const support of step.supports)
    refuseIf(support.temperature !== undefined, 'is not supported in this analysis.', support, 'temperature');
  validateConditions(step, true);
}

function validateInterfaces({ interfaces, geometry, analysis }: CohesiveModel): void {
  const { control, openingAlong, cell } = analysis;
  refuseIf(
    interfaces.length === 0 && control === 'opening',
    'is empty, so nothing can open. For the curve without damage, set analysis.control to "displacement".',
    TOP,
    'interfaces',
  );
  refuseIf(
    openingAlong && control !== 'opening',
    'applies to opening control only.',
    ANALYSIS,
    'openingAlong',
  );
  refuseIf(
    cell && cell.strain < 0 && openingAlong === cell.axis,
    'is the axis that is compressed.',
    ANALYSIS,
    'openingAlong',
  );
  const particles = cell && geometry.type === 'microstructure' && geometry.pattern.type !== 'layers';
  const equatorial = placed(interfaces, ['interfaces']).filter(({ equators }) => equators);
  equatorial.forEach((entry, i) => {
    refuseIf(
      !particles,
      'needs generated particles in a unit cell. In any other mesh, name the surface with "on".',
      entry,
      'equators',
    );
    refuseIf(i > 0, 'is given twice, but a particle has one equator.', entry, 'equators');
  });
}

export function validate(model: CohesiveModel): void {
  validateGeometry(model);
  validateMaterials(model);
  validateLoading(model);
  validateInterfaces(model);
}
