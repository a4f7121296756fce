// Thermo-elastic homogenization of polycrystals, after Benedetti: cell after cell is solved for its unit loads, and
// the apparent tensors are averaged over the cells of each grain count.
import type { Progress, SolveContext } from '../../analysis.ts';
import { meshSurfaces } from '../../boundary/surfaces.ts';
import { ensembleOf } from '../../homogenization/ensemble.ts';
import { Workspace } from '../../parallel/workspace.ts';
import { emptyResult, type Result } from '../../results.ts';
import { buildAggregate, recipeOf } from './aggregate.ts';
import { surfaceDataset } from './boundary-fields.ts';
import { compareRoutes } from './compare.ts';
import { describeCell, describeGrains, describeLoad } from './describe.ts';
import { elementRoute } from './elements.ts';
import { LOAD_SECTION } from './route.ts';
import type { PolycrystalModel } from './schema.ts';
import { axesOf, describeStudy, untexturedEstimates, type Sample } from './study.ts';
import { FIGURES, figuresOf } from './tensors.ts';
import { PROPERTIES } from './validate.ts';
import { voxelRoute } from './voxels.ts';

/** What an ensemble gives confidence intervals for. */
const MEASURED = ['youngsModulus', 'poissonRatio', ...FIGURES.map(({ key }) => key), ...PROPERTIES];
/** The picture of the input shows the real mesh up to this many grains times the squared density. */
const MOST_DRAWN = 5000;

export function draw(model: PolycrystalModel, context: SolveContext): Result {
  const { count, seed } = model.geometry;
  const aggregate = buildAggregate(recipeOf(model, context), count, seed);
  const { route, meshDensity } = model.analysis;
  const meshed = route === 'boundaryElements' && count * meshDensity ** 2 <= MOST_DRAWN;
  const surfaces = meshSurfaces(aggregate.grains, aggregate.periods, meshed ? 1 / meshDensity : 2);
  const result = { ...emptyResult(), warnings: [...(aggregate.table?.warnings ?? [])] };
  result.datasets.push({ ...surfaceDataset(aggregate, surfaces, 'Input'), drawn: !meshed });
  describeGrains(result, aggregate);
  return result;
}

/** Of a cell with another grain count, only what went wrong is kept. */
function noteTrouble(notes: Result, { converged, checks, warnings }: Result, name: string): void {
  const failed = checks.filter(({ passed }) => !passed);
  notes.converged &&= converged;
  notes.checks.push(...failed.map((check) => ({ ...check, label: `${check.label} (${name})` })));
  notes.warnings.push(...warnings.map((text) => `With ${name}: ${text}`));
}

export function solve(model: PolycrystalModel, context: SolveContext): Result {
  const { geometry, analysis: settings } = model;
  const recipe = recipeOf(model, context);
  using workspace = new Workspace(context.threads);
  context.progress({ stage: 'Preparing the crystals', fraction: 0 });
  const [route, other] = (
    settings.route === 'voxels' ? [voxelRoute, elementRoute] : [elementRoute, voxelRoute]
  )
    .slice(0, settings.crossCheck ? 2 : 1)
    .map((make) => make(recipe, settings, context, workspace));
  const counts = [geometry.count, ...(settings.otherCounts ?? [])];
  route.requireRoom(Math.max(...counts));
  other?.requireRoom(geometry.count);
  const untextured = geometry.orientations.type === 'random' ? untexturedEstimates(recipe) : undefined;

  const results: Result[] = [];
  const samples: Sample[] = [];
  const notes: Result = { ...emptyResult(), warnings: [...(recipe.table?.warnings ?? [])] };
  function resultSoFar(): Result {
    const ensemble = { samples: results.length, measured: MEASURED };
    const mean = results.length > 1 ? ensembleOf(results, ensemble, geometry.seed) : results[0];
    const result = {
      ...mean,
      converged: mean.converged && notes.converged,
      warnings: [...mean.warnings, ...notes.warnings],
      quantities: [...mean.quantities, ...notes.quantities],
      tables: [...mean.tables, ...notes.tables],
      curves: [...mean.curves],
      checks: [...mean.checks, ...notes.checks],
    };
    describeStudy(result, samples, untextured);
    return result;
  }

  const cells = counts.flatMap((count) =>
    Array.from({ length: settings.samples }, (_, i) => ({ count, seed: geometry.seed + i })),
  );
  const totalWork = cells.reduce((sum, { count }) => sum + count, other ? geometry.count : 0);
  let workDone = 0;
  for (const [index, { count, seed }] of cells.entries()) {
    const name = `${count} grains, seed ${seed}`;
    const heading = `Cell ${index + 1} of ${cells.length}: ${name}`;
    const progress = ({ stage, fraction, point }: Progress) =>
      context.progress({
        stage: cells.length > 1 ? heading : stage,
        fraction: (workDone + count * fraction) / totalWork,
        point: cells.length > 1 ? undefined : point,
      });
    const task = { workspace, settings, context: { ...context, progress }, loaded: index === 0 };
    const aggregate = buildAggregate(recipe, count, seed);
    const cell = route.solve(aggregate, task);
    workDone += count;
    const described = describeCell(aggregate, cell, route.label.toLowerCase());
    if (index === 0) {
      // An ensemble keeps only the quantities that all its cells have.
      notes.quantities.push(...described.quantities.filter(({ section }) => section === LOAD_SECTION));
      described.quantities = described.quantities.filter(({ section }) => section !== LOAD_SECTION);
      describeLoad(notes, aggregate, cell.apparent, settings);
    }
    if (index === 0 && other) {
      const again = other.solve(aggregate, { ...task, loaded: false });
      compareRoutes(notes, aggregate, [
        [route.label, cell],
        [other.label, again],
      ]);
      workDone += count;
    }
    if (count === geometry.count) results.push(described);
    else noteTrouble(notes, described, name);
    samples.push({ count, apparent: cell.apparent, materials: cell.materials, fractions: cell.fractions });
    if (cells.length === 1) break;
    const [figure] = figuresOf(cell.apparent);
    const curve = axesOf(figure, 'Cell');
    const point = { curve, series: `${count} grains`, x: index + 1, y: figure.of(cell.apparent)! };
    context.progress({ stage: heading, fraction: workDone / totalWork, point });
    // Doubling keeps the cost of checkpoints in proportion.
    if (index < cells.length - 1 && Number.isInteger(Math.log2(index + 1))) context.checkpoint(resultSoFar());
  }
  return resultSoFar();
}
