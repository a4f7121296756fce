// One periodic cell of grains. Its lengths are in grain sizes, which keeps both routes free of the model's units.
import type { SolveContext } from '../../analysis.ts';
import { apply, type Matrix } from '../../linalg/small.ts';
import { orient, type Material } from '../../materials/material.ts';
import { strainToVoigt } from '../../materials/voigt.ts';
import { laguerreSites, voronoiSites, type GrainSites } from '../../microstructure/grains.ts';
import { laguerreCells, type Polyhedron } from '../../microstructure/laguerre.ts';
import { boxVolume, ratio } from '../../microstructure/microstructure.ts';
import { seededRandom } from '../../random.ts';
import { readEulerTable, type EulerTable } from './euler-table.ts';
import type { Geometry, PolycrystalModel } from './schema.ts';
import { grainAxes } from './textures.ts';
import { crystalsOf, edgesOf, type Crystal, type Property } from './validate.ts';

/** What all cells of a model have in common. */
export interface Recipe {
  geometry: Geometry;
  crystals: Crystal[];
  wanted: Set<Property>;
  table?: EulerTable;
}

export interface Grain extends Polyhedron {
  phase: number;
  axes: Matrix;
  /** In global axes. */
  material: Material;
}

export interface Aggregate extends Recipe {
  /** The cube root of the mean volume, in the model's units. */
  grainSize: number;
  periods: number[];
  sites: GrainSites;
  grains: Grain[];
  /** Each grain's share of the volume. */
  fractions: number[];
}

export function recipeOf(model: PolycrystalModel, { readTable }: SolveContext): Recipe {
  const { geometry } = model;
  const table =
    geometry.orientations.type === 'table' ? readEulerTable(geometry.orientations, readTable) : undefined;
  return { geometry, table, ...crystalsOf(model) };
}

export function scaleOf(geometry: Geometry, count: number): Pick<Aggregate, 'grainSize' | 'periods'> {
  const edges = edgesOf(geometry);
  const grainSize = Math.cbrt(boxVolume(edges) / count);
  return { grainSize, periods: edges.map((edge) => ratio(edge, grainSize)) };
}

/** Each grain in turn goes to the phase that is furthest behind its share. Their order is that of chance. */
function phasesOf(volumes: number[], crystals: Crystal[]): number[] {
  const owed = crystals.map(() => 0);
  return volumes.map((volume) => {
    crystals.forEach(({ fraction }, i) => (owed[i] += fraction * volume));
    const phase = owed.indexOf(Math.max(...owed));
    owed[phase] -= volume;
    return phase;
  });
}

export function buildAggregate(recipe: Recipe, count: number, seed: number): Aggregate {
  const { geometry, crystals, table } = recipe;
  const { grainSize, periods } = scaleOf(geometry, count);
  const random = seededRandom(seed);
  const sites =
    geometry.sizeSpread === undefined
      ? voronoiSites(count, periods, random)
      : laguerreSites(count, periods, geometry.sizeSpread, random);
  const axes = grainAxes(geometry.orientations, table, count, random);
  const cells = laguerreCells(sites, periods);
  const volumes = cells.map(({ volume }) => volume);
  const grains = phasesOf(volumes, crystals).map((phase, g) => ({
    ...cells[g],
    phase,
    axes: axes[g],
    material: orient(crystals[phase].material, axes[g]),
  }));
  const fractions = volumes.map((volume) => volume / boxVolume(periods));
  return { ...recipe, grainSize, periods, sites, grains, fractions };
}

/** The stress of a unit cooling at no strain, in Voigt form. */
export function thermalStressOf({ stiffness, expansion }: Material): number[] {
  return apply(stiffness!, expansion ? strainToVoigt(expansion) : [0, 0, 0, 0, 0, 0]);
}
