// What is left of each shape after later ones have covered it, as directed edges about the centroid.
import { InputError, within, type Path } from '../errors.ts';
import { describePoint } from '../mesh/mesh.ts';
import { OUTSIDE, findBorders } from '../mesh/sketch/borders.ts';
import { distance, encloses, type Curve, type Point } from '../mesh/sketch/curves.ts';
import { suggest } from '../model/schema.ts';
import { outlinesOf, placesOf, type Outline } from './outlines.ts';
import { MOST_BARS, MOST_CORNERS, type BarsInput, type SectionInput } from './schema.ts';

/** A shape or a layer. */
export interface Part {
  name: string;
  material: string;
  /** Its place among the shapes of the input. */
  shape: number;
  /** y and z of the start, then of the end, of each edge. The material is on the left. */
  edges: Float64Array;
}

export interface Bar {
  material: string;
  y: number;
  z: number;
  area: number;
  /** The part that it displaces. */
  host: number;
  tendon: boolean;
  input: BarsInput;
  /** Of its group, within the section. */
  path: Path;
}

/** Parts and bars are placed about the centroid of the shapes, which is the member's axis. */
export interface SectionGeometry {
  parts: Part[];
  bars: Bar[];
  /** In the coordinates of the input, as are the outlines. */
  centroid: Point;
  /** In the order of drawing, each with its part unless it is a hole. */
  outlines: { points: Point[]; part: number }[];
  /** The diagonal of the bounding box. */
  size: number;
}

/** Along z. */
export function depthOf({ outlines }: SectionGeometry): number {
  const heights = outlines.filter(({ part }) => part >= 0).flatMap(({ points }) => points.map(([, z]) => z));
  return Math.max(...heights) - Math.min(...heights);
}

/** Integrals over an area of 1, y, z, y², z² and yz. */
export interface Moments {
  area: number;
  y: number;
  z: number;
  yy: number;
  zz: number;
  yz: number;
}

export function momentsOf(edges: ArrayLike<number>): Moments {
  const sum = { area: 0, y: 0, z: 0, yy: 0, zz: 0, yz: 0 };
  for (let i = 0; i < edges.length; i += 4) {
    const [y0, z0, y1, z1] = [edges[i], edges[i + 1], edges[i + 2], edges[i + 3]];
    const area = (y0 * z1 - y1 * z0) / 2;
    sum.area += area;
    sum.y += (area * (y0 + y1)) / 3;
    sum.z += (area * (z0 + z1)) / 3;
    sum.yy += (area * (y0 * y0 + y0 * y1 + y1 * y1)) / 6;
    sum.zz += (area * (z0 * z0 + z0 * z1 + z1 * z1)) / 6;
    sum.yz += (area * (2 * y0 * z0 + y0 * z1 + y1 * z0 + 2 * y1 * z1)) / 12;
  }
  return sum;
}

function sidesOf(points: Point[]): Curve[] {
  const sides = points.map((from, i) => ({ from, to: points[(i + 1) % points.length] }));
  return sides.filter(({ from, to }) => distance(from, to) > 0);
}

function requireMaterial(name: string, known: string[], path: Path): void {
  if (!known.includes(name))
    throw new InputError(`there is no material "${name}".${suggest(name, known)}`, path);
}

function barsOf(input: SectionInput, materials: string[], hostAt: (point: Point) => number, centroid: Point) {
  const bars: Bar[] = [];
  for (const key of ['bars', 'tendons'] as const) {
    input[key]?.forEach((group: BarsInput, i) => {
      const path = [key, i];
      const { material, diameter, prestress, prestrain } = group;
      const tendon = key === 'tendons';
      requireMaterial(material, materials, [...path, 'material']);
      if (!diameter === !group.area) throw new InputError('needs either a diameter or an area.', path);
      if (tendon && (prestress === undefined) === (prestrain === undefined))
        throw new InputError('needs either a prestress or a prestrain.', path);
      const area = group.area ?? (Math.PI * diameter! ** 2) / 4;
      for (const place of placesOf(group)) {
        const host = hostAt(place);
        if (host === OUTSIDE) throw new InputError(`${describePoint(place)} is outside the shapes.`, path);
        const [y, z] = place.map((x, k) => x - centroid[k]);
        bars.push({ material, y, z, area, host, tendon, input: group, path });
      }
      if (bars.length > MOST_BARS)
        throw new InputError(`makes more than ${MOST_BARS} bars and tendons.`, path);
    });
  }
  return bars;
}

function geometryOf(input: SectionInput, materials: string[]): SectionGeometry {
  const drawn = input.shapes.flatMap((shape, i) =>
    within(['shapes', i], () => outlinesOf(shape)).map((outline: Outline) => ({ ...outline, shape: i })),
  );
  const solids = drawn.filter(({ material }) => material !== undefined);
  for (const { material, shape, layer } of solids)
    requireMaterial(material!, materials, [
      'shapes',
      shape,
      ...(layer === undefined ? [] : ['layers', layer]),
      'material',
    ]);
  const corners = drawn.flatMap(({ points }) => points);
  if (corners.length > MOST_CORNERS)
    throw new InputError(`have ${corners.length} corners; the limit is ${MOST_CORNERS}.`, ['shapes']);
  const [low, high] = [Math.min, Math.max].map((extreme) =>
    [0, 1].map((k) => extreme(...corners.map((corner) => corner[k]))),
  );
  const size = distance(low, high);

  const outlines = drawn.map((outline) => ({ points: outline.points, part: solids.indexOf(outline) }));
  const regions = outlines.map(({ points, part }) => ({ curves: sidesOf(points), region: part }));
  const { points, borders } = findBorders(regions, size);
  const edgesOf = (part: number, origin: Point) =>
    borders
      .flatMap(({ ends, left, right }) => (left === part ? ends : right === part ? ends.toReversed() : []))
      .flatMap((end) => points[end].map((x, k) => x - origin[k]));
  const whole = momentsOf(solids.flatMap((_, part) => edgesOf(part, low)));
  if (!(whole.area > 1e-9 * size ** 2)) throw new InputError('leave no material.', ['shapes']);
  const centroid = [low[0] + whole.y / whole.area, low[1] + whole.z / whole.area];

  const parts = solids.map(({ material, shape, layer }, part) => {
    const edges = Float64Array.from(edgesOf(part, centroid));
    if (edges.length === 0) throw new InputError('has no area, or later shapes cover it.', ['shapes', shape]);
    const name = input.shapes[shape].name ?? `${input.shapes[shape].type} ${shape + 1}`;
    return {
      name: layer === undefined ? name : `${name}, layer ${layer + 1}`,
      material: material!,
      shape,
      edges,
    };
  });
  const hostAt = (point: Point) =>
    regions.findLast(({ curves }) => encloses(curves, point))?.region ?? OUTSIDE;
  const bars = barsOf(input, materials, hostAt, centroid);
  parts.forEach(({ edges, shape }, part) => {
    const displaced = bars.reduce((sum, { host, area }) => sum + (host === part ? area : 0), 0);
    if (displaced >= momentsOf(edges).area)
      throw new InputError('is smaller than the bars in it. Check their units.', ['shapes', shape]);
  });
  return { parts, bars, centroid, outlines, size };
}

/** `path` is the section's place in the model, for messages. */
export function sectionGeometry(input: SectionInput, materials: string[], path: Path): SectionGeometry {
  return within(path, () => geometryOf(input, materials));
}

/** The least and the greatest of a y + b z over some parts. */
export function extentOf(parts: Pick<Part, 'edges'>[], a: number, b: number): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const { edges } of parts) {
    for (let i = 0; i < edges.length; i += 4) {
      const value = a * edges[i] + b * edges[i + 1];
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
  }
  return [least, greatest];
}
