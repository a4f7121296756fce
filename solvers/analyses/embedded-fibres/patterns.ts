// Plies and grids: parallel lines that fill a parallelogram, cut off where they leave the solid.
import { InputError } from '../../errors.ts';
import { cross, dotProduct, norm } from '../../linalg/small.ts';
import type { Locator } from '../../mesh/locate.ts';
import { segmentsOf, type Segment } from '../../mesh/segments.ts';
import { lineCourse, type Course } from './courses.ts';
import { MOST_ELEMENTS, type FamilyOf } from './fibre-schema.ts';
import { HermiteCurve } from './hermite.ts';
import { normalsOf, plus, times, unit, type Vector } from './vectors.ts';

type Pattern = FamilyOf<'grid' | 'ply'>;

/** A ply's fibres each stand for a strip; a grid has bars on its edges if the spacing fits. */
function parallelLines(pattern: Pattern, direction: Vector, spacing: number): Course[] {
  const { origin, along, across } = pattern;
  const normal = cross(along, across);
  const sideways = unit(cross(normal, direction));
  const width = Math.abs(dotProduct(along, sideways)) + Math.abs(dotProduct(across, sideways));
  const count =
    pattern.type === 'ply'
      ? Math.max(1, Math.round(width / spacing))
      : Math.floor(width / spacing + 1e-6) + 1;
  if (count > MOST_ELEMENTS)
    throw new InputError(`${spacing} makes ${count} fibres; the limit is ${MOST_ELEMENTS}.`, ['spacing']);
  const centre = plus(plus(origin, 0.5, along), 0.5, across);
  // They measure shares of the two edges.
  const duals = [cross(across, normal), cross(normal, along)].map((dual) =>
    times(1 / norm(normal) ** 2, dual),
  );
  return Array.from({ length: count }, (_, i) => {
    const offset = times((i - (count - 1) / 2) * spacing, sideways);
    const limits = duals
      .filter((dual) => Math.abs(dotProduct(dual, direction)) > 1e-9 * norm(dual))
      .map((dual) =>
        [-0.5, 0.5].map((edge) => (edge - dotProduct(dual, offset)) / dotProduct(dual, direction)),
      );
    const from = Math.max(...limits.map((ends) => Math.min(...ends)));
    const to = Math.min(...limits.map((ends) => Math.max(...ends)));
    const middle = plus(centre, 1, offset);
    return lineCourse(plus(middle, from, direction), plus(middle, to, direction));
  });
}

export function patternCourses(pattern: Pattern): Course[] {
  const { along, across } = pattern;
  if (pattern.type === 'grid')
    return [along, across].flatMap((edge, i) => parallelLines(pattern, unit(edge), pattern.spacing[i]));
  const angle = (pattern.angle * Math.PI) / 180;
  const direction = plus(
    times(Math.cos(angle), unit(along)),
    Math.sin(angle),
    normalsOf(unit(along), across)[0],
  );
  return parallelLines(pattern, direction, pattern.spacing);
}

/** Segments that follow each other without a gap. */
export function runsOf(segments: Segment[]): Segment[][] {
  const runs: Segment[][] = [];
  segments.forEach((segment, i) => {
    if (segment.from === segments[i - 1]?.to) runs[runs.length - 1].push(segment);
    else runs.push([segment]);
  });
  return runs;
}

/** The parts of a line inside the solid, but for those no longer than `shortest`. */
export function trimmed({ pieces: [{ at, length }] }: Course, locator: Locator, shortest: number): Course[] {
  if (!(length > shortest)) return [];
  return runsOf(segmentsOf(locator, new HermiteCurve(at(0), at(1), true)))
    .map((run) => lineCourse(at(run[0].from).position, at(run[run.length - 1].to).position))
    .filter(({ pieces }) => pieces[0].length > shortest);
}
