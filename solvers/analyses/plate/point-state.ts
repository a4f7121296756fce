import { InputError } from '../../errors.ts';
import { plyState } from '../../laminates/point-state.ts';
import { pliesOf } from '../../laminates/schema.ts';
import { climateResultants, layersOf, plateSection } from '../../laminates/section.ts';
import { apply, inverse } from '../../linalg/small.ts';
import { nearestPoint, type Place, type PointState } from '../../links/point-state.ts';
import { RESULTANTS } from '../../plates/fields.ts';
import type { Dataset, MeshDomain } from '../../results.ts';
import type { PlateModel } from './schema.ts';

export function stateAt(model: PlateModel, { domain, frames }: Dataset, place: Place): PointState {
  const { fields } = frames.at(-1)!;
  const { cell, point, where } = nearestPoint(domain as MeshDomain, place.at);
  const regions = fields.find(({ key }) => key === 'region');
  if (!regions) throw new InputError('This run has no forces and moments.');
  const laminate = model.laminates[Object.values(model.regions)[regions.components[0][cell]]];
  const layers = layersOf(pliesOf(laminate), model.materials);
  const section = plateSection(layers);
  const { temperatureChange = 0, moisture = 0 } = model.analysis;
  const climate = { temperatureChange, moisture };
  // A resultant that is zero everywhere has no field.
  const resultants = climateResultants(section, climate).map(
    (own, i) => own + (fields.find(({ label }) => label === RESULTANTS[i])?.components[0][point] ?? 0),
  );
  const state = plyState(layers, apply(inverse(section.stiffness), resultants), climate, place);
  return { ...state, where: `${state.where} at ${where}` };
}
