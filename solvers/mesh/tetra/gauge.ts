// One number for a tetrahedron, real or proposed: 1 if regular, 0 if flat, and FORBIDDEN if it would break an
// interface. Every change to the mesh is judged by it, so no change needs rules of its own about interfaces.
import { jacobianBound, straightJacobian } from './jacobian.ts';
import { MATRIX, SIDE } from './surface.ts';
import { EDGE_FROM, EDGE_TO, type Tetrahedra } from './tetrahedra.ts';

export const FORBIDDEN = -Infinity;

/** The penalty on shapes that cannot be curved. */
const UNWANTED = 1e-3;
/** A middle node that is further from its chord, in chord lengths, does not belong to it. */
const LARGEST_BEND = 0.3;
/** A curved element needs a straight one to fall back on. */
const FLATTEST = 1e-4;

const middle = new Float64Array(3);
const bends = new Float64Array(18);

/** Writes the offset from the middle of a loaded edge to the surface that both its ends lie on. False if there is none. */
export function findBend(mesh: Tetrahedra, e: number, out: Float64Array, at: number): boolean {
  const { vertex, xyz, patches } = mesh;
  const i = EDGE_FROM[e];
  const j = EDGE_TO[e];
  const surface = mesh.scene.surfaces[mesh.owner[i]];
  const shared = patches[vertex[i]] & patches[vertex[j]];
  const held = mesh.held(vertex[i]) & mesh.held(vertex[j]);
  const found = surface.project(mesh.between(i, j, 0.5, middle), shared, held);
  let square = 0;
  for (let k = 0; k < 3; k++) {
    out[at + k] = middle[k] - (xyz[3 * i + k] + xyz[3 * j + k]) / 2;
    square += out[at + k] ** 2;
  }
  if (found && square <= LARGEST_BEND ** 2 * mesh.squaredLength(i, j)) return true;
  out.fill(0, at, at + 3);
  return false;
}

/** Whether both ends of a loaded edge lie on one curved surface. */
export function followsSide({ vertex, owner, patches }: Tetrahedra, e: number): boolean {
  const i = EDGE_FROM[e];
  const j = EDGE_TO[e];
  return owner[i] === owner[j] && (patches[vertex[i]] & patches[vertex[j]] & SIDE) !== 0;
}

function crossesEquator(mesh: Tetrahedra): boolean {
  const { owner, scene } = mesh;
  for (let e = 0; e < 6; e++) {
    const i = EDGE_FROM[e];
    const j = EDGE_TO[e];
    if (mesh.hemisphere(i) * mesh.hemisphere(j) < 0 && scene.commonOwner(owner[i], owner[j]) !== MATRIX)
      return true;
  }
  return false;
}

/** Whether the loaded tetrahedron stays on one side of every interface, and does not cut across a rim. */
function respectsInterfaces(mesh: Tetrahedra): boolean {
  const { vertex, owner, patches, scene } = mesh;
  if (scene.equator >= 0 && crossesEquator(mesh)) return false;
  const region = mesh.region();
  for (let i = 0; i < 4; i++) {
    if (owner[i] === region) continue;
    if (patches[vertex[i]] === 0 || scene.parentOf(owner[i]) !== region) return false;
    for (let j = 0; j < i; j++)
      if (owner[j] === owner[i] && !(patches[vertex[i]] & patches[vertex[j]])) return false;
  }
  return true;
}

/** Four corners on one surface, or three on one curve, would give an angle of 180° once curved. */
function isCurvable(mesh: Tetrahedra): boolean {
  const { vertex, owner, patches } = mesh;
  let onSide = 0;
  for (let i = 0; i < 4; i++) onSide += patches[vertex[i]] & SIDE;
  if (onSide < 3) return true;
  for (let omitted = 0; omitted < 4; omitted++) {
    const [i, j, k] = [(omitted + 1) & 3, (omitted + 2) & 3, (omitted + 3) & 3];
    const shared = patches[vertex[i]] & patches[vertex[j]] & patches[vertex[k]];
    if (!(shared & SIDE) || owner[i] !== owner[j] || owner[i] !== owner[k]) continue;
    if (shared !== SIDE || mesh.held(vertex[i]) & mesh.held(vertex[j]) & mesh.held(vertex[k])) return false;
    if (onSide === 4 && owner[omitted] === owner[i]) return false;
  }
  return true;
}

export class Gauge {
  readonly mesh: Tetrahedra;
  private readonly curved: boolean;

  /** A `curved` gauge judges the element with its middle nodes on the surfaces, and is negative if that is tangled. */
  constructor(mesh: Tetrahedra, curved: boolean) {
    this.mesh = mesh;
    this.curved = curved;
  }

  /** The Jacobian over the cube of the root mean square edge, with vertex `to` in place of `from`. */
  quality(t: number, from = -1, to = -1): number {
    const { mesh } = this;
    if (!mesh.load(t, from, to)) return FORBIDDEN;
    const jacobian = straightJacobian(mesh.xyz);
    if (!(jacobian > 0) || !respectsInterfaces(mesh)) return FORBIDDEN;
    let square = 0;
    for (let e = 0; e < 6; e++) square += mesh.squaredLength(EDGE_FROM[e], EDGE_TO[e]) / 6;
    const scale = Math.SQRT2 / (square * Math.sqrt(square));
    const straight = jacobian * scale;
    if (!this.curved) return isCurvable(mesh) ? straight : UNWANTED * straight;
    if (straight < FLATTEST) return FORBIDDEN;

    let bent = false;
    let curvable = isCurvable(mesh);
    for (let e = 0; e < 6; e++) {
      if (!followsSide(mesh, e)) continue;
      if (!bent) bends.fill(0);
      bent = true;
      curvable &&= findBend(mesh, e, bends, 3 * e);
    }
    if (!curvable) return straight - 10;
    return bent ? Math.min(straight, scale * jacobianBound(mesh.xyz, bends)) : straight;
  }

  /** The least quality at a vertex. Gives up as soon as that is `floor` or less. */
  worstAt(v: number, floor = FORBIDDEN): number {
    const { firstSlot, nextSlot } = this.mesh;
    let worst = Infinity;
    for (let slot = firstSlot[v]; slot >= 0 && worst > floor; slot = nextSlot[slot])
      worst = Math.min(worst, this.quality(slot >> 2));
    return worst;
  }
}
