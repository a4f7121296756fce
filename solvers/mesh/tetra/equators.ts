// The planes through the particles' centres, across one axis of the box.
import { InputError } from '../../errors.ts';
import { wrapped } from '../../microstructure/microstructure.ts';
import { reach, withCoating, type ParticleCell } from '../../microstructure/particles.ts';
import { cellType } from '../cell-types.ts';
import { FACES_PER_CELL, describePoint, type Group } from '../mesh.ts';
import { MATRIX } from './surface.ts';
import type { Tetrahedra } from './tetrahedra.ts';

export const EQUATORS = 'equators';

/** An equator nearer to a face than this share of the radius would leave flat elements between them. */
const CLEARANCE = 0.15;

/** The same periodic cell, if need be moved along the axis so that its face lies between equators and tips. */
export function clearOfEquators(cell: ParticleCell, axis: number): ParticleCell {
  const { size, particles } = cell;
  const period = size[axis];
  const grazes = particles.some(
    ({ centre, radius }) => Math.min(centre[axis], period - centre[axis]) < CLEARANCE * radius,
  );
  if (!grazes) return cell;
  const levels = particles
    .flatMap((particle) =>
      [-1, 0, 1].map(
        (side) => particle.centre[axis] + side * reach(withCoating(particle), particle.axis[axis]),
      ),
    )
    .map((level) => wrapped(level, period))
    .sort((a, b) => a - b);
  const gaps = levels.map((level, i) => (levels[i + 1] ?? levels[0] + period) - level);
  // Equal gaps are common, and rounding must not choose among them.
  const widest = Math.max(...gaps);
  const chosen = gaps.findIndex((gap) => gap > widest * (1 - 1e-9));
  const face = levels[chosen] + gaps[chosen] / 2;
  const moved = particles.map((particle) => ({
    ...particle,
    centre: particle.centre.with(axis, wrapped(particle.centre[axis] - face, period)),
  }));
  return { ...cell, particles: moved };
}

/** The faces of both halves. */
export function equatorGroup(mesh: Tetrahedra, tetrahedra: Int32Array): Group {
  const members: number[] = [];
  tetrahedra.forEach((t, cell) => {
    mesh.load(t);
    if (mesh.region() === MATRIX) return;
    const sides = [0, 1, 2, 3].map((i) => mesh.hemisphere(i));
    if (sides.includes(1) && sides.includes(-1)) {
      const place = describePoint(Array.from(mesh.xyz.subarray(0, 3)));
      throw new InputError(`cannot be meshed along the equator at ${place}. Try another element size.`);
    }
    const face = cellType('tet4').faces.findIndex(({ nodes }) => nodes.every((i) => sides[i] === 0));
    if (face >= 0) members.push(FACES_PER_CELL * cell + face);
  });
  return { name: EQUATORS, kind: 'faces', members: Int32Array.from(members) };
}
