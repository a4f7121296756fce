// The aggregate by boundary elements. Temperatures do not depend on displacements, so the system of all four
// unknowns is solved in two parts: conduction for three gradients, then elasticity for all ten loads.
import type { SolveContext } from '../../analysis.ts';
import { condense, conductingMedium, elasticMedium, type CondensedGrain } from '../../boundary/condense.ts';
import { equilibrate, type GrainState, type Iteration } from '../../boundary/interfaces.ts';
import { kernelTable, type KernelTable } from '../../boundary/kernel-table.ts';
import { centroidOf, mechanicalState, thermalState, type MechanicalLoad } from '../../boundary/loads.ts';
import { meshSurfaces, type GrainSurface } from '../../boundary/surfaces.ts';
import type { OuterFaces } from '../../boundary/unknowns.ts';
import { InputError } from '../../errors.ts';
import { KRYLOV_VECTORS } from '../../linalg/gmres.ts';
import { identity, tabulate } from '../../linalg/small.ts';
import { voigtIndex } from '../../materials/voigt.ts';
import { formatBytes } from '../../model/format.ts';
import { WORKSPACE_BYTES, type Workspace } from '../../parallel/workspace.ts';
import { emptyResult } from '../../results.ts';
import { thermalStressOf, type Aggregate, type Recipe } from './aggregate.ts';
import {
  CONVERGENCE,
  conductivityOf,
  describeElements,
  elasticMeans,
  nodalTemperatures,
} from './averages.ts';
import { describeBoundaries } from './boundary-fields.ts';
import { conductionFields, freeFields, periodicFields, type LocalFields } from './local-fields.ts';
import { gradientOf, stateOf, type Apparent, type Homogenized, type Route, type Task } from './route.ts';
import type { Settings } from './schema.ts';

/** One system, solved for its loads. */
export interface Solved extends Iteration {
  label: string;
  grains: CondensedGrain[];
  states: GrainState[];
}

/** The shares of the time at which stages begin, roughly. */
const [CONDUCTION, ELASTICITY, JOINING] = [0.05, 0.2, 0.7];

/** Beside its matrix, a grain has a few hundred columns of vectors and of the coarse level. */
function requireRoom(nodeCounts: number[], { wanted }: Recipe, { memory, threads }: SolveContext): void {
  const [components, modes] = wanted.has('stiffness') ? [3, 6] : [1, 1];
  const sizes = nodeCounts.map((count) => components * count);
  const columns = components * (2 * KRYLOV_VECTORS + 130);
  const entries = sizes.reduce((sum, size) => sum + size * (1.12 * size + columns), 0);
  const bytes = 8 * (entries + threads * Math.max(...sizes) ** 2 + (modes * sizes.length) ** 2);
  if (bytes <= Math.min(WORKSPACE_BYTES, memory)) return;
  const limit =
    bytes > WORKSPACE_BYTES
      ? `the limit is ${formatBytes(WORKSPACE_BYTES)}`
      : `${formatBytes(memory)} are free`;
  throw new InputError(
    `Boundary elements on ${sizes.length} grains need ${formatBytes(bytes)} of memory or more, and ${limit}. ` +
      'Lower this or the count, or take the route "voxels" without the cross-check.',
    ['analysis', 'meshDensity'],
  );
}

/** Condensed grains, to be joined under one set of loads after another. */
class Cell {
  readonly systems: Solved[] = [];
  readonly surfaces: GrainSurface[];
  readonly origin: number[];
  private readonly aggregate: Aggregate;
  private readonly task: Task;
  private fraction = 0;

  constructor(aggregate: Aggregate, task: Task) {
    this.aggregate = aggregate;
    this.task = task;
    this.surfaces = meshSurfaces(aggregate.grains, aggregate.periods, 1 / task.settings.meshDensity);
    this.origin = centroidOf(this.surfaces);
  }

  condense(media: Parameters<typeof condense>[2], from: number, to: number): CondensedGrain[] {
    const { workspace, context } = this.task;
    this.fraction = to;
    return condense(workspace, this.surfaces, media, (share) =>
      context.progress({ stage: 'Integrating over the grains', fraction: from + share * (to - from) }),
    );
  }

  conduct(label: string, grains: CondensedGrain[], outerFaces: OuterFaces): Solved {
    const states = grains.map((grain) => thermalState(this.task.workspace, grain, identity(3), this.origin));
    return this.join(label, grains, states, outerFaces);
  }

  deform(label: string, grains: CondensedGrain[], loads: MechanicalLoad[], outerFaces: OuterFaces): Solved {
    const states = this.aggregate.grains.map(({ material }, g) => {
      const stress = thermalStressOf(material);
      const solid = {
        stiffness: material.stiffness!,
        gamma: tabulate(3, 3, (i, j) => stress[voigtIndex(i, j)]),
      };
      return mechanicalState(this.task.workspace, grains[g], g, solid, loads, this.origin);
    });
    return this.join(label, grains, states, outerFaces);
  }

  private join(
    label: string,
    grains: CondensedGrain[],
    states: GrainState[],
    outerFaces: OuterFaces,
  ): Solved {
    const { workspace, settings, context } = this.task;
    const onIteration = (history: number[]) => {
      const point = { curve: CONVERGENCE, series: label, x: history.length - 1, y: history.at(-1)! };
      context.progress({ stage: label, fraction: this.fraction, point });
    };
    const iteration = equilibrate(workspace, grains, states, outerFaces, { ...settings, onIteration });
    const solved = { label, grains, states, ...iteration };
    this.systems.push(solved);
    return solved;
  }
}

function solve(aggregate: Aggregate, task: Task, tables: KernelTable[]): Homogenized {
  const { workspace, settings, context, loaded } = task;
  const { grains, wanted, fractions, grainSize } = aggregate;
  using _ = workspace.scope();
  context.progress({ stage: 'Meshing the grains', fraction: 0 });
  const cell = new Cell(aggregate, task);
  requireRoom(
    cell.surfaces.map(({ positions }) => positions.length),
    aggregate,
    context,
  );
  const result = emptyResult();
  const [apparent, periodic]: Apparent[] = [{}, {}];
  const local: LocalFields = {};
  const errors: number[] = [];
  const loads: MechanicalLoad[] = identity(6).map((strain) => ({ strain }));
  if (wanted.has('expansion')) loads.push({ temperature: 1 });

  if (wanted.has('conductivity')) {
    const media = grains.map(({ material }) => conductingMedium(material.conductivity!));
    const conductors = cell.condense(media, CONDUCTION, ELASTICITY);
    const tied = cell.conduct('Conduction, periodic', conductors, 'periodic');
    const prescribed = settings.thermalBoundary !== 'periodic';
    const chosen = prescribed ? cell.conduct('Conduction, prescribed', conductors, 'held') : tied;
    periodic.conductivity = conductivityOf(tied, aggregate, errors);
    apparent.conductivity = conductivityOf(chosen, aggregate, errors);
    const temperatures = nodalTemperatures(chosen, prescribed ? undefined : cell.origin);
    if (wanted.has('expansion')) loads.push(...temperatures.map((temperature) => ({ temperature })));
    const gradient = gradientOf(settings, aggregate);
    if (loaded) Object.assign(local, conductionFields(chosen, temperatures, gradient, grainSize));
  }
  if (wanted.has('stiffness')) {
    const media = grains.map(({ phase, axes }) => elasticMedium(tables[phase], axes));
    const solids = cell.condense(media, ELASTICITY, JOINING);
    const solved = cell.deform('Elasticity', solids, loads, 'periodic');
    const means = elasticMeans(result, solved, aggregate, errors);
    for (const tensors of [apparent, periodic]) Object.assign(tensors, means);
    const { surface, temperatureChange = 0, temperatureGradient } = settings.load;
    if (loaded && surface === 'free') {
      const graded = temperatureGradient && local.temperatures;
      const temperature =
        graded?.map((own) => own.map((value) => value + temperatureChange)) ?? temperatureChange;
      Object.assign(
        local,
        freeFields(cell.deform('Free cluster', solids, [{ temperature }], 'free'), grainSize),
      );
    } else if (loaded) Object.assign(local, periodicFields(solved, stateOf(settings, apparent), grainSize));
  }
  describeElements(result, cell.systems, errors);
  if (loaded) describeBoundaries(result, aggregate, cell.surfaces, local, task);
  return { apparent, periodic, materials: grains.map(({ material }) => material), fractions, result };
}

/** The crystals' kernels are tabulated here, and stay in the workspace for all cells. */
export function elementRoute(
  recipe: Recipe,
  settings: Settings,
  context: SolveContext,
  workspace: Workspace,
): Route {
  const elastic = recipe.wanted.has('stiffness') ? recipe.crystals : [];
  const tables = elastic.map(({ name, material }) => {
    const table = kernelTable(workspace, material.stiffness!);
    if (table) return table;
    throw new InputError(
      'is too anisotropic for the series of the fundamental solution. Take the route "voxels" without the cross-check.',
      ['materials', name],
    );
  });
  const fewestNodes = 50 + 9 * settings.meshDensity ** 2;
  return {
    label: 'Boundary elements',
    requireRoom: (count) => requireRoom(Array<number>(count).fill(fewestNodes), recipe, context),
    solve: (aggregate, task) => solve(aggregate, task, tables),
  };
}
