// Cells against their grain count, between the estimates for an endless aggregate.
import { apply } from '../../linalg/small.ts';
import { orient } from '../../materials/material.ts';
import { materialAxes } from '../../materials/orientation.ts';
import { fromMandel, strainToVoigt } from '../../materials/voigt.ts';
import { NoEstimate, SPHERE, phaseOf } from '../../mean-field/composite.ts';
import { mandelRotation, strainFromMandel } from '../../mean-field/mandel.ts';
import { selfConsistent } from '../../mean-field/self-consistent.ts';
import type { Curve, Result } from '../../results.ts';
import { estimateMean } from '../../statistics.ts';
import type { Recipe } from './aggregate.ts';
import type { Apparent, Homogenized } from './route.ts';
import { columnOf, figuresOf, uniformEstimates, type Figure } from './tensors.ts';

const section = 'Against the grain count';

export interface Sample extends Pick<Homogenized, 'apparent' | 'materials' | 'fractions'> {
  count: number;
}

export type Estimates = [label: string, apparent: Apparent][];

/** The 60 rotations of an icosahedron, whose mean of a fourth-order tensor is that over all rotations. */
const ROTATIONS = (() => {
  const tilt = (Math.atan(2) * 180) / Math.PI;
  const fifths = [0, 72, 144, 216, 288];
  const vertices = [
    [0, 0],
    [0, 180],
    ...fifths.flatMap((turn) => [
      [turn, tilt],
      [turn + 36, 180 - tilt],
    ]),
  ];
  return vertices.flatMap(([turn, polar]) =>
    fifths.map((spin) =>
      materialAxes({ euler: [turn, polar, spin + (polar === tilt || polar === 180 ? 36 : 0)] }),
    ),
  );
})();

function selfConsistentEstimate({ crystals, wanted }: Recipe): Estimates {
  const members = ROTATIONS.map((axes) => ({
    axes,
    rotation: mandelRotation(axes),
    weight: 1 / ROTATIONS.length,
  }));
  const shape = { semiAxes: SPHERE, distribution: { members, uniform: true } };
  const solve = (property: 'stiffness' | 'conductivity') =>
    selfConsistent({
      inclusions: crystals.map(({ material, fraction }) => phaseOf(material, property, fraction, shape)),
    });
  try {
    const apparent: Apparent = {};
    if (wanted.has('conductivity')) apparent.conductivity = solve('conductivity').modulus;
    if (wanted.has('stiffness')) {
      const { modulus, expansion } = solve('stiffness');
      apparent.stiffness = fromMandel(modulus);
      if (wanted.has('expansion'))
        apparent.thermalStress = apply(apparent.stiffness, strainToVoigt(strainFromMandel(expansion)));
    }
    return [['Self-consistent', apparent]];
  } catch (error) {
    if (error instanceof NoEstimate) return [];
    throw error;
  }
}

/** For orientations without a texture. */
export function untexturedEstimates(recipe: Recipe): Estimates {
  const { voigt, reuss } = uniformEstimates(
    recipe.crystals.flatMap(({ material }) => ROTATIONS.map((axes) => orient(material, axes))),
    recipe.crystals.flatMap(({ fraction }) => ROTATIONS.map(() => fraction / ROTATIONS.length)),
  );
  return [['Voigt', voigt], ...selfConsistentEstimate(recipe), ['Reuss', reuss]];
}

function pooledEstimates(samples: Sample[]): Estimates {
  const { voigt, reuss } = uniformEstimates(
    samples.flatMap(({ materials }) => materials),
    samples.flatMap(({ fractions }) => fractions.map((fraction) => fraction / samples.length)),
  );
  return [
    ['Voigt', voigt],
    ['Reuss', reuss],
  ];
}

export function axesOf({ label, dimension }: Figure, across: string): Pick<Curve, 'label' | 'x' | 'y'> {
  return {
    label: `${label}, mean over x, y and z`,
    x: { label: across, dimension: 'none' },
    y: { label, dimension },
  };
}

function curveOf(
  figure: Figure,
  samples: Sample[],
  groups: [number, Sample[]][],
  estimates: Estimates,
): Curve {
  const valuesOf = (own: Sample[]) => own.map(({ apparent }) => figure.of(apparent)!);
  const x = groups.map(([count]) => count);
  const means = groups.map(([, own]) => estimateMean(valuesOf(own)).mean);
  return {
    key: `${figure.key}ByCount`,
    section,
    ...axesOf(figure, 'Grains'),
    series: [
      { label: 'Each cell', x: samples.map(({ count }) => count), y: valuesOf(samples), style: 'points' },
      { label: 'Mean', x, y: means },
      ...estimates.map(([label, apparent]) => ({
        label,
        x: [0, 1.05 * x.at(-1)!],
        y: Array<number>(2).fill(figure.of(apparent)!),
        style: 'dashed' as const,
      })),
    ],
  };
}

/** Without `untextured` estimates, the Voigt and Reuss values are those of all the samples' grains together. */
export function describeStudy(result: Result, samples: Sample[], untextured?: Estimates): void {
  const figures = figuresOf(samples[0].apparent);
  const columns = figures.map(columnOf);
  const estimates = untextured ?? pooledEstimates(samples);
  result.tables.push({
    key: 'estimates',
    label: untextured
      ? 'Estimates for endlessly many grains without texture'
      : 'Estimates from the grains of all cells',
    section,
    note: "Voigt's and Reuss's values bound C11, C44 and the conductivity, and nothing else. Chance texture can take a cell beyond them.",
    columns: [{ key: 'estimate', label: 'Estimate' }, ...columns],
    rows: estimates.map(([label, apparent]) => [label, ...figures.map(({ of }) => of(apparent)!)]),
  });
  if (samples.length === 1) return;
  const groups = [...Map.groupBy(samples, ({ count }) => count)].sort(([a], [b]) => a - b);
  for (const statistic of ['mean', 'deviation'] as const) {
    const known = groups.filter(([, own]) => statistic === 'mean' || own.length > 1);
    if (known.length === 0) continue;
    result.tables.push({
      key: `${statistic}ByCount`,
      label: statistic === 'mean' ? 'Mean of the cells' : 'Standard deviation of one cell',
      section,
      columns: [{ key: 'count', label: 'Grains', dimension: 'none' }, ...columns],
      rows: known.map(([count, own]) => [
        count,
        ...figures.map(({ of }) => estimateMean(own.map(({ apparent }) => of(apparent)!))[statistic]),
      ]),
    });
  }
  result.curves.push(...figures.map((figure) => curveOf(figure, samples, groups, estimates)));
}
