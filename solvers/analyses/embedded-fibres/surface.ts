// The reference for the line coupling: rings of points on a fibre's surface, tied to the solid. A point moves with
// its section, which turns with the axis by a small angle and is free to spin about it.
import { cross } from '../../linalg/small.ts';
import type { Locator } from '../../mesh/locate.ts';
import { nodesOfCell } from '../../mesh/mesh.ts';
import { gaussLine } from '../../mesh/quadrature.ts';
import type { BeamElement, Fibre } from './layout.ts';
import { gaussPoints, type GaussPoint } from './mortar.ts';
import { runsOf } from './patterns.ts';
import type { Coupling } from './schema.ts';
import type { Multiplier, Tie } from './ties.ts';
import type { Unknowns } from './unknowns.ts';
import { normalsOf, plus, times, unit } from './vectors.ts';

function ringOf(
  locator: Locator,
  unknowns: Unknowns,
  element: BeamElement,
  { xi, weight }: GaussPoint,
  count: number,
): Tie[] {
  const { radius } = element.fibre.family.section;
  const [centre, tangent] = [element.position(xi), unit(element.derivative(xi))];
  const [u, v] = normalsOf(tangent);
  const firsts = unknowns.centreline(element);
  const [H, slopes] = [0, 1].map((derivative) => unknowns.weights(element, xi, derivative));
  const N = new Float64Array(27);
  const ties: Tie[] = [];
  let spin: number | undefined;
  for (let i = 0; i < count; i++) {
    const angle = (2 * Math.PI * (i + 0.5)) / count;
    const outwards = plus(times(Math.cos(angle), u), Math.sin(angle), v);
    const cell = locator.locate(plus(centre, radius, outwards));
    if (cell < 0) continue;
    spin ??= unknowns.addAngle(element.fibre, centre, times(radius, tangent));
    locator.mapping.shapeFunctions(N);
    const nodes = Array.from(nodesOfCell(locator.mesh, cell), (node) => unknowns.solid.at(node, 0));
    const dofs = Int32Array.of(
      ...[...firsts, ...nodes].flatMap((first) => [first, first + 1, first + 2]),
      spin,
    );
    const around = cross(tangent, outwards);
    for (const direction of [tangent, outwards, around]) {
      const tilt = direction === tangent ? -radius / element.pace(xi) : 0;
      const weights = Float64Array.of(
        ...H.flatMap((value, a) => plus(times(value, direction), tilt * slopes[a], outwards)),
        ...nodes.flatMap((_, a) => times(-N[a], direction)),
        Number(direction === around),
      );
      ties.push({ dofs, weights, length: weight / count, direction });
    }
  }
  return ties;
}

/** Adds the spin of each ring to the unknowns. */
export function surfaceMultipliers(
  locator: Locator,
  unknowns: Unknowns,
  settings: Coupling,
  fibre: Fibre,
): Multiplier[] {
  const rule = gaussLine(settings.points);
  return fibre.elements.flatMap((element, i) =>
    runsOf(element.segments)
      .flatMap((run) => gaussPoints(element, run, rule, true))
      .map((point) => ({
        place: i + point.xi,
        length: point.weight,
        ties: ringOf(locator, unknowns, element, point, settings.pointsAround ?? 16),
      })),
  );
}
