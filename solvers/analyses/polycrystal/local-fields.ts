// The values on the grains' surfaces under the macro load, in the model's units.
import { rigidModes } from '../../boundary/condense.ts';
import { centroidOf, combined, meanStresses } from '../../boundary/loads.ts';
import { apply, inverse, weightedSum, zeros, type Matrix } from '../../linalg/small.ts';
import { strainFromVoigt } from '../../materials/voigt.ts';
import { minus } from '../../microstructure/laguerre.ts';
import { stressToVoigt } from './averages.ts';
import type { Solved } from './elements.ts';

/** Per grain and node, but the stresses are each grain's mean. */
export interface LocalFields {
  temperatures?: number[][];
  /** Outward. */
  fluxes?: number[][];
  displacements?: Matrix[];
  tractions?: Matrix[];
  stresses?: number[][];
}

/** A node's force over its area is a mean of the traction around it, which smooths the peaks at edges. */
function densities({ grains, states }: Solved, amounts: number[]): Matrix[] {
  return grains.map((grain, g) =>
    combined(grain, states[g].forces, amounts).map((force, node) =>
      force.map((value) => value / grain.surface.areas[node]),
    ),
  );
}

/** `unit` holds the temperatures of unit gradients, for grains of unit size. */
export function conductionFields(solved: Solved, unit: number[][][], gradient: number[], grainSize: number) {
  return {
    temperatures: unit[0].map((own, g) =>
      own.map((_, node) => grainSize * gradient.reduce((sum, value, k) => sum + value * unit[k][g][node], 0)),
    ),
    fluxes: densities(solved, gradient).map((own) => own.map(([inflow]) => -inflow)),
  };
}

/** Takes out the rigid motion that best fits the displacements less `expected`: its first `count` modes. */
function elasticFields(
  solved: Solved,
  amounts: number[],
  count: number,
  expected: Matrix,
  grainSize: number,
) {
  const { grains, states } = solved;
  const origin = centroidOf(grains.map(({ surface }) => surface));
  const found = grains.map((grain, g) => combined(grain, states[g].values, amounts));
  const modesAt = (position: number[]) =>
    rigidModes(minus(position, origin), 3).map((row) => row.slice(0, count));
  const inertia = zeros(count);
  const momentum = Array<number>(count).fill(0);
  grains.forEach(({ surface: { positions, areas } }, g) =>
    positions.forEach((position, node) => {
      const excess = minus(found[g][node], apply(expected, minus(position, origin)));
      modesAt(position).forEach((row, i) =>
        row.forEach((value, a) => {
          momentum[a] += areas[node] * value * excess[i];
          for (let b = 0; b < count; b++) inertia[a][b] += areas[node] * value * row[b];
        }),
      );
    }),
  );
  const motion = apply(inverse(inertia), momentum);
  return {
    displacements: grains.map(({ surface }, g) =>
      found[g].map((u, node) =>
        minus(u, apply(modesAt(surface.positions[node]), motion)).map((x) => x * grainSize),
      ),
    ),
    tractions: densities(solved, amounts),
    stresses: grains.map((grain, g) =>
      stressToVoigt(weightedSum(meanStresses(grain, states[g]).slice(0, amounts.length), amounts)),
    ),
  };
}

/** A periodic cell cannot bend, so the stress that a gradient causes in it is no real one, and is left out. */
export function periodicFields(
  solved: Solved,
  { strain, temperature }: { strain: number[]; temperature: number },
  grainSize: number,
): LocalFields {
  return elasticFields(solved, [...strain, temperature], 3, strainFromVoigt(strain), grainSize);
}

export function freeFields(solved: Solved, grainSize: number): LocalFields {
  return elasticFields(solved, [1], 6, zeros(3), grainSize);
}
