// The aggregate as voxels, for the solver of linear homogenization.
import type { SolveContext } from '../../analysis.ts';
import { requireMemory, voxelCell } from '../../homogenization/image-cell.ts';
import { problemOf, solvedProperties } from '../../homogenization/problems.ts';
import { submatrix } from '../../linalg/small.ts';
import { AXES } from '../../materials/voigt.ts';
import { paintGrains } from '../../microstructure/grains.ts';
import { emptyResult, type Field } from '../../results.ts';
import type { Triple, VoxelGrid } from '../../voxel/grid.ts';
import { scaleOf, type Aggregate, type Recipe } from './aggregate.ts';
import { grainFields } from './grain-fields.ts';
import { SOLUTION_SECTION, gradientOf, noteUnconverged, stateOf } from './route.ts';
import type { Apparent, Homogenized, Route, Task } from './route.ts';
import type { Settings } from './schema.ts';

function gridOf(periods: number[], density: number): VoxelGrid {
  // Multiples of four make quick transforms.
  const size = periods.map((period) => 4 * Math.ceil((period * density) / 4 - 1e-6)) as Triple;
  return { size, spacing: periods.map((period, k) => period / size[k]) as Triple };
}

function solve(aggregate: Aggregate, { workspace, settings, context, loaded }: Task): Homogenized {
  const { periods, sites, grains, wanted, grainSize } = aggregate;
  const grid = gridOf(periods, settings.voxelDensity);
  const grainOf = paintGrains(sites, periods, grid);
  const regions = grains.map(({ material }, g) => ({ key: String(g), materialName: '', material }));
  const cell = voxelCell({ ...grid, phases: grainOf.slice() }, regions, []);
  const result = emptyResult();
  const apparent: Apparent = {};
  const fields: Field[] = [];
  const shown = loaded && context.fields;
  const properties = solvedProperties(wanted);
  properties.forEach((property, done) => {
    using _ = workspace.scope();
    const solution = cell.solve(workspace, {
      ...problemOf(cell.regions, property, wanted),
      tolerance: settings.tolerance,
      maximumIterations: settings.maximumIterations,
      onIteration: (loadCase) =>
        context.progress({
          stage: `Voxels: ${property}`,
          fraction: (done + loadCase / 7) / properties.length,
        }),
    });
    if (!solution.converged) noteUnconverged(result, `The ${property} by voxels`);
    if (property === 'conductivity') {
      apparent.conductivity = solution.matrix;
      if (!shown) return;
      const components = solution.localFields(gradientOf(settings, aggregate).map((value) => -value)).stress;
      const flux = { key: 'heatFlux', label: 'Heat flux', dimension: 'heatFlux', kind: 'vector' } as const;
      fields.push({ ...flux, location: 'cell', components });
      return;
    }
    apparent.stiffness = submatrix(solution.matrix, [0, 1, 2, 3, 4, 5]);
    if (wanted.has('expansion'))
      apparent.thermalStress = solution.matrix[6].slice(0, 6).map((value) => -value);
    if (!shown) return;
    const { strain, temperature } = stateOf(settings, apparent);
    const components = solution.localFields(
      wanted.has('expansion') ? [...strain, temperature] : strain,
    ).stress;
    fields.push({
      key: 'stress',
      label: 'Stress',
      dimension: 'stress',
      kind: 'stress',
      location: 'cell',
      components,
    });
  });
  result.quantities.push({
    key: 'voxels',
    label: 'Voxels',
    section: SOLUTION_SECTION,
    dimension: 'none',
    value: grid.size,
    labels: AXES,
  });
  if (shown) {
    result.datasets.push({
      label: 'Voxels',
      domain: {
        type: 'grid',
        size: grid.size,
        spacing: grid.spacing.map((edge) => edge * grainSize) as Triple,
      },
      frames: [{ label: 'Macro load', fields: [...grainFields(aggregate, grainOf), ...fields] }],
    });
  }
  const materials = cell.regions.map(({ material }) => material);
  return { apparent, periodic: apparent, materials, fractions: cell.fractions, result };
}

export function voxelRoute(
  { geometry, crystals, wanted }: Recipe,
  settings: Settings,
  context: SolveContext,
): Route {
  const regions = crystals.map(({ name, material }) => ({ key: name, materialName: name, material }));
  return {
    label: 'Voxels',
    requireRoom(count) {
      const grid = gridOf(scaleOf(geometry, count).periods, settings.voxelDensity);
      requireMemory(grid, regions, wanted, context, 'Lower analysis.voxelDensity.');
    },
    solve,
  };
}
