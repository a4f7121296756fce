// Supports as constraints, with the directions of an edge taken from the mesh.
import { atField } from '../errors.ts';
import type { Body } from '../fem/body.ts';
import type { Constraint } from '../fem/constraints.ts';
import type { Dofs } from '../fem/dofs.ts';
import { apply, dotProduct, norm, transpose } from '../linalg/small.ts';
import { shapeFunctions } from '../mesh/cell-types.ts';
import { faceOf, positionOf } from '../mesh/mesh.ts';
import type { PlateInput } from './schema.ts';

/** Directions nearer than this are those of one smooth edge. Holding both would clamp it. */
const PARALLEL = Math.cos((31 * Math.PI) / 180);
const [X, Y] = [
  [1, 0],
  [0, 1],
];
const [DISPLACEMENT, DEFLECTION, SLOPE] = [0, 2, 3];

/** Each node of some edges, with the unit tangent of each edge that it lies on. */
function edgeTangents({ mesh }: Body, faces: Int32Array): { node: number; tangent: number[] }[] {
  return [...faces].flatMap((face) => {
    const { type, nodes } = faceOf(mesh, face);
    const coordinates = transpose(nodes.map((node) => positionOf(mesh, node))).slice(0, 2);
    return nodes.map((node, a) => {
      const tangent = apply(coordinates, shapeFunctions(type, type.nodes[a], 0));
      return { node, tangent: tangent.map((x) => x / norm(tangent)) };
    });
  });
}

export function supportConstraints(body: Body, dofs: Dofs, supports: PlateInput['supports']): Constraint[] {
  /** By the first degree of freedom of a vector: the sums of the directions that are held. */
  const held = new Map<number, number[][]>();
  function hold(node: number, component: number, direction: number[]): void {
    const dof = dofs.at(node, component);
    const known = held.get(dof) ?? held.set(dof, []).get(dof)!;
    const alike = known.find((sum) => Math.abs(dotProduct(sum, direction)) > PARALLEL * norm(sum));
    if (!alike) return void known.push([...direction]);
    const sign = Math.sign(dotProduct(alike, direction));
    direction.forEach((x, k) => (alike[k] += sign * x));
  }
  supports.forEach(({ on, bending, inPlane }, i) =>
    atField(['supports', i, 'on'], () => {
      for (const node of body.selector.nodes(on).filter((own) => dofs.at(own, 0) >= 0)) {
        if (bending && bending !== 'symmetric') hold(node, DEFLECTION, X);
        if (bending === 'clamped') for (const axis of [X, Y]) hold(node, SLOPE, axis);
        if (inPlane === 'both' || inPlane === 'x') hold(node, DISPLACEMENT, X);
        if (inPlane === 'both' || inPlane === 'y') hold(node, DISPLACEMENT, Y);
      }
      if (bending !== 'simple' && bending !== 'symmetric' && inPlane !== 'normal' && inPlane !== 'tangential')
        return;
      for (const { node, tangent } of edgeTangents(body, body.selector.faces(on))) {
        const normal = [tangent[1], -tangent[0]];
        if (bending === 'simple' || bending === 'symmetric')
          hold(node, SLOPE, bending === 'simple' ? tangent : normal);
        if (inPlane === 'normal' || inPlane === 'tangential')
          hold(node, DISPLACEMENT, inPlane === 'normal' ? normal : tangent);
      }
    }),
  );
  return [...held].flatMap(([dof, directions]) =>
    directions.map((direction): Constraint => {
      const terms = direction.map((x, k): [number, number] => [dof + k, x / norm(direction)]);
      return { terms: terms.filter(([, factor]) => Math.abs(factor) > 1e-9) };
    }),
  );
}
