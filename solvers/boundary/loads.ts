// The states of grains under macro loads, and the means and fields that follow from them.
import { addProduct, newBlock, product, type Block } from '../linalg/blocks.ts';
import { apply, tabulate, type Matrix } from '../linalg/small.ts';
import { strainFromVoigt } from '../materials/voigt.ts';
import { meanPoint, minus, triangleArea } from '../microstructure/laguerre.ts';
import type { Workspace } from '../parallel/workspace.ts';
import { balance, type CondensedGrain } from './condense.ts';
import type { GrainState } from './interfaces.ts';
import { particularSolutions, type ParticularSolution, type ThermoelasticSolid } from './reciprocity.ts';
import type { GrainSurface } from './surfaces.ts';

export interface MechanicalLoad {
  /** The macro strain, in Voigt form. */
  strain?: number[];
  /** A uniform change, or one for each node of each grain. */
  temperature?: number | number[][];
}

export function centroidOf(surfaces: GrainSurface[]): number[] {
  return meanPoint(
    surfaces.map(({ centroid }) => centroid),
    surfaces.map(({ volume }) => volume),
  );
}

function setColumn({ values, columns }: Block, column: number, nodal: number[][]): void {
  nodal.forEach((vector, node) => {
    for (let i = 0; i < vector.length; i++) values[(node * vector.length + i) * columns + column] = vector[i];
  });
}

/** Per node, the components of a sum of columns. */
export function combined({ surface, components }: CondensedGrain, block: Block, amounts: number[]): Matrix {
  return tabulate(surface.positions.length, components, (node, i) => {
    const row = (components * node + i) * block.columns;
    let sum = 0;
    for (let load = 0; load < amounts.length; load++) sum += amounts[load] * block.values[row + load];
    return sum;
  });
}

/** The temperature is zero at the origin. Anywhere but at the centroid, that would heat the aggregate as well. */
export function thermalState(
  workspace: Workspace,
  { surface, matrix }: CondensedGrain,
  gradients: number[][],
  origin: number[],
): GrainState {
  const values = newBlock(workspace, matrix.rows, gradients.length);
  surface.positions.forEach((position, node) =>
    values.values.set(apply(gradients, minus(position, origin)), node * values.columns),
  );
  return { values, forces: product(workspace, matrix, values) };
}

/** Integrates tractions that are linear on each triangle to nodal forces. */
function addTractions({ positions, triangles }: GrainSurface, tractions: Block, forces: Block): void {
  const length = 3 * forces.columns;
  for (const nodes of triangles) {
    const weight = triangleArea(nodes.map((node) => positions[node])) / 12;
    for (const a of nodes)
      for (const b of nodes)
        for (let k = 0; k < length; k++)
          forces.values[a * length + k] += (a === b ? 2 : 1) * weight * tractions.values[b * length + k];
  }
}

/** Adds the forces that hold a grain's surface in place under temperatures, given with the column of each. */
export function addThermalForces(
  workspace: Workspace,
  grain: CondensedGrain,
  solutions: Map<number, ParticularSolution>,
  forces: Block,
): void {
  using _ = workspace.scope();
  const [displacements, tractions] = [0, 1].map(() => newBlock(workspace, forces.rows, forces.columns));
  for (const [column, solution] of solutions) {
    setColumn(displacements, column, solution.displacements);
    setColumn(tractions, column, solution.tractions);
  }
  addProduct(workspace, forces, grain.matrix, displacements, -1);
  addTractions(grain.surface, tractions, forces);
  balance(workspace, grain, forces);
}

export function mechanicalState(
  workspace: Workspace,
  grain: CondensedGrain,
  index: number,
  solid: ThermoelasticSolid,
  loads: MechanicalLoad[],
  origin: number[],
): GrainState {
  const { surface, matrix } = grain;
  const values = newBlock(workspace, matrix.rows, loads.length);
  const solutions = new Map<number, ParticularSolution>();
  const varying = new Map<number, number[]>();
  loads.forEach(({ strain, temperature }, column) => {
    const tensor = strain && strainFromVoigt(strain);
    if (tensor)
      setColumn(
        values,
        column,
        surface.positions.map((x) => apply(tensor, minus(x, origin))),
      );
    if (Array.isArray(temperature)) varying.set(column, temperature[index]);
    else if (temperature) {
      const tractions = surface.normals.map((n) =>
        apply(solid.gamma, n).map((value) => -temperature * value),
      );
      solutions.set(column, { displacements: [], tractions });
    }
  });
  if (varying.size > 0) {
    const found = particularSolutions(workspace, surface, solid, [...varying.values()]);
    [...varying.keys()].forEach((column, k) => solutions.set(column, found[k]));
  }
  const forces = product(workspace, matrix, values);
  if (solutions.size > 0) addThermalForces(workspace, grain, solutions, forces);
  return { values, forces };
}

function surfaceMean({ surface, components }: CondensedGrain, block: Block, factors: number[][]): Matrix[] {
  return Array.from({ length: block.columns }, (_, load) =>
    tabulate(components, 3, (i, j) => {
      let sum = 0;
      for (let node = 0; node < factors.length; node++)
        sum += block.values[(components * node + i) * block.columns + load] * factors[node][j];
      return sum / surface.volume;
    }),
  );
}

/** Per load: a grain's mean stress, or the negative of its mean heat flux, as the integral of t x over its surface. */
export function meanStresses(grain: CondensedGrain, { forces }: GrainState): Matrix[] {
  const { positions, centroid } = grain.surface;
  return surfaceMean(
    grain,
    forces,
    positions.map((position) => minus(position, centroid)),
  );
}

/** Per load: a grain's mean gradient of displacement or temperature, as the integral of u n. */
export function meanGradients(grain: CondensedGrain, { values }: GrainState): Matrix[] {
  const { normals, areas } = grain.surface;
  return surfaceMean(
    grain,
    values,
    normals.map((normal, node) => normal.map((n) => n * areas[node])),
  );
}
