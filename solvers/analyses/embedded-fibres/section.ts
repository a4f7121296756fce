import { InputError } from '../../errors.ts';
import { inverse } from '../../linalg/small.ts';
import { propertiesAt } from '../../materials/behaviour.ts';
import { resolveMaterial } from '../../materials/material.ts';
import type { MaterialInput } from '../../materials/schema.ts';
import { suggest } from '../../model/schema.ts';
import type { FamilyInput } from './fibre-schema.ts';

export interface RoundSection {
  radius: number;
  area: number;
  E: number;
  EA: number;
  EI: number;
  GJ: number;
  density?: number;
}

/** The material's axis 1 is the fibre's. */
export function sectionOf(
  { material, diameter }: FamilyInput,
  materials: Record<string, MaterialInput>,
): RoundSection {
  if (!Object.hasOwn(materials, material))
    throw new InputError(`there is no material "${material}".${suggest(material, Object.keys(materials))}`, [
      'material',
    ]);
  const { stiffness, density } = resolveMaterial(propertiesAt(materials[material], -Infinity));
  if (!stiffness)
    throw new InputError(`"${material}" needs elastic constants (E and nu, for example).`, ['material']);
  const S = inverse(stiffness);
  const [E, G] = [1 / S[0][0], 2 / (S[4][4] + S[5][5])];
  const radius = diameter / 2;
  const [area, I] = [Math.PI * radius ** 2, (Math.PI * radius ** 4) / 4];
  return { radius, area, E, EA: E * area, EI: E * I, GJ: 2 * G * I, density };
}
