// A unit cell under true stresses of a fixed ratio. Its three changes of length are unknowns, and the load factor
// is the stress along the axis.
import { Reduction, type Constraint } from '../../fem/constraints.ts';
import type { Dofs } from '../../fem/dofs.ts';
import { elementMatrix, type ElementGroup } from '../../fem/element.ts';
import { AXES } from '../../materials/voigt.ts';
import { cellMeasure } from '../../mesh/mapping.ts';
import { bodyCells, boundingBox, nodesOfCell, nodesOfCells, positionOf } from '../../mesh/mesh.ts';
import { wedgesOf } from './cylinder-cell.ts';
import type { Drive } from './drive.ts';
import type { Layout } from './layout.ts';
import type { CohesiveModel } from './schema.ts';

interface Shape {
  lengths: number[];
  volume: number;
  constraints: Constraint[];
}

const equation = (...terms: Constraint['terms']): Constraint => ({
  terms: terms.filter(([, factor]) => factor !== 0),
});

function periodicShape({ split, images }: Layout, dofs: Dofs, changes: Int32Array): Shape {
  const { mesh, cells } = split.body;
  const { lengths } = boundingBox(mesh, nodesOfCells(mesh, cells));
  const ties = images.flatMap(([high, low]) =>
    lengths.map((length, k) => {
      const periods = Math.round((mesh.coordinates[3 * high + k] - mesh.coordinates[3 * low + k]) / length);
      return equation([dofs.at(high, k), 1], [dofs.at(low, k), -1], [changes[k], -periods]);
    }),
  );
  const [pinned] = nodesOfCell(mesh, cells[0]);
  const pin = lengths.map((_, k) => equation([dofs.at(pinned, k), 1]));
  return { lengths, volume: lengths[0] * lengths[1] * lengths[2], constraints: [...ties, ...pin] };
}

/** Its ends stay flat and its mantle straight, and the sides of the wedge are planes of symmetry. */
function cylinderShape({ split }: Layout, dofs: Dofs, changes: Int32Array, angle: number): Shape {
  const { mesh, cells } = split.body;
  const [R, , H] = boundingBox(mesh).lengths;
  const near = (a: number, b: number) => Math.abs(a - b) < 1e-9 * R;
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  const constraints = [equation([changes[1], 1], [changes[0], -1])];
  for (const node of nodesOfCells(mesh, cells)) {
    const [x, y, z] = positionOf(mesh, node);
    const [u, v, w] = dofs.ofNodes([node], 3);
    if (near(z, 0) || near(z, H)) constraints.push(equation([w, 1], [changes[2], -Math.round(z / H)]));
    if (near(Math.hypot(x, y), R)) {
      constraints.push(equation([u, 1], [changes[0], -x / R]), equation([v, 1], [changes[0], -y / R]));
      continue;
    }
    if (near(y, 0)) constraints.push(equation([v, 1]));
    if (near(y * cosine, x * sine)) constraints.push(equation([v, cosine], [u, -sine]));
  }
  const volume = bodyCells(mesh).reduce((sum, cell) => sum + cellMeasure(mesh, cell), 0);
  return { lengths: [R, R, H], volume, constraints };
}

/** Each stress acts on the present area of its side. */
function stressGroup(
  { lengths, volume }: Shape,
  changes: Int32Array,
  stresses: number[],
  large: boolean,
): ElementGroup {
  const matrix = elementMatrix(3);
  return {
    size: 3,
    dofs: changes,
    tangent: large ? 'unsymmetric' : 'none',
    evaluate(_element, u, force, tangent) {
      const stretches = lengths.map((length, k) => (large ? 1 + u[k] / length : 1));
      for (let i = 0; i < 3; i++) {
        const [j, k] = [(i + 1) % 3, (i + 2) % 3];
        const load = (stresses[i] * volume) / lengths[i];
        force[i] -= load * stretches[j] * stretches[k];
        matrix.values[i * matrix.stride + j] = (-load * stretches[k]) / lengths[j];
        matrix.values[i * matrix.stride + k] = (-load * stretches[j]) / lengths[k];
      }
      return large && tangent ? matrix : undefined;
    },
  };
}

export function cellDrive({ analysis, geometry }: CohesiveModel, layout: Layout, dofs: Dofs): Drive {
  const { axis: name, strain, stressRatio } = analysis.cell!;
  const large = analysis.largeDeformation;
  const axis = AXES.indexOf(name);
  const changes = dofs.ofNodes(layout.split.spareNodes, 3);
  const wedges = geometry.type === 'sphereInCylinder' ? wedgesOf(geometry) : undefined;
  const shape = wedges
    ? cylinderShape(layout, dofs, changes, (2 * Math.PI) / wedges)
    : periodicShape(layout, dofs, changes);
  const stresses = AXES.map((_, k) => (k === axis ? 1 : stressRatio));
  const fronts = layout.split.followers.flatMap(([node, leaders]) =>
    AXES.map((_, k) =>
      equation(
        [dofs.at(node, k), -leaders.length],
        ...leaders.map((leader): [number, number] => [dofs.at(leader, k), 1]),
      ),
    ),
  );
  const weights = new Float64Array(dofs.count);
  weights[changes[axis]] = 1 / shape.lengths[axis];
  return {
    reduction: new Reduction(dofs, [...fronts, ...shape.constraints]),
    copies: wedges ? 2 * wedges : 1,
    values: new Float64Array(),
    loads: [stressGroup(shape, changes, stresses, large)],
    monitor: { weights, until: large ? Math.expm1(strain) : strain },
    curve: {
      label: 'Stress over strain',
      x: { label: `${large ? 'Logarithmic strain' : 'Strain'} along ${name}`, dimension: 'none' },
      y: { label: `${large ? 'True stress' : 'Stress'} along ${name}`, dimension: 'stress' },
    },
    abscissa: (elongation) => (large ? Math.log1p(elongation) : elongation),
    ordinate: (stress) => stress,
  };
}
