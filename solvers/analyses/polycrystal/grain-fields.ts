// Grains in the colours of an inverse pole figure, which tell what direction of the crystal lies along z.
import { relativeDifference, type Matrix } from '../../linalg/small.ts';
import { orient, type Material } from '../../materials/material.ts';
import { materialAxes } from '../../materials/orientation.ts';
import { categoryField, type Field } from '../../results.ts';
import type { Aggregate } from './aggregate.ts';
import { PROPERTIES } from './validate.ts';

const DEGREE = Math.PI / 180;
const PRIMARIES = ['rgb(255, 0, 0)', 'rgb(0, 255, 0)', 'rgb(0, 0, 255)'];

/** The part of the sphere that a crystal's symmetry repeats. */
interface Triangle {
  corners: string[];
  /** How much of each corner is in a direction. */
  shares(direction: number[]): number[];
}

const CUBIC: Triangle = {
  corners: ['<001>', '<101>', '<111>'],
  shares(direction) {
    const [h, k, l] = direction.map(Math.abs).sort((a, b) => a - b);
    return [l - k, Math.SQRT2 * (k - h), Math.sqrt(3) * h];
  },
};

/** From axis 3 to two mirror planes, given by their angles from axis 1. */
function wedge(from: number, to: number): Triangle {
  return {
    corners: ['axis 3', `${from}° from axis 1`, `${to}° from axis 1`],
    shares(direction) {
      const [x, y, z] = direction.map((value) => (direction[2] < 0 ? -value : value));
      const turns = (Math.atan2(y, x) / DEGREE - from) / (2 * (to - from));
      const across = 2 * Math.abs(turns - Math.round(turns));
      return [z, Math.hypot(x, y) * (1 - across), Math.hypot(x, y) * across];
    },
  };
}

/** The symmetry is that of the tensors, to the digits that tables give. */
function triangleOf(material: Material): Triangle {
  const isKeptBy = (euler: number[]) => {
    const turned = orient(material, materialAxes({ euler }));
    return PROPERTIES.every(
      (key) => !material[key] || !(relativeDifference(turned[key]!, material[key]) > 1e-3),
    );
  };
  if (isKeptBy([90, 90, 0])) return CUBIC;
  if (isKeptBy([60, 0, 0])) return wedge(0, 30);
  if (isKeptBy([90, 0, 0])) return wedge(0, 45);
  return isKeptBy([120, 0, 0]) ? wedge(30, 90) : wedge(0, 90);
}

/** Bunge's angles in degrees. */
export function eulerAnglesOf(R: Matrix): number[] {
  const sine = Math.hypot(R[0][2], R[1][2]);
  const [first, last] =
    sine > 1e-9
      ? [Math.atan2(R[0][2], -R[1][2]), Math.atan2(R[2][0], R[2][1])]
      : [Math.atan2(R[1][0], R[0][0]), 0];
  return [first, Math.atan2(sine, R[2][2]), last].map((angle) => (angle / DEGREE + 360) % 360);
}

/** `grainOf` holds the grain of each cell. */
export function grainFields({ grains, crystals }: Aggregate, grainOf: Uint16Array): Field[] {
  const triangles = crystals.map(({ material }) => triangleOf(material));
  const each = grains.map(({ axes, phase }) => {
    const shares = triangles[phase].shares(axes[2]);
    return `rgb(${shares.map((share) => Math.round(255 * Math.sqrt(share / Math.max(...shares)))).join(', ')})`;
  });
  const key = PRIMARIES.map((colour, k) => ({
    colour,
    label: [...new Set(triangles.map(({ corners }) => corners[k]))].join(' or '),
  }));
  const orientation: Field = {
    key: 'orientation',
    label: 'Crystal direction along z',
    dimension: 'none',
    kind: 'category',
    location: 'cell',
    components: [grainOf],
    categories: grains.map(
      ({ axes }, g) => `Grain ${g + 1}: ${eulerAnglesOf(axes).map(Math.round).join('°, ')}°`,
    ),
    colours: { each, key },
  };
  if (crystals.length === 1) return [orientation];
  const phases = grainOf.map((g) => grains[g].phase);
  return [
    orientation,
    categoryField(
      'Phase',
      phases,
      crystals.map(({ name }) => name),
    ),
  ];
}
