// Loads on faces.
import type { CellType } from '../../mesh/cell-types.ts';
import { accurateMapping, type CellMapping } from '../../mesh/mapping.ts';
import { cellOfFace, faceOf } from '../../mesh/mesh.ts';
import type { Body } from '../body.ts';
import type { Dofs } from '../dofs.ts';
import { elementMatrix, type ElementGroup } from '../element.ts';
import { extentAt, type Section } from '../section.ts';

/** Faces of one type and section. */
export interface Surface {
  type: CellType;
  section: Section;
  connectivity: Int32Array;
  coordinates: Float64Array;
}

export function surfacesOf({ mesh, parts, partOf }: Body, faces: Int32Array): Surface[] {
  const described = [...faces].map((face) => ({ ...faceOf(mesh, face), part: partOf[cellOfFace(face)] }));
  return [...Map.groupBy(described, ({ type, part }) => `${type.name} ${part}`).values()].map((alike) => ({
    type: alike[0].type,
    section: parts[alike[0].part].section,
    connectivity: Int32Array.from(alike.flatMap(({ nodes }) => nodes)),
    coordinates: mesh.coordinates,
  }));
}

/** Calls `visit` at each integration point of one face, with the area that the point stands for. */
function overFace(
  surface: Surface,
  face: number,
  visit: (mapping: CellMapping, q: number, area: number) => void,
): void {
  const mapping = accurateMapping(surface.type);
  mapping.load(surface.coordinates, surface.connectivity, face * mapping.size);
  mapping.rule.weights.forEach((weight, q) =>
    visit(mapping, q, weight * (mapping.at(q) || 0) * extentAt(surface.section, mapping, q)),
  );
}

/** The integral of each node's shape function, in the order of the connectivity. */
export function nodalAreas(surface: Surface): Float64Array {
  const areas = new Float64Array(surface.connectivity.length);
  const size = surface.type.nodes.length;
  for (let face = 0; face * size < areas.length; face++) {
    overFace(surface, face, ({ values }, q, area) => {
      for (let a = 0; a < size; a++) areas[face * size + a] += area * values[q * size + a];
    });
  }
  return areas;
}

/** Component i of a x b is the sum of this times a_j b_k. */
function permutation(i: number, j: number, k: number): number {
  return ((i - j) * (j - k) * (k - i)) / 2;
}

/** Pressure into the body. If it `follows`, it acts on the deformed face. */
export function pressureGroup(
  surface: Surface,
  dofs: Dofs,
  pressure: number,
  follows: boolean,
): ElementGroup {
  const { type, section } = surface;
  const components = type.dimension + 1;
  const mapping = accurateMapping(type);
  const { size: nodes, values: N, derivatives: dN, tangents: a } = mapping;
  const matrix = elementMatrix(nodes * components);
  return {
    size: nodes * components,
    dofs: dofs.ofNodes(surface.connectivity, components),
    tangent: follows ? 'unsymmetric' : 'none',
    evaluate(face, u, force, tangent) {
      mapping.load(surface.coordinates, surface.connectivity, face * nodes);
      if (follows)
        u.forEach(
          (value, p) => (mapping.positions[3 * Math.floor(p / components) + (p % components)] += value),
        );
      matrix.values.fill(0);
      mapping.rule.weights.forEach((weight, q) => {
        mapping.at(q);
        // An edge of a plane cell is a face that runs along z.
        if (type.dimension === 1) a.set([0, 0, 1], 3);
        const normal = [a[1] * a[5] - a[2] * a[4], a[2] * a[3] - a[0] * a[5], a[0] * a[4] - a[1] * a[3]];
        const extent = extentAt(section, mapping, q);
        for (let p = 0; p < force.length; p++) {
          const i = p % components;
          const load = pressure * weight * N[q * nodes + Math.floor(p / components)];
          force[p] += load * extent * normal[i];
          for (let r = 0; follows && tangent && r < force.length; r++) {
            const [b, j] = [q * nodes + Math.floor(r / components), r % components];
            const k = (6 - i - j) % 3;
            const turning = permutation(i, j, k) * (dN[3 * b] * a[3 + k] - dN[3 * b + 1] * a[k]);
            const widening = section.kind === 'axisymmetric' && j === 0 ? 2 * Math.PI * N[b] * normal[i] : 0;
            matrix.values[p * matrix.stride + r] += load * (extent * turning + widening);
          }
        }
      });
      return follows && tangent ? matrix : undefined;
    },
  };
}

/** Heat lost through faces. `loss` gives the outward flux at a surface temperature, and its slope. */
export function exchangeGroup(
  surface: Surface,
  dofs: Dofs,
  loss: (temperature: number) => [number, number],
): ElementGroup {
  const size = surface.type.nodes.length;
  const matrix = elementMatrix(size);
  return {
    size,
    dofs: dofs.ofNodes(surface.connectivity, 1),
    tangent: 'symmetric',
    evaluate(face, u, force, tangent) {
      matrix.values.fill(0);
      overFace(surface, face, (mapping, q, area) => {
        const [flux, slope] = loss(mapping.interpolate(q, u));
        for (let a = 0; a < size; a++) {
          const share = area * mapping.values[q * size + a];
          force[a] += share * flux;
          for (let b = 0; b < size; b++)
            matrix.values[a * matrix.stride + b] += share * slope * mapping.values[q * size + b];
        }
      });
      return tangent ? matrix : undefined;
    },
  };
}
