// The effective material of one model as the input of another.
import { InputError } from '../errors.ts';
import { diagonal, multiply, relativeDifference, scale, tabulate, weightedSum } from '../linalg/small.ts';
import type { Matrix } from '../linalg/small.ts';
import { engineeringConstants } from '../materials/elasticity.ts';
import { TENSOR_PROPERTIES, isotropicPart, type Material } from '../materials/material.ts';
import { materialAxes } from '../materials/orientation.ts';
import { AXES, rotate } from '../materials/voigt.ts';
import { convertUnits, type Dimension, type UnitSystem } from '../model/units.ts';
import type { MaterialLink } from './schema.ts';

const DIMENSIONS = {
  stiffness: 'stress',
  expansion: 'expansion',
  conductivity: 'conductivity',
  permeability: 'none',
} satisfies Record<string, Dimension>;

const HALF_TURNS = [
  [1, 1, 1],
  [1, -1, -1],
  [-1, 1, -1],
  [-1, -1, 1],
].map(diagonal);

/** Five equal turns about an axis average a tensor of fourth order as all turns would. */
const TURNS_ABOUT_AXIS_1 = [0, 72, 144, 216, 288].map((angle) => materialAxes({ euler: [0, angle, 0] }));

/** The source's axis that becomes each material axis. They stay right-handed. */
export function sourceAxes({ axis1 }: MaterialLink): number[] {
  return [0, 1, 2].map((k) => (AXES.indexOf(axis1) + k) % 3);
}

function averaged(tensor: Matrix, symmetry: MaterialLink['symmetry']): Matrix {
  if (symmetry === 'anisotropic') return tensor;
  if (symmetry === 'isotropic') return isotropicPart(tensor);
  const turns =
    symmetry === 'orthotropic'
      ? HALF_TURNS
      : HALF_TURNS.flatMap((half) => TURNS_ABOUT_AXIS_1.map((turn) => multiply(half, turn)));
  return weightedSum(
    turns.map((turn) => rotate(tensor, turn)),
    turns.map(() => 1 / turns.length),
  );
}

/** In the material's axes and the user's units, with the most that averaging has changed any tensor. */
export function takeMaterial(source: Material, link: MaterialLink, from: UnitSystem, to: UnitSystem) {
  const axes = sourceAxes(link);
  const turn = tabulate(3, 3, (i, j) => Number(axes[i] === j));
  const material: Material = {};
  let change = 0;
  for (const property of TENSOR_PROPERTIES) {
    if (!source[property]) continue;
    const turned = scale(rotate(source[property], turn), convertUnits(1, DIMENSIONS[property], from, to));
    material[property] = averaged(turned, link.symmetry);
    change = Math.max(change, relativeDifference(material[property], turned) || 0);
  }
  if (source.density) material.density = convertUnits(source.density, 'density', from, to);
  if (Object.keys(material).length === 0) throw new InputError('found no property that a material can take.');
  return { material, change };
}

/** As a model file would give it. Laws that need isotropy ask for E and nu by name. */
export function materialKeysOf(material: Material, { symmetry }: MaterialLink): Record<string, unknown> {
  const { stiffness, expansion, conductivity, permeability, density } = material;
  const isotropic = symmetry === 'isotropic';
  const written = (tensor?: Matrix) => (isotropic ? tensor?.[0][0] : tensor);
  const constants = isotropic && stiffness && engineeringConstants(stiffness);
  const keys = {
    ...(constants ? { E: constants.E[0], nu: constants.nu[0] } : { stiffness }),
    alpha: written(expansion),
    conductivity: written(conductivity),
    permeability: written(permeability),
    density,
  };
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
}
