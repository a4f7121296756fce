// Fits the lattice to the surfaces. A vertex near a surface moves onto it if its tetrahedra stay well shaped, and
// every edge that still leaves a solid is split where it does. Splitting cannot invert anything, and the faceted
// solid lies within the true one, so particles cannot merge.
import { straightJacobian } from './jacobian.ts';
import { BOTTOM, EQUATOR, MATRIX, SIDE, TOP, type Surface } from './surface.ts';
import { EDGE_FROM, EDGE_TO, type Tetrahedra } from './tetrahedra.ts';

/** How far vertices may move, in element sizes. The nearest go first. */
const SNAPS = [0.1, 0.2, 0.33];
/** The quality that snapping leaves at least. */
const SNAPPED_QUALITY = 0.25;
/** A vertex this near a surface, in element sizes, lies on it. */
const ON_SURFACE = 1e-8;
const ALL_AXES = 7;

const point = new Float64Array(3);
const origin = new Float64Array(3);

function staysWellShaped(mesh: Tetrahedra, v: number): boolean {
  for (let slot = mesh.firstSlot[v]; slot >= 0; slot = mesh.nextSlot[slot]) {
    if (!mesh.load(slot >> 2)) return false;
    let square = 0;
    for (let e = 0; e < 6; e++) square += mesh.squaredLength(EDGE_FROM[e], EDGE_TO[e]) / 6;
    if (!(Math.SQRT2 * straightJacobian(mesh.xyz) > SNAPPED_QUALITY * square * Math.sqrt(square)))
      return false;
    if (mesh.vertex.every((other) => other === v || mesh.patches[other] !== 0)) return false;
  }
  return true;
}

/** Tries to move a vertex, which is at `point`, onto a patch. */
function snap(mesh: Tetrahedra, v: number, surface: Surface, patch: number, limit: number): boolean {
  if (mesh.locked[v] === ALL_AXES || Math.abs(surface.level(patch, point)) > limit) return false;
  const [x, y, z] = point;
  if (!surface.project(point, patch, mesh.faces[v] | mesh.locked[v])) return false;
  if (Math.hypot(point[0] - x, point[1] - y, point[2] - z) > limit) return false;
  if (patch === SIDE && surface.beyondEnds(point) > -limit / 4) return false;
  mesh.read(v, origin);
  mesh.place(v, point);
  if (staysWellShaped(mesh, v)) return true;
  mesh.place(v, origin);
  return false;
}

function outerRadius({ solid: { shape, radius, length } }: Surface): number {
  return shape === 'sphere' ? radius : Math.hypot(radius, length / 2);
}

/** Makes a flat end or an equator part of the mesh, out to somewhat beyond its rim. */
function cutEnd(mesh: Tetrahedra, surface: Surface, patch: number, middle: number[]): void {
  const radius = patch === EQUATOR ? outerRadius(surface) : surface.solid.radius;
  const lock = patch === EQUATOR ? 1 << surface.equator : ALL_AXES;
  const { size } = mesh.scene;
  const near: number[] = [];
  for (let v = 0; v < mesh.vertexCount; v++) {
    let square = 0;
    for (let k = 0; k < 3; k++) {
      const offset = Math.abs(mesh.positions[3 * v + k] - middle[k]);
      square += (mesh.faces[v] & (1 << k) ? Math.min(offset, Math.abs(size[k] - middle[k])) : offset) ** 2;
    }
    if (square < (radius + 2.5 * mesh.sizes[v]) ** 2) near.push(v);
  }
  for (const share of SNAPS) {
    for (const v of near) {
      if (surface.level(SIDE, mesh.read(v, point)) > mesh.sizes[v]) continue;
      if (snap(mesh, v, surface, patch, share * mesh.sizes[v])) mesh.locked[v] |= lock;
    }
  }

  const crossings: [a: number, b: number, share: number][] = [];
  for (const t of new Set(near.flatMap((v) => mesh.around(v)))) {
    mesh.load(t);
    const levels = Array.from(mesh.vertex, (v, i) => {
      const level = surface.level(patch, mesh.xyz, 3 * i);
      return Math.abs(level) > ON_SURFACE * mesh.sizes[v] ? level : 0;
    });
    if (levels.every((level) => level > 0) || levels.every((level) => level < 0)) continue;
    const section = levels.flatMap((level, i) => (level === 0 ? [[i, i, 0]] : []));
    EDGE_FROM.forEach((i, e) => {
      const j = EDGE_TO[e];
      if (levels[i] * levels[j] < 0) section.push([i, j, levels[i] / (levels[i] - levels[j])]);
    });
    const points = section.map(([i, j, share]) => Array.from(mesh.between(i, j, share, point)));
    const reaches = (p: number[]) =>
      points.some((q) => surface.level(SIDE, p) <= Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]));
    if (!points.every(reaches)) continue;
    for (const [i, j, share] of section) {
      if (i === j) mesh.locked[mesh.vertex[i]] |= lock;
      else crossings.push([mesh.vertex[i], mesh.vertex[j], share]);
    }
  }
  for (const [a, b, share] of crossings) {
    if (mesh.around(a, b).length === 0) continue;
    mesh.loadEdge(a, b);
    const v = mesh.split(a, b, mesh.between(0, 1, share, point));
    mesh.locked[v] |= lock;
  }
}

/** Gives each vertex to the solid that holds it, among the outermost ones or among the `cores` of coatings. */
function classify(mesh: Tetrahedra, cores: boolean): void {
  const { scene } = mesh;
  const nearest = new Int32Array(mesh.vertexCount).fill(MATRIX);
  for (let v = 0; v < mesh.vertexCount; v++) {
    const tolerance = ON_SURFACE * mesh.sizes[v];
    let least = Infinity;
    for (const index of scene.near(mesh.read(v, point))) {
      const surface = scene.surfaces[index];
      if (cores ? surface.parent === MATRIX || surface.parent !== mesh.owners[v] : surface.parent !== MATRIX)
        continue;
      const distance = surface.distance(point);
      if (Math.max(distance, least) <= tolerance) throw scene.overlapError(nearest[v], index, point);
      if (distance >= least) continue;
      least = distance;
      nearest[v] = index;
    }
    if (least > tolerance) continue;
    mesh.owners[v] = nearest[v];
    mesh.patches[v] = scene.surfaces[nearest[v]].patchesAt(point, tolerance);
  }
  for (const share of SNAPS) {
    nearest.forEach((index, v) => {
      if (index === MATRIX || mesh.patches[v] !== 0) return;
      mesh.read(v, point);
      if (!snap(mesh, v, scene.surfaces[index], SIDE, share * mesh.sizes[v])) return;
      mesh.owners[v] = index;
      mesh.patches[v] = SIDE;
    });
  }
}

/** Whether the loaded edge from corner i to corner j leaves i's solid through its side. */
function leaves(mesh: Tetrahedra, i: number, j: number, cores: boolean): boolean {
  const { owner, vertex } = mesh;
  const patches = mesh.patches[vertex[i]];
  if (owner[i] === owner[j] || owner[i] === MATRIX || patches & SIDE) return false;
  const surface = mesh.scene.surfaces[owner[i]];
  if (cores === (surface.parent === MATRIX)) return false;
  return patches === 0 || surface.level(patches, mesh.xyz, 3 * j) <= ON_SURFACE * mesh.sizes[vertex[j]];
}

function splitAtSide(mesh: Tetrahedra, inside: number, outside: number): void {
  mesh.loadEdge(inside, outside);
  const { scene, xyz } = mesh;
  const owner = mesh.owner[0];
  const surface = scene.surfaces[owner];
  const tolerance = ON_SURFACE * Math.max(mesh.sizes[inside], mesh.sizes[outside]);
  const end = mesh.patches[inside];
  const onRim = end !== 0 && surface.level(end, xyz, 3) >= -tolerance;
  // Newton's method from the outer end, kept within a bracket.
  let [low, high, share] = [0, 1, 1];
  for (let iteration = 0; iteration < 60; iteration++) {
    const level = surface.level(SIDE, mesh.between(0, 1, share, point));
    if (Math.abs(level) < 1e-4 * tolerance) break;
    if (level > 0) high = share;
    else low = share;
    let slope = 0;
    for (let k = 0; k < 3; k++) slope += surface.normal[k] * (xyz[3 + k] - xyz[k]);
    share -= level / slope;
    if (!(share > low && share < high)) share = (low + high) / 2;
  }
  for (const other of scene.near(point)) {
    if (scene.commonOwner(owner, other) === MATRIX && scene.surfaces[other].distance(point) <= tolerance)
      throw scene.overlapError(owner, other, point);
  }
  const v = mesh.split(inside, outside, point);
  mesh.owners[v] = owner;
  mesh.patches[v] = onRim ? SIDE | end : SIDE;
}

function cutSides(mesh: Tetrahedra, cores: boolean): void {
  // Edges from one solid into another go first: in any other order, splitting need not end.
  for (const bridges of [true, false]) {
    for (let t = 0; t < mesh.count; t++) {
      mesh.load(t);
      for (let e = 0; e < 6; e++) {
        const i = EDGE_FROM[e];
        const j = EDGE_TO[e];
        const forwards = leaves(mesh, i, j, cores);
        const backwards = leaves(mesh, j, i, cores);
        if (!(bridges ? forwards && backwards : forwards || backwards)) continue;
        splitAtSide(mesh, mesh.vertex[forwards ? i : j], mesh.vertex[forwards ? j : i]);
        t--;
        break;
      }
    }
  }
}

/** A vertex on a surface that touches no tetrahedron of that solid is no part of the interface. */
function releaseStrays(mesh: Tetrahedra): void {
  const touches = new Uint8Array(mesh.vertexCount);
  for (let t = 0; t < mesh.count; t++) {
    mesh.load(t);
    const region = mesh.region();
    for (let i = 0; i < 4; i++) if (mesh.owner[i] === region) touches[mesh.vertex[i]] = 1;
  }
  touches.forEach((touching, v) => {
    if (touching || mesh.patches[v] === 0) return;
    mesh.owners[v] = mesh.scene.parentOf(mesh.owners[v]);
    mesh.patches[v] = 0;
  });
}

export function cutLattice(mesh: Tetrahedra): void {
  const { surfaces, size } = mesh.scene;
  // Planes go first, because a vertex that splits a flat facet still lies on its plane.
  for (const surface of surfaces.filter(({ flatEnds }) => flatEnds)) {
    const { centre, axis, radius, length } = surface.solid;
    for (const patch of [TOP, BOTTOM]) {
      const middle = centre.map((x, k) => x + ((patch === TOP ? 1 : -1) * axis[k] * length) / 2);
      if (middle.every((x, k) => x >= -radius && x <= size[k] + radius)) cutEnd(mesh, surface, patch, middle);
    }
  }
  for (const surface of surfaces.filter(({ equator, parent }) => equator >= 0 && parent === MATRIX))
    cutEnd(mesh, surface, EQUATOR, surface.solid.centre);
  for (const cores of surfaces.some(({ parent }) => parent !== MATRIX) ? [false, true] : [false]) {
    classify(mesh, cores);
    cutSides(mesh, cores);
  }
  releaseStrays(mesh);
}
