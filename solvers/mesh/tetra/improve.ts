// Local changes that remove what cutting leaves behind: short edges, slivers, and shapes that tangle when curved.
import { FORBIDDEN, type Gauge } from './gauge.ts';
import { smoothVertex } from './smooth.ts';
import { EDGE_FROM, EDGE_TO, type Tetrahedra } from './tetrahedra.ts';

/** Edges are collapsed below, and not made above, these multiples of the element size. */
const SHORT = 0.55;
const LONG = 1.6;
/** Removing a short edge may lower the quality to this. */
const FAIR = 0.35;
/** A change must gain this much, so that the work ends. */
const GAIN = 0.004;

const point = new Float64Array(3);

/** Whether `to` lies on every surface and face that `from` lies on. */
function mayCollapse(mesh: Tetrahedra, from: number, to: number): boolean {
  if (mesh.faces[from] & ~mesh.faces[to] || mesh.held(from) & ~mesh.held(to)) return false;
  if (mesh.patches[from] === 0) return true;
  mesh.loadEdge(from, to);
  return mesh.owner[0] === mesh.owner[1] && !(mesh.patches[from] & ~mesh.patches[to]);
}

/** Of the loaded tetrahedron: whether an edge at `v` is longer than its place allows. */
function overlong(mesh: Tetrahedra, v: number): boolean {
  const { vertex, sizes } = mesh;
  let corner = 0;
  while (vertex[corner] !== v) corner++;
  for (let i = 0; i < 4; i++)
    if (mesh.squaredLength(corner, i) > ((LONG * (sizes[v] + sizes[vertex[i]])) / 2) ** 2) return true;
  return false;
}

/** The least quality of some tetrahedra once `to` replaces `from`. Gives up at `floor`. */
function worstWith(gauge: Gauge, tetrahedra: number[], from: number, to: number, floor: number): number {
  let worst = Infinity;
  for (const t of tetrahedra) {
    if (gauge.mesh.has(t, to)) continue;
    worst = Math.min(worst, gauge.quality(t, from, to));
    // Good shapes are not worth a coarser mesh, but the removal of very poor ones is.
    if (worst <= floor || (floor > 0.02 && overlong(gauge.mesh, to))) return FORBIDDEN;
  }
  return worst;
}

function tryCollapse(gauge: Gauge, from: number, to: number, floor: number): boolean {
  const { mesh } = gauge;
  if (!mayCollapse(mesh, from, to)) return false;
  if (worstWith(gauge, mesh.around(from), from, to, floor) === FORBIDDEN) return false;
  mesh.collapse(from, to);
  return true;
}

/** Replaces the tetrahedra around an edge by a fan from one vertex of their ring. */
function tryFlip(gauge: Gauge, a: number, b: number, floor: number): boolean {
  const { mesh } = gauge;
  const shell = mesh.around(a, b);
  if (shell.length > 7) return false;
  const tried = [a, b];
  let apex = -1;
  for (const t of shell) {
    for (let i = 0; i < 4; i++) {
      const v = mesh.corners[4 * t + i];
      if (tried.includes(v)) continue;
      tried.push(v);
      const half = worstWith(gauge, shell, a, v, floor);
      const worst = half > floor ? Math.min(half, worstWith(gauge, shell, b, v, floor)) : half;
      if (worst > floor) [apex, floor] = [v, worst];
    }
  }
  if (apex < 0) return false;
  mesh.collapse(mesh.split(a, b, point), apex);
  return true;
}

/** Halves an edge, on its interface if it has one, and keeps the result if smoothing then beats `floor`. */
function trySplit(gauge: Gauge, a: number, b: number, floor: number): boolean {
  const { mesh } = gauge;
  const { scene } = mesh;
  const inside = mesh.around(a, b).map((t) => {
    mesh.load(t);
    return mesh.region() === mesh.owner[mesh.vertex.indexOf(a)];
  });
  mesh.loadEdge(a, b);
  mesh.between(0, 1, 0.5, point);
  let owner = scene.commonOwner(mesh.owner[0], mesh.owner[1]);
  let patches = 0;
  if (mesh.owner[0] === mesh.owner[1] && inside.includes(false)) {
    if (inside.includes(true)) patches = mesh.patches[a] & mesh.patches[b];
    else owner = scene.parentOf(owner);
  }
  if (patches && !scene.surfaces[owner].project(point, patches, mesh.held(a) & mesh.held(b))) return false;
  if (point.some((x, k) => x < 0 || x >= scene.size[k])) return false;
  const v = mesh.split(a, b, point);
  mesh.owners[v] = owner;
  mesh.patches[v] = patches;
  for (let step = 0; step < 6 && smoothVertex(gauge, v, GAIN); step++);
  if (gauge.worstAt(v, floor) > floor) return true;
  mesh.collapse(v, a);
  return false;
}

export function collapseShortEdges(gauge: Gauge): void {
  const { mesh } = gauge;
  const seenFrom = new Int32Array(mesh.vertexCount);
  for (const share of [SHORT / 16, SHORT / 2, SHORT]) {
    seenFrom.fill(-1);
    for (let v = 0; v < mesh.vertexCount; v++) {
      const short: [other: number, square: number][] = [];
      for (let slot = mesh.firstSlot[v]; slot >= 0; slot = mesh.nextSlot[slot]) {
        for (let i = 0; i < 4; i++) {
          const other = mesh.corners[(slot & ~3) + i];
          if (other === v || seenFrom[other] === v) continue;
          seenFrom[other] = v;
          mesh.loadEdge(v, other);
          const square = mesh.squaredLength(0, 1);
          if (square < (share * Math.min(mesh.sizes[v], mesh.sizes[other])) ** 2) short.push([other, square]);
        }
      }
      if (short.length === 0) continue;
      const worst = gauge.worstAt(v);
      const floor = Math.max(1e-13, Math.min(FAIR, share < SHORT ? worst / 2 : worst));
      short.sort((p, q) => p[1] - q[1]).some(([other]) => tryCollapse(gauge, v, other, floor));
    }
  }
}

/** Tries each kind of change on one tetrahedron. `settled` marks the vertices that smoothing has just failed on. */
function repair(gauge: Gauge, t: number, quality: number, splitBelow: number, settled: Set<number>): boolean {
  const { mesh } = gauge;
  const corners = Array.from(mesh.corners.subarray(4 * t, 4 * t + 4));
  const edges = EDGE_FROM.map((i, e) => [corners[i], corners[EDGE_TO[e]]]);
  const gain = Math.min(GAIN, Math.abs(quality));
  // Trading one tangled element for several less tangled ones would lead nowhere.
  const floor = quality < 0 ? GAIN : quality + Math.max(gain, 1e-13);
  if (edges.some(([a, b]) => tryFlip(gauge, a, b, floor))) return true;
  if (edges.some(([a, b]) => tryCollapse(gauge, a, b, floor) || tryCollapse(gauge, b, a, floor))) return true;
  let moved = false;
  for (const v of corners) {
    if (settled.has(v)) continue;
    if (smoothVertex(gauge, v, gain)) moved = true;
    else settled.add(v);
  }
  if (gauge.quality(t) >= splitBelow) return moved;
  const reached = Math.max(floor, 2 * gauge.quality(t), splitBelow);
  return edges.some(([a, b]) => trySplit(gauge, a, b, reached)) || moved;
}

/** Works on the tetrahedra below `target`, worst first. No change lowers the least quality around it. */
export function improveQuality(gauge: Gauge, target: number, splitBelow: number, passes: number): void {
  const { mesh } = gauge;
  let candidates: Iterable<number> = Array.from({ length: mesh.count }, (_, t) => t);
  for (let pass = 0; pass < passes; pass++) {
    const poor: [t: number, quality: number][] = [];
    for (const t of candidates) {
      const quality = mesh.exists(t) ? gauge.quality(t) : 1;
      if (quality < target) poor.push([t, quality]);
    }
    poor.sort((p, q) => p[1] - q[1]);
    const touched = new Set<number>();
    const settled = new Set<number>();
    for (const [t] of poor) {
      const quality = mesh.exists(t) ? gauge.quality(t) : 1;
      if (quality >= target) continue;
      const corners = mesh.corners.slice(4 * t, 4 * t + 4);
      if (repair(gauge, t, quality, splitBelow, settled)) for (const v of corners) touched.add(v);
    }
    candidates = new Set([...touched].flatMap((v) => mesh.around(v)));
  }
}
