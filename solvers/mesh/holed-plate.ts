// A structured mesh of a quarter of a plate with a round hole: rays from the hole to the two outer edges.
import { InputError } from '../errors.ts';
import { cellType } from './cell-types.ts';
import { MeshBuilder, bodyCells, faceOf, type Mesh } from './mesh.ts';
import { FaceIndex } from './skin.ts';

export interface HoledPlate {
  size: number[];
  radius: number;
  /** From the hole outwards, around it, and along z. */
  divisions: number[];
  grading?: number;
}

/** The share of a ray at each of its nodes. Its last cell is `grading` times as long as its first. */
function graded(count: number, grading: number): number[] {
  const ratio = grading ** (1 / Math.max(1, count - 1));
  const reach = (i: number) => (Math.abs(ratio - 1) < 1e-9 ? i : ratio ** i - 1);
  return Array.from({ length: count + 1 }, (_, i) => reach(i) / reach(count));
}

export function validateHoledPlate({ size, radius, divisions }: HoledPlate): void {
  if (divisions.length !== size.length)
    throw new InputError(`needs ${size.length} values, as the size has.`, ['divisions']);
  if (divisions[1] < 2) throw new InputError('needs at least 2 cells around the hole.', ['divisions']);
  if (radius >= Math.min(size[0], size[1]))
    throw new InputError(`${radius} leaves nothing between the hole and the edge.`, ['radius']);
}

/** The hole's centre is the origin. The groups xmin, xmax, ymin and so on, and hole, hold the faces. */
export function holedPlateMesh({ size, radius, divisions, grading = 1 }: HoledPlate): Mesh {
  const [width, height, depth = 0] = size;
  const [outwards, around, layers = 0] = divisions;
  const nearest = Math.min(width, height);
  const diagonal = Math.atan2(height, width);
  const corner = Math.min(around - 1, Math.max(1, Math.round((around * diagonal) / (Math.PI / 2))));
  const shares = graded(outwards, grading);
  const builder = new MeshBuilder();
  const lattice: number[][] = [];
  for (let k = 0; k <= layers; k++) {
    for (let j = 0; j <= around; j++) {
      const angle = (Math.PI * j) / (2 * around);
      const ray = [j < around ? Math.cos(angle) : 0, Math.sin(angle)];
      const outer =
        j <= corner ? [width, (height * j) / corner] : [(width * (around - j)) / (around - corner), height];
      shares.forEach((share, i) => {
        // The rings start as circles, so that no direction has finer cells at the hole than another.
        const circle = radius + share * (nearest - radius);
        const [x, y] = [0, 1].map(
          (axis) => circle * ray[axis] + share ** 2 * (outer[axis] - nearest * ray[axis]),
        );
        builder.addNode(lattice.push([i, j, k]), x, y, k && (depth * k) / layers);
      });
    }
  }
  const [row, sheet] = [outwards + 1, (outwards + 1) * (around + 1)];
  const type = cellType(layers ? 'hex8' : 'quad4');
  lattice.forEach(([i, j, k], node) => {
    if (i === outwards || j === around || (layers && k === layers)) return;
    const base = [node, node + 1, node + row + 1, node + row];
    builder.addCell(
      builder.cellIds.length + 1,
      type,
      layers ? [...base, ...base.map((n) => n + sheet)] : base,
    );
  });

  const mesh = builder.finish();
  const skin = new FaceIndex(mesh, bodyCells(mesh), lattice.length).boundary();
  const sides: Record<string, (place: number[]) => boolean> = {
    xmin: ([, j]) => j === around,
    xmax: ([i, j]) => i === outwards && j <= corner,
    ymin: ([, j]) => j === 0,
    ymax: ([i, j]) => i === outwards && j >= corner,
    ...(layers > 0 && { zmin: ([, , k]) => k === 0, zmax: ([, , k]) => k === layers }),
    hole: ([i]) => i === 0,
  };
  for (const [name, holds] of Object.entries(sides)) {
    const members = skin.filter((face) => faceOf(mesh, face).nodes.every((node) => holds(lattice[node])));
    mesh.groups.push({ name, kind: 'faces', members });
  }
  return mesh;
}
