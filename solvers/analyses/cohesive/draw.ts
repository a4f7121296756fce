// The input, with each interface as a coloured sheet. The solids draw back from it a little, so that it is seen from
// outside, and the matrix of a generated cell is left out.
import type { SolveContext } from '../../analysis.ts';
import { domainOf } from '../../fem/recovery.ts';
import { cross, dotProduct, norm } from '../../linalg/small.ts';
import { MeshBuilder, cellOfFace, faceOf, nodesOfCell, positionOf, typeOfCell } from '../../mesh/mesh.ts';
import { MATRIX } from '../../microstructure/schema.ts';
import type { GlyphRequest } from '../../preview/glyphs.ts';
import { previewMesh } from '../../preview/mesh.ts';
import { categoryField, type Result } from '../../results.ts';
import { layOut, type Layout } from './layout.ts';
import type { CohesiveModel } from './schema.ts';

/** Of the depth of the element behind a face. */
const RETREAT = 0.2;

function glyphRequests({ supports, loads }: CohesiveModel): GlyphRequest[] {
  return [
    ...supports.map(({ on }, i) => ({ label: `Support ${i + 1}`, kind: 'support' as const, on })),
    ...loads.map((load, i) => {
      const direction =
        load.type === 'pressure' ? Math.sign(load.value) : 'value' in load ? [load.value].flat(2) : undefined;
      return { label: `Load ${i + 1}`, kind: 'load' as const, on: load.on, direction };
    }),
  ];
}

function partedCoordinates({ split, interfaces }: Layout): Float64Array {
  const { mesh } = split.body;
  const shifts = new Float64Array(mesh.coordinates.length);
  const counts = new Int32Array(mesh.nodeIds.length);
  for (const face of interfaces.flatMap(({ pairs }) => pairs.flatMap((pair) => [pair.face, pair.twin]))) {
    const { type, nodes } = faceOf(mesh, face);
    const origin = positionOf(mesh, nodes[0]);
    const offset = (node: number) => positionOf(mesh, node).map((x, k) => x - origin[k]);
    const normal = cross(offset(nodes[1]), offset(nodes[type.corners - 1]));
    const heights = Array.from(nodesOfCell(mesh, cellOfFace(face)), (node) =>
      dotProduct(offset(node), normal),
    );
    const share = (RETREAT * Math.min(...heights)) / norm(normal) ** 2;
    for (const node of nodes) {
      normal.forEach((x, k) => (shifts[3 * node + k] += share * x));
      counts[node]++;
    }
  }
  return mesh.coordinates.map((x, i) => x + (shifts[i] && shifts[i] / counts[Math.floor(i / 3)]));
}

export function draw(model: CohesiveModel, context: SolveContext): Result {
  const layout = layOut(model, context);
  const { whole, body } = layout.split;
  const preview = previewMesh(whole.mesh, { regions: {}, glyphs: glyphRequests(model) });
  const builder = new MeshBuilder();
  const coordinates = partedCoordinates(layout);
  body.mesh.nodeIds.forEach((id, node) =>
    builder.addNode(id, coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]),
  );
  const names: string[] = [];
  const values: number[] = [];
  const paint = (name: string) =>
    values.push(names.includes(name) ? names.indexOf(name) : names.push(name) - 1);

  const hidden =
    model.geometry.type === 'microstructure' && layout.interfaces.length > 0 ? MATRIX : undefined;
  for (const { region, cells } of body.parts.filter((part) => part.region.key !== hidden)) {
    for (const cell of cells) {
      builder.addCell(body.mesh.cellIds[cell], typeOfCell(body.mesh, cell), nodesOfCell(body.mesh, cell));
      paint(`${region.materialName} (${region.phase ?? region.key})`);
    }
  }
  for (const { name, pairs } of layout.interfaces) {
    for (const { face, precracked } of pairs) {
      const { type, nodes } = faceOf(whole.mesh, face);
      const own = nodes.map((node) => {
        const [x, y, z] = positionOf(whole.mesh, node);
        return builder.addNode(whole.mesh.nodeIds[node], x, y, z);
      });
      builder.addCell(whole.mesh.cellIds[cellOfFace(face)], type, own);
      paint(precracked ? 'precrack' : name);
    }
  }
  const domain = domainOf({
    mesh: builder.finish(),
    parts: [{ regionIndex: 0, cells: Int32Array.from(values.keys()) }],
  });
  const frames = [{ label: 'Input', fields: [categoryField('Region', Uint16Array.from(values), names)] }];
  return {
    ...preview,
    datasets: [{ label: 'Input', domain, drawn: true, glyphs: preview.datasets[0].glyphs, frames }],
  };
}
