import { formatQuantity, formatterFor } from '../model/format.ts';
import { largestOf, withUnit } from '../model/presentation.ts';
import type { UnitSystem } from '../model/units.ts';
import type { Curve } from '../results.ts';
import type { VoxelGrid } from '../voxel/grid.ts';

export function describeGrid({ size, spacing }: VoxelGrid, units: UnitSystem): string {
  const axes = size[2] > 1 ? 3 : 2;
  const edges = spacing.slice(0, axes).map((edge) => formatQuantity(edge, 'length', units));
  return `${size.slice(0, axes).join(' × ')} voxels of ${new Set(edges).size > 1 ? edges.join(' × ') : edges[0]}`;
}

export function describeMesh(cells: number, nodes: number): string {
  return `${cells} ${cells === 1 ? 'element' : 'elements'}, ${nodes} nodes`;
}

/** The title of a curve's axis, and the size of its unit. Axes of one dimension share a unit. */
export function axisOf(curve: Curve, name: 'x' | 'y', units: UnitSystem): { title: string; scale: number } {
  const { label, dimension } = curve[name];
  const names = curve.equalAxes ? (['x', 'y'] as const) : [name];
  const largest = largestOf(curve.series.flatMap((line) => names.flatMap((own) => line[own])));
  const { unit, scale } = formatterFor(dimension, units, largest);
  return { title: withUnit(label, unit), scale };
}
