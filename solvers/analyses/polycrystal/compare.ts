// Boundary elements and voxels as each other's cross-check.
import { dotProduct, largestEntry, subtract } from '../../linalg/small.ts';
import { addCheck, type Result } from '../../results.ts';
import { thermalStressOf, type Aggregate } from './aggregate.ts';
import type { Homogenized } from './route.ts';
import { columnOf, figuresOf, uniformEstimates } from './tensors.ts';

/** The routes may differ by this much, and by this share of the gap between the Voigt and Reuss values. */
const [ROUTE_GAP, SHARE_OF_BOUNDS] = [0.002, 0.1];

/** Each route comes with its label. Both have periodic temperatures here. */
export function compareRoutes(result: Result, aggregate: Aggregate, routes: [string, Homogenized][]): void {
  const section = 'The two routes on the first cell';
  const [[, first], [, second]] = routes;
  const figures = figuresOf(first.periodic);
  result.tables.push({
    key: 'routes',
    label: 'Means over x, y and z, with periodic temperatures',
    section,
    columns: [{ key: 'route', label: 'Route' }, ...figures.map(columnOf)],
    rows: routes.map(([label, { periodic }]) => [label, ...figures.map(({ of }) => of(periodic)!)]),
  });
  const { voigt, reuss } = uniformEstimates(first.materials, first.fractions);
  const names = { stiffness: 'stiffness', thermalStress: 'thermal stress', conductivity: 'conductivity' };
  for (const key of ['stiffness', 'thermalStress', 'conductivity'] as const) {
    if (!first.periodic[key]) continue;
    const [own, other, upper, lower] = [first.periodic, second.periodic, voigt, reuss].map((one) => [
      one[key]!.flat(),
    ]);
    // Expansions of both signs can cancel, so the size of a thermal stress is that in the grains.
    const sizes = aggregate.grains.map(({ material }) =>
      largestEntry(key === 'thermalStress' ? [thermalStressOf(material)] : own),
    );
    const size = dotProduct(sizes, aggregate.fractions) || 1;
    const limit = ROUTE_GAP + (SHARE_OF_BOUNDS * largestEntry(subtract(upper, lower))) / size;
    const label = `Boundary elements and voxels give the same ${names[key]}`;
    addCheck(result, section, label, largestEntry(subtract(own, other)) / size, limit);
  }
  result.converged &&= second.result.converged;
  result.checks.push(...second.result.checks);
  result.warnings.push(...second.result.warnings);
}
