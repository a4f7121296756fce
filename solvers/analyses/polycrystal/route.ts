// What boundary elements and voxels have in common.
import type { SolveContext } from '../../analysis.ts';
import { macroState } from '../../homogenization/macro-load.ts';
import type { Matrix } from '../../linalg/small.ts';
import type { Workspace } from '../../parallel/workspace.ts';
import type { Result } from '../../results.ts';
import type { Aggregate } from './aggregate.ts';
import type { Settings } from './schema.ts';

export const LOAD_SECTION = 'Macro load of the local fields';
export const SOLUTION_SECTION = 'Solution';

/** Of one cell. The mean stress is stiffness x strain - thermalStress x temperature change. */
export interface Apparent {
  stiffness?: Matrix;
  /** In Voigt form. */
  thermalStress?: number[];
  conductivity?: Matrix;
}

export interface Homogenized {
  /** With periodic temperatures, which both routes can have. */
  periodic: Apparent;
  /** With the thermal boundary that the model asks for. */
  apparent: Apparent;
  /** Each grain's material and its share of the volume, as discretised. */
  materials: Aggregate['grains'][number]['material'][];
  fractions: number[];
  /** The route's own figures, checks and fields. */
  result: Result;
}

export interface Task {
  workspace: Workspace;
  settings: Settings;
  context: SolveContext;
  /** Whether the macro load is applied. */
  loaded: boolean;
}

export interface Route {
  label: string;
  /** Refuses a cell that is sure to be too large, before it is made. */
  requireRoom(count: number): void;
  solve(aggregate: Aggregate, task: Task): Homogenized;
}

/** Without a gradient, heat flows under one kelvin across the cell. */
export function gradientOf({ load }: Settings, { periods, grainSize }: Aggregate): number[] {
  return load.temperatureGradient ?? [1 / (periods[0] * grainSize), 0, 0];
}

export function stateOf({ load }: Settings, { stiffness, thermalStress }: Apparent) {
  return macroState(load, stiffness!, thermalStress);
}

export function noteUnconverged(result: Result, what: string): void {
  result.converged = false;
  result.warnings.push(`${what} did not converge. Raise analysis.maximumIterations or the tolerance.`);
}
