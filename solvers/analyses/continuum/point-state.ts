import { InputError } from '../../errors.ts';
import { identity, tabulate, transpose } from '../../linalg/small.ts';
import { nearestPoint, type Place, type PointState } from '../../links/point-state.ts';
import { VOIGT_PAIRS, rotate, strainFromVoigt, strainToVoigt, voigtIndex } from '../../materials/voigt.ts';
import { resolveRegions } from '../../model/regions.ts';
import type { Dataset, MeshDomain } from '../../results.ts';
import type { ContinuumModel } from './schema.ts';

export function stateAt(model: ContinuumModel, { domain, frames }: Dataset, place: Place): PointState {
  if (place.ply ?? place.face) throw new InputError('A solid has no plies. Give only a place.');
  const fields = new Map(frames.at(-1)!.fields.map((field) => [field.key, field]));
  if (!fields.has('strain')) throw new InputError('This step has no strains.');
  if (fields.get('strain')!.label !== 'Strain')
    throw new InputError('This step has large deformation, which a linear cell cannot follow.');
  if (Array.isArray(model.initialTemperature))
    throw new InputError('An initial temperature that varies from place to place is not supported here.');
  const { cell, point, node, where } = nearestPoint(domain as MeshDomain, place.at);
  const valuesOf = (key: string, at: number) => fields.get(key)?.components.map((values) => values[at]) ?? [];
  if (valuesOf('plasticStrain', point)[0] > 0)
    throw new InputError(`The material has yielded at ${where}, which a linear cell cannot follow.`);
  const label = fields.get('region')!.categories![valuesOf('region', cell)[0]];
  const region = resolveRegions(model.regions, model.materials).find(
    ({ key, materialName }) => label === `${materialName} (${key})`,
  )!;
  const back = transpose(region.axes ?? identity(3));
  const components = valuesOf('stress', point);
  const stress = rotate(
    tabulate(3, 3, (i, j) => components[voigtIndex(i, j)]),
    back,
  );
  const [temperature] = valuesOf('temperature', node);
  return {
    where,
    material: region.materialName,
    strain: strainToVoigt(rotate(strainFromVoigt(valuesOf('strain', point)), back)),
    stress: VOIGT_PAIRS.map(([i, j]) => stress[i][j]),
    temperatureChange: temperature - model.initialTemperature! || 0,
    notes: [],
    warnings: [],
  };
}
