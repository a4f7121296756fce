// A mesh of plane shapes, as they are or swept into a solid.
import { InputError, within } from '../../errors.ts';
import { formatNumber } from '../../model/format.ts';
import type { Mesh } from '../mesh.ts';
import { OUTSIDE, findBorders, middleOf, type Border } from './borders.ts';
import {
  cornersOf,
  distance,
  distanceTo,
  nearestParameter,
  possibleMeetings,
  sidesBetween,
  type Curve,
  type Point,
} from './curves.ts';
import { MOST_TRIANGLES, triangulate } from './refine.ts';
import { rescaled } from './rescale.ts';
import type { Sketch, SketchShape } from './schema.ts';
import { MOST_CELLS, buildMesh, type Sweep } from './sweep.ts';

const EDGES_ON_A_CIRCLE = 24;
/** How fast elements grow with the distance from a finely meshed outline. */
const GROWTH = 0.25;
const MOST_CURVES = 2500;
const RECTANGLE_SIDES = ['ymin', 'xmax', 'ymax', 'xmin'];

function outlineOf(shape: SketchShape): Curve[] {
  if (shape.type === 'circle') return [{ centre: shape.centre ?? [0, 0], radius: shape.radius }];
  if (shape.type === 'rectangle') {
    const [x, y] = shape.origin ?? [0, 0];
    const [right, top] = [x + shape.size[0], y + shape.size[1]];
    return sidesBetween([
      [x, y],
      [right, y],
      [right, top],
      [x, top],
    ]);
  }
  const sides = sidesBetween(shape.points);
  const isOn = (side: Curve, point: Point) => Math.abs(nearestParameter(side, point) - 0.5) < 0.5 - 1e-9;
  sides.forEach((a, i) => {
    const crossed = sides.findIndex((b) =>
      possibleMeetings(a, b).some((point) => isOn(a, point) && isOn(b, point)),
    );
    if (crossed > i) throw new InputError(`edge ${i + 1} crosses edge ${crossed + 1}.`, ['points']);
  });
  return sides;
}

function sweepOf(
  { extrude, revolve, elementSize }: Sketch,
  points: Point[],
  size: number,
): Sweep | undefined {
  if (extrude && revolve) throw new InputError('cannot be combined with extrude.', ['revolve']);
  if (extrude) {
    const layers = extrude.layers ?? Math.ceil(extrude.length / elementSize);
    return { layers, closed: false, place: ([x, y], share) => [x, y, share * extrude.length] };
  }
  if (!revolve) return undefined;
  const radii = points.map(([x]) => x);
  if (Math.min(...radii) < 1e-6 * size)
    throw new InputError(
      'needs a section clear of the axis, at x above 0. For a solid one, use plane: axisymmetric.',
      ['revolve'],
    );
  const angle = (revolve.angle * Math.PI) / 180;
  const fewest = Math.ceil(revolve.angle / 45);
  if (revolve.layers! < fewest)
    throw new InputError(`must be at least ${fewest} for this angle.`, ['revolve', 'layers']);
  return {
    layers:
      revolve.layers ??
      Math.ceil(angle * Math.max(Math.max(...radii) / elementSize, EDGES_ON_A_CIRCLE / (2 * Math.PI))),
    closed: revolve.angle > 360 - 1e-9,
    place: ([x, y], share) => [x * Math.cos(share * angle), y, x * Math.sin(share * angle)],
  };
}

function sizeFunction({ shapes, elementSize }: Sketch, outlines: Curve[][]): (point: Point) => number {
  const sources = shapes.flatMap((shape, i) => {
    const round = shape.type === 'circle' ? (2 * Math.PI * shape.radius) / EDGES_ON_A_CIRCLE : Infinity;
    const size = Math.min(shape.elementSize ?? round, 2 * round);
    return size < elementSize ? outlines[i].map((curve) => ({ curve, size })) : [];
  });
  return (point) =>
    sources.reduce(
      (least, { curve, size }) => Math.min(least, size + GROWTH * distanceTo(curve, point)),
      elementSize,
    );
}

/** By the chords of the borders, which is near enough to refuse a size that is far too small. */
function roughArea(points: Point[], borders: Border[]): number {
  return borders.reduce((sum, { ends, left, right }) => {
    const [a, b] = ends.map((end) => points[end]);
    return sum + ((Number(left !== OUTSIDE) - Number(right !== OUTSIDE)) * (a[0] * b[1] - a[1] * b[0])) / 2;
  }, 0);
}

export function sketchMesh(given: Sketch, onProgress?: (fraction: number) => void): Mesh {
  const { sketch, unit } = rescaled(given);
  const { shapes } = sketch;
  const outlines = shapes.map((shape, i) => within(['shapes', i], () => outlineOf(shape)));
  if (outlines.flat().length > MOST_CURVES)
    throw new InputError(`have more than ${MOST_CURVES} edges.`, ['shapes']);
  const corners = outlines.flat().flatMap(cornersOf);
  const [low, high] = [Math.min, Math.max].map((extreme) =>
    [0, 1].map((k) => extreme(...corners.map((corner) => corner[k]))),
  );
  const size = distance(low, high);
  const regions = shapes.map(({ name }) => name);
  const { points, borders } = findBorders(
    shapes.map(({ name, hole }, i) => ({
      curves: outlines[i],
      region: hole ? OUTSIDE : regions.indexOf(name),
    })),
    size,
  );
  if (borders.length === 0) throw new InputError('leave no material.', ['shapes']);
  const expected = (2 * roughArea(points, borders)) / sketch.elementSize ** 2;
  if (expected > MOST_TRIANGLES)
    throw new InputError(
      `makes about ${formatNumber(expected, 2)} triangles; the limit is ${MOST_TRIANGLES}.`,
      ['elementSize'],
    );

  const sweep = sweepOf(sketch, points, size);
  const frame = [low[0] - size, high[0] + size].flatMap((x) =>
    [low[1] - size, high[1] + size].map((y) => [x, y]),
  );
  const section = triangulate(
    points,
    borders,
    frame,
    { sizeAt: sizeFunction(sketch, outlines), unit },
    (triangles) =>
      // Graded meshes have more triangles than expected, so the share only nears 1.
      onProgress?.(1 - Math.exp((-1.5 * triangles) / expected)),
  );
  const count = section.triangles.length * (sweep?.layers ?? 1);
  if (count > MOST_CELLS)
    throw new InputError(`makes ${count} elements; the limit is ${MOST_CELLS}.`, ['elementSize']);

  const ofBorder = (border: Border) =>
    shapes.flatMap(({ type, name }, i) => {
      const side = outlines[i].findIndex((curve) => distanceTo(curve, middleOf(border)) < 1e-8 * size);
      const own = { rectangle: [RECTANGLE_SIDES[side]], polygon: [`edge${side + 1}`], circle: [] }[type];
      return side < 0 ? [] : ['outline', ...own].map((part) => `${name}.${part}`);
    });
  const quadratic = sketch.order === 'quadratic';
  const cell = sweep ? (quadratic ? 'wedge15' : 'wedge6') : quadratic ? 'triangle6' : 'triangle3';
  const mesh = buildMesh(
    section,
    cell,
    { regions, ofBorder: (border) => [...new Set(ofBorder(border))] },
    sweep,
  );
  for (const name of new Set(regions.filter((_, i) => !shapes[i].hole))) {
    if (!section.triangles.some(({ region }) => regions[region] === name))
      mesh.warnings.push(`Nothing is left of "${name}", because later shapes cover it.`);
  }
  const middles = borders.map(middleOf);
  shapes.forEach(({ hole, name }, i) => {
    const bounds = (curve: Curve) => middles.some((middle) => distanceTo(curve, middle) < 1e-8 * size);
    if (hole && !outlines[i].some(bounds))
      mesh.warnings.push(`The hole "${name}" cuts nothing: it is outside the shapes, covered, or too small.`);
  });
  return { ...mesh, coordinates: mesh.coordinates.map((x) => unit * x) };
}
