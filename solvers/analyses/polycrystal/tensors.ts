// The figures by which cells and estimates are compared.
import { apply, inverse, weightedSum, type Matrix } from '../../linalg/small.ts';
import { reussBound, voigtBound } from '../../materials/bounds.ts';
import type { Material } from '../../materials/material.ts';
import { strainToVoigt } from '../../materials/voigt.ts';
import type { Dimension } from '../../model/units.ts';
import type { Column } from '../../results.ts';
import { thermalStressOf } from './aggregate.ts';
import type { Apparent } from './route.ts';

export interface Figure {
  key: string;
  label: string;
  /** Heads its column. */
  symbol: string;
  dimension: Dimension;
  /** Nothing if that property is not solved for. */
  of(apparent: Apparent): number | undefined;
}

const meanOfThree = (entry: (i: number) => number) => (entry(0) + entry(1) + entry(2)) / 3;

function ofStiffness(name: string, entry: (C: Matrix, i: number) => number): Figure {
  return {
    key: `mean${name}`,
    label: name,
    symbol: name,
    dimension: 'stress',
    of: ({ stiffness: C }) => C && meanOfThree((i) => entry(C, i)),
  };
}

export function expansionOf({ stiffness, thermalStress }: Apparent): number[] {
  return apply(inverse(stiffness!), thermalStress!);
}

/** Each is a mean over x, y and z, in which most of a small cell's chance texture cancels. */
export const FIGURES: Figure[] = [
  ofStiffness('C11', (C, i) => C[i][i]),
  ofStiffness('C12', (C, i) => C[i][(i + 1) % 3]),
  ofStiffness('C44', (C, i) => C[i + 3][i + 3]),
  {
    key: 'meanThermalStress',
    label: 'Thermal stress',
    symbol: 'γ',
    dimension: 'thermalStress',
    of: ({ thermalStress }) => thermalStress && meanOfThree((i) => thermalStress[i]),
  },
  {
    key: 'meanExpansion',
    label: 'Expansion',
    symbol: 'α',
    dimension: 'expansion',
    of: (apparent) => apparent.thermalStress && meanOfThree((i) => expansionOf(apparent)[i]),
  },
  {
    key: 'meanConductivity',
    label: 'Conductivity',
    symbol: 'κ',
    dimension: 'conductivity',
    of: ({ conductivity }) => conductivity && meanOfThree((i) => conductivity[i][i]),
  },
];

export function figuresOf(apparent: Apparent): Figure[] {
  return FIGURES.filter((figure) => figure.of(apparent) !== undefined);
}

export function columnOf({ key, symbol, dimension }: Figure): Column {
  return { key, label: symbol, dimension };
}

/** Of grains that all have the same strain and gradient, or all the same stress and flux. */
export function uniformEstimates(
  materials: Material[],
  fractions: number[],
): Record<'voigt' | 'reuss', Apparent> {
  const [first] = materials;
  const [voigt, reuss] = [voigtBound, reussBound].map((bound): Apparent => {
    const mean = (key: 'stiffness' | 'conductivity') =>
      first[key] &&
      bound(
        materials.map((material) => material[key]!),
        fractions,
      );
    return { stiffness: mean('stiffness'), conductivity: mean('conductivity') };
  });
  if (first.expansion) {
    const mean = (of: (material: Material) => number[]) =>
      weightedSum(
        materials.map((material) => [of(material)]),
        fractions,
      )[0];
    voigt.thermalStress = mean(thermalStressOf);
    reuss.thermalStress = apply(
      reuss.stiffness!,
      mean(({ expansion }) => strainToVoigt(expansion!)),
    );
  }
  return { voigt, reuss };
}
