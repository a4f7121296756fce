// From a point in space to the solid cell that holds it, and to its reference coordinates there.
import { BoxTree } from './box-tree.ts';
import { shapeCoefficients, type CellType, type Shape } from './cell-types.ts';
import { perCellType } from './mapping.ts';
import { typeOfCell, type Cells, type Mesh } from './mesh.ts';

/** A point this far outside, in reference coordinates, still counts as inside. Files round their nodes. */
export const ON_FACE = 1e-6;
/** A curved cell bulges beyond its nodes by less than this share of its size. */
const BULGE = 0.15;
const MOST_ITERATIONS = 20;

type Geometry = Cells & Pick<Mesh, 'coordinates'>;

/** Per face, a + b r + c s + d t, which is 0 on it and positive inside. */
// prettier-ignore
const FACE_PLANES: Partial<Record<Shape, number[][]>> = {
  tet: [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, -1, -1, -1]],
  wedge: [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, -1, -1, 0], [1, 0, 0, -1]],
  hex: [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, -1, 0, 0], [1, 0, -1, 0], [1, 0, 0, -1]],
};

const tablesOf = perCellType((type) => ({
  coefficients: Float64Array.from(shapeCoefficients(type).flat()),
  exponents: Uint8Array.from(type.monomials.flatMap(([r, s, t]) => [r, 3 + s, 6 + t])),
  planes: Float64Array.from(FACE_PLANES[type.shape]!.flat()),
  centre: [0, 1, 2].map((k) => type.nodes.reduce((sum, node) => sum + node[k], 0) / type.nodes.length),
}));

/** The inverse of one cell's isoparametric map. */
class InverseMapping {
  cell = -1;
  type!: CellType;
  /** The cell's largest reach from its first node along x, y or z. */
  size = 0;
  /** The reference coordinates last found, from which the next search starts. */
  readonly local = new Float64Array(3);
  private readonly mesh: Geometry;
  private tables!: ReturnType<typeof tablesOf>;
  /** The position as a polynomial, measured from the first node so that a far mesh keeps its digits. */
  private readonly polynomial = new Float64Array(81);
  private readonly origin = new Float64Array(3);
  /** The powers 0 to 2 of r, s and t, and their derivatives. */
  private readonly powers = new Float64Array(9).fill(1);
  private readonly slopes = Float64Array.of(0, 1, 0, 0, 1, 0, 0, 1, 0);
  /** The tangents along r, s and t, then the distance to the point sought. */
  private readonly work = new Float64Array(12);

  constructor(mesh: Geometry) {
    this.mesh = mesh;
  }

  get faces(): number {
    return this.tables.planes.length / 4;
  }

  /** Also goes back to the cell's centre. */
  load(cell: number): void {
    const { mesh, polynomial, origin } = this;
    this.type = typeOfCell(mesh, cell);
    this.tables = tablesOf(this.type);
    for (let k = 0; k < 3; k++) this.local[k] = this.tables.centre[k];
    if (cell === this.cell) return;
    this.cell = cell;
    const { coefficients } = this.tables;
    const [size, first] = [this.type.nodes.length, mesh.cellStart[cell]];
    polynomial.fill(0);
    this.size = 0;
    for (let k = 0; k < 3; k++) {
      origin[k] = mesh.coordinates[3 * mesh.cellNodes[first] + k];
      for (let a = 1; a < size; a++) {
        const x = mesh.coordinates[3 * mesh.cellNodes[first + a] + k] - origin[k];
        this.size = Math.max(this.size, Math.abs(x));
        for (let m = 0; m < size; m++) polynomial[3 * m + k] += coefficients[a * size + m] * x;
      }
    }
  }

  /** Sets `local`. It may fail for a point well outside the cell. */
  find(point: ArrayLike<number>): boolean {
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const change = this.approach(point);
      // What is left is of the order of its square.
      if (change < 1e-7) return true;
      if (!(change < 1e3)) break;
    }
    this.load(this.cell);
    return false;
  }

  /** One step of Newton's method, and its size. From the centre, this is the cell's affine approximation. */
  approach(point: ArrayLike<number>): number {
    const { polynomial, powers, slopes, local, work: a } = this;
    const { exponents } = this.tables;
    this.raise();
    for (let k = 0; k < 3; k++) {
      a[k] = a[3 + k] = a[6 + k] = 0;
      a[9 + k] = point[k] - this.origin[k];
    }
    for (let m = 0; m < exponents.length; m += 3) {
      const r = powers[exponents[m]];
      const s = powers[exponents[m + 1]];
      const t = powers[exponents[m + 2]];
      const alongR = slopes[exponents[m]] * s * t;
      const alongS = r * slopes[exponents[m + 1]] * t;
      const alongT = r * s * slopes[exponents[m + 2]];
      for (let k = 0; k < 3; k++) {
        const factor = polynomial[m + k];
        a[k] += factor * alongR;
        a[3 + k] += factor * alongS;
        a[6 + k] += factor * alongT;
        a[9 + k] -= factor * r * s * t;
      }
    }
    const jacobian = tripleProduct(a, 0, 3, 6);
    const dr = tripleProduct(a, 9, 3, 6) / jacobian;
    const ds = tripleProduct(a, 0, 9, 6) / jacobian;
    const dt = tripleProduct(a, 0, 3, 9) / jacobian;
    local[0] += dr;
    local[1] += ds;
    local[2] += dt;
    return Math.abs(dr) + Math.abs(ds) + Math.abs(dt);
  }

  /** How far a reference point lies inside one face. */
  depth(face: number, local: ArrayLike<number> = this.local): number {
    const { planes } = this.tables;
    const at = 4 * face;
    return planes[at] + planes[at + 1] * local[0] + planes[at + 2] * local[1] + planes[at + 3] * local[2];
  }

  /** How far `local` lies inside the nearest face. */
  margin(): number {
    let least = Infinity;
    for (let face = 0; face < this.faces; face++) least = Math.min(least, this.depth(face));
    return least;
  }

  /** Writes the shape functions at `local`. */
  shapeFunctions(values: Float64Array): void {
    const { powers } = this;
    const { coefficients, exponents } = this.tables;
    const size = this.type.nodes.length;
    this.raise();
    values.fill(0);
    for (let m = 0; m < size; m++) {
      const monomial = powers[exponents[3 * m]] * powers[exponents[3 * m + 1]] * powers[exponents[3 * m + 2]];
      for (let a = 0; a < size; a++) values[a] += coefficients[a * size + m] * monomial;
    }
  }

  private raise(): void {
    for (let k = 0; k < 3; k++) {
      const x = this.local[k];
      this.powers[3 * k + 1] = x;
      this.powers[3 * k + 2] = x * x;
      this.slopes[3 * k + 2] = 2 * x;
    }
  }
}

function tripleProduct(a: Float64Array, i: number, j: number, k: number): number {
  return (
    a[i] * (a[j + 1] * a[k + 2] - a[j + 2] * a[k + 1]) +
    a[i + 1] * (a[j + 2] * a[k] - a[j] * a[k + 2]) +
    a[i + 2] * (a[j] * a[k + 1] - a[j + 1] * a[k])
  );
}

function boxesOf(mesh: Geometry, cells: Int32Array): Float64Array {
  const boxes = new Float64Array(6 * cells.length);
  cells.forEach((cell, i) => {
    let size = 0;
    for (let k = 0; k < 3; k++) {
      let [low, high] = [Infinity, -Infinity];
      for (let at = mesh.cellStart[cell]; at < mesh.cellStart[cell + 1]; at++) {
        low = Math.min(low, mesh.coordinates[3 * mesh.cellNodes[at] + k]);
        high = Math.max(high, mesh.coordinates[3 * mesh.cellNodes[at] + k]);
      }
      boxes[6 * i + k] = low;
      boxes[6 * i + k + 3] = high;
      size = Math.max(size, high - low);
    }
    const room = size * (typeOfCell(mesh, cell).order === 1 ? ON_FACE : BULGE);
    for (let k = 0; k < 6; k++) boxes[6 * i + k] += k < 3 ? -room : room;
  });
  return boxes;
}

/** Searches the solid ones among some cells. */
export class Locator {
  readonly mesh: Geometry;
  readonly mapping: InverseMapping;
  private readonly cells: Int32Array;
  private readonly tree: BoxTree;

  constructor(mesh: Geometry, cells: Int32Array) {
    this.mesh = mesh;
    this.mapping = new InverseMapping(mesh);
    this.cells = cells.filter((cell) => typeOfCell(mesh, cell).dimension === 3);
    this.tree = new BoxTree(boxesOf(mesh, this.cells));
  }

  /** The cells that may meet a box. */
  near(box: ArrayLike<number>): number[] {
    return this.tree.meeting(box).map((i) => this.cells[i]);
  }

  /** The cell that holds the point best, or -1. Leaves `mapping` at the point. */
  locate(point: ArrayLike<number>): number {
    const { mapping } = this;
    let [best, deepest] = [-1, -ON_FACE];
    for (const cell of this.near([point[0], point[1], point[2], point[0], point[1], point[2]])) {
      mapping.load(cell);
      const margin = mapping.find(point) ? mapping.margin() : -Infinity;
      if (margin > 0) return cell;
      if (margin >= deepest) [best, deepest] = [cell, margin];
    }
    if (best < 0) return best;
    mapping.load(best);
    mapping.find(point);
    return best;
  }
}
