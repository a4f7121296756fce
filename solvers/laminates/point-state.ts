import { InputError } from '../errors.ts';
import { apply, transpose } from '../linalg/small.ts';
import { FACES, type Place, type PointState } from '../links/point-state.ts';
import { stressAt, turning, type Climate, type Layer } from './section.ts';

/** The state of one ply, from the three strains and three curvatures of the middle surface. */
export function plyState(
  layers: Layer[],
  strains: number[],
  climate: Climate,
  { ply, face = 'middle' }: Place,
): PointState {
  if (ply === undefined || !layers[ply - 1])
    throw new InputError(`A ply from 1 to ${layers.length} is needed${ply ? `, not ${ply}` : ''}.`);
  const layer = layers[ply - 1];
  if (layer.graded) throw new InputError(`Ply ${ply} is graded, and so has no one cell.`);
  const z = layer.bottom + (FACES.indexOf(face) / 2) * (layer.top - layer.bottom);
  const { swelling } = layer.lawAt(z);
  const dry = swelling.map((own, k) => strains[k] + z * strains[3 + k] - climate.moisture * own);
  const [e11, e22, e12] = apply(transpose(turning(-layer.angle)), dry);
  const [s11, s22, s12] = apply(turning(layer.angle), stressAt(layer, z, strains, climate));
  return {
    where: `the ${face} of ply ${ply} (${layer.angle}°)`,
    material: layer.material,
    strain: [e11, e22, undefined, undefined, undefined, e12],
    stress: [s11, s22, 0, 0, 0, s12],
    temperatureChange: climate.temperatureChange,
    notes: ['The ply is in plane stress: shear between the plies is left out.'],
    warnings: climate.moisture
      ? [
          'The stress that unequal swelling causes between the phases is left out: a cell takes up no moisture.',
        ]
      : [],
  };
}
