// Cuts a curve at the faces of solid cells.
import { norm } from '../linalg/small.ts';
import { ON_FACE, type Locator } from './locate.ts';
import { nodesOfCell, positionOf } from './mesh.ts';

/** A curve for parameters from 0 to 1, at a nearly even pace and turning by no more than a right angle. */
export interface SpaceCurve {
  length: number;
  straight: boolean;
  position(parameter: number): number[];
}

export interface Segment {
  from: number;
  to: number;
  cell: number;
}

/** The next cell is looked for this far on, as a share of the size of the last one. */
const PROBE = 2e-5;
/** Of the parameter: shorter pieces are not looked at. */
const SLIVER = 1e-9;
/** A curved curve is taken as so many chords when looking for cells. */
const CHORDS = 8;

/** How far each face is from being crossed at a parameter, or nothing if the point is far outside. */
type Clearances = (parameter: number) => number[] | undefined;

const isClear = (clearances?: number[]) => clearances?.every((clearance) => clearance >= 0);

/** Where the first face is crossed between `a`, which is inside, and `b`, which is not. */
function crossing(at: Clearances, a: number, inner: number[], b: number, outer?: number[]): number {
  for (let iteration = 1; Math.abs(b - a) > 1e-14; iteration++) {
    let [face, share] = [-1, 1];
    for (let k = 0; outer && k < outer.length; k++) {
      if (outer[k] < 0 && inner[k] / (inner[k] - outer[k]) <= share)
        [face, share] = [k, inner[k] / (inner[k] - outer[k])];
    }
    // Regula falsi alone may creep up from one side.
    const x = a + (face < 0 || iteration % 4 === 0 ? 0.5 : share) * (b - a);
    const found = at(x);
    if (found && Math.abs(found[face]) < 1e-12 && found.every((clearance) => clearance > -1e-12)) return x;
    if (isClear(found)) [a, inner] = [x, found!];
    else [b, outer] = [x, found];
  }
  return a;
}

/** Follows the curve from a point in a cell towards `limit`, and returns where it leaves that cell. */
function leave({ mapping }: Locator, curve: SpaceCurve, cell: number, start: number, limit: number): number {
  mapping.load(cell);
  mapping.find(curve.position(start));
  // A curve that starts on a face may run along it, and leaves only once it is clearly beyond.
  const levels: number[] = [];
  for (let face = 0; face < mapping.faces; face++)
    levels.push(mapping.depth(face) > ON_FACE ? 0 : Math.min(0, mapping.depth(face)) - ON_FACE);
  const here = () => levels.map((level, face) => mapping.depth(face) - level);
  const at: Clearances = (parameter) => (mapping.find(curve.position(parameter)) ? here() : undefined);

  let [a, inner] = [start, here()];
  const size = mapping.size / curve.length;
  const step = curve.straight && mapping.type.order === 1 ? size / 2 : Math.min(size / 6, 1 / CHORDS);
  while (a !== limit) {
    const b = limit > a ? Math.min(limit, a + step) : Math.max(limit, a - step);
    const found = at(b);
    if (!isClear(found)) return crossing(at, a, inner, b, found);
    [a, inner] = [b, found!];
  }
  return limit;
}

/** The shares of a chord between which it lies within `slack` of the cell, by the coordinates of its ends. */
function clip({ mapping }: Locator, ends: ArrayLike<number>[], slack: number): number[] | undefined {
  let [low, high] = [0, 1];
  for (let face = 0; face < mapping.faces; face++) {
    const [p, q] = ends.map((end) => mapping.depth(face, end) + slack);
    if (p < 0 && q < 0) return undefined;
    if (p < 0) low = Math.max(low, p / (p - q));
    if (q < 0) high = Math.min(high, p / (p - q));
  }
  return low < high ? [low, high] : undefined;
}

/** Parameters between a and b at which the curve is most likely to be in a cell. */
function guesses(locator: Locator, curve: SpaceCurve, cell: number, a: number, b: number): number[] {
  const { mapping, mesh } = locator;
  const affine = (point: number[]) => {
    mapping.load(cell);
    mapping.approach(point);
    return [...mapping.local];
  };
  const distortions = Array.from(nodesOfCell(mesh, cell), (node, i) =>
    norm(affine(positionOf(mesh, node)).map((x, k) => x - mapping.type.nodes[i][k])),
  );
  const ends = [a, b].map((parameter) => affine(curve.position(parameter)));
  const bow = norm(affine(curve.position((a + b) / 2)).map((x, k) => x - (ends[0][k] + ends[1][k]) / 2));
  const near = clip(locator, ends, 2 * (Math.max(...distortions) + bow) + ON_FACE);
  if (!near) return [];
  const [p, q] = near.map((share) => a + share * (b - a));
  const exact = [p, q].flatMap((parameter) =>
    mapping.find(curve.position(parameter)) ? [[...mapping.local]] : [],
  );
  const within = exact.length === 2 && clip(locator, exact, ON_FACE);
  const shares = [...(within ? [(within[0] + within[1]) / 2] : []), 0.5, 0.3, 0.7, 0.1, 0.9];
  return shares.map((share) => p + share * (q - p));
}

/** Some point between two parameters that lies in the solid. */
function enter(locator: Locator, curve: SpaceCurve, from: number, to: number): number[] | undefined {
  const { mapping } = locator;
  const chords = Math.ceil(CHORDS * (to - from));
  for (let i = 0; i < chords; i++) {
    const [a, b] = [i, i + 1].map((end) => from + (end / chords) * (to - from));
    const [p, q] = [curve.position(a), curve.position(b)];
    const room = curve.straight ? 0 : 0.1 * (b - a) * curve.length;
    const box = [...p.map((x, k) => Math.min(x, q[k]) - room), ...p.map((x, k) => Math.max(x, q[k]) + room)];
    for (const cell of locator.near(box)) {
      // A curve that only touches the cell, or has just left it, has no length in it.
      const reach = (parameter: number, side: number) =>
        parameter + (side * PROBE * mapping.size) / curve.length;
      const holds = (parameter: number) =>
        parameter > from &&
        parameter < to &&
        mapping.find(curve.position(parameter)) &&
        mapping.margin() >= -ON_FACE;
      const inside = guesses(locator, curve, cell, a, b).find(
        (parameter) => holds(parameter) && holds(reach(parameter, 1)) && holds(reach(parameter, -1)),
      );
      if (inside !== undefined) return [inside, cell];
    }
  }
  return undefined;
}

/** The pieces of the curve inside the cells, in order. A piece on a shared face or edge is counted once. */
export function segmentsOf(locator: Locator, curve: SpaceCurve): Segment[] {
  const segments: Segment[] = [];
  for (const open = [[0, 1, PROBE]]; open.length > 0;) {
    const [low, high, probe] = open.pop()!;
    if (high - low < SLIVER) continue;
    const ahead = Math.min(low + probe, (low + high) / 2);
    const next = locator.locate(curve.position(ahead));
    const [seed, cell] = next >= 0 ? [ahead, next] : (enter(locator, curve, low, high) ?? []);
    if (cell === undefined) continue;
    const from = next >= 0 ? low : leave(locator, curve, cell, seed, low);
    const to = leave(locator, curve, cell, seed, high);
    segments.push({ from, to, cell });
    const step = PROBE * Math.min(1, locator.mapping.size / curve.length);
    open.push([low, from, step], [to, high, step]);
  }
  const merged: Segment[] = [];
  for (const segment of segments.sort((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    const joined = segment.from - (last?.to ?? 0) < SLIVER;
    if (joined) segment.from = last?.to ?? 0;
    if (1 - segment.to < SLIVER) segment.to = 1;
    if (joined && last?.cell === segment.cell) last.to = segment.to;
    else merged.push(segment);
  }
  return merged;
}
