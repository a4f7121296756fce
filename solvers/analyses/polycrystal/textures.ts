// The axes of the grains, as the columns of a rotation each.
import { multiply, transpose, type Matrix } from '../../linalg/small.ts';
import { materialAxes } from '../../materials/orientation.ts';
import { randomAxes } from '../../microstructure/directions.ts';
import type { EulerTable } from './euler-table.ts';
import type { Geometry } from './schema.ts';

type Orientations = Geometry['orientations'];

function shuffled<T>(items: T[], random: () => number): T[] {
  return items
    .map((item) => ({ item, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

/** Axes whose third is along a direction. */
function axesAround(direction: number[]): Matrix {
  return materialAxes({ axis1: direction }).map(([first, second, third]) => [second, third, first]);
}

/** Tilts that are Gaussian in the two directions across the fibre, and any turn about it. */
function fibreAxes(
  { crystalAxis, direction, spread }: Orientations & { type: 'fibre' },
  random: () => number,
) {
  const tilt = spread * Math.sqrt(-Math.log(1 - random()));
  const turn = materialAxes({ euler: [360 * random(), tilt, 360 * random()] });
  return multiply(axesAround(direction), turn, transpose(axesAround(crystalAxis)));
}

/** With a row for each grain and no weights they go in order. Otherwise each row is taken as often as is its share. */
function rowsFor({ angles, weights }: EulerTable, count: number, random: () => number): number[][] {
  if (!weights && angles.length === count) return angles;
  const rows = shuffled(
    angles.map((euler, i) => ({ euler, weight: weights?.[i] ?? 1 })),
    random,
  );
  const step = rows.reduce((sum, { weight }) => sum + weight, 0) / count;
  const chosen: number[][] = [];
  let reached = -step * random();
  for (const { euler, weight } of rows)
    for (reached += weight; chosen.length < count && reached > step * chosen.length;) chosen.push(euler);
  return shuffled(chosen, random);
}

export function grainAxes(
  orientations: Orientations,
  table: EulerTable | undefined,
  count: number,
  random: () => number,
): Matrix[] {
  if (orientations.type === 'table')
    return rowsFor(table!, count, random).map((euler) => materialAxes({ euler }));
  return Array.from({ length: count }, () => {
    if (orientations.type === 'identical') return materialAxes({ euler: orientations.euler });
    return orientations.type === 'fibre' ? fibreAxes(orientations, random) : randomAxes(random);
  });
}
