import { CELL_TYPES } from '../../../solvers/mesh/cell-types.ts';
import type { Mesh } from '../../../solvers/mesh/mesh.ts';
import type { Field, MeshDomain, NumberArray } from '../../../solvers/results.ts';
import { VtkXmlWriter } from '../vtk/xml-writer.ts';
import { withLabelCells } from './label-cells.ts';
import { GROUP_PREFIX, VTK_CODES } from './vtk-types.ts';

type Grid = Omit<MeshDomain, 'type' | 'regionNodes' | 'copiedNodes'>;

function label(key: string, location: Field['location'], values: NumberArray): Field {
  return { key, label: key, dimension: 'none', kind: 'scalar', location, components: [values] };
}

/** Fields are at points or cells. */
function writeVtu(
  { coordinates, nodeIds, cellIds, cellTypes, cellStart, cellNodes }: Grid,
  fields: Field[],
): Uint8Array[] {
  const writer = new VtkXmlWriter();
  const connectivity = Int32Array.from(cellNodes);
  cellTypes.forEach((index, cell) => {
    // VTK measures a wedge as positive when its first triangle turns away from the second.
    const { shape, mirror } = CELL_TYPES[index];
    if (shape === 'wedge')
      connectivity.set(
        mirror.map((local) => cellNodes[cellStart[cell] + local]),
        cellStart[cell],
      );
  });
  const whole = (ids: NumberArray) =>
    ids.every((id) => Math.abs(id) < 2 ** 31) ? Int32Array.from(ids) : ids;
  return writer.finish('UnstructuredGrid', [
    '<UnstructuredGrid>',
    `<Piece NumberOfPoints="${nodeIds.length}" NumberOfCells="${cellIds.length}">`,
    ...writer.fields([
      label('node_id', 'point', whole(nodeIds)),
      label('element_id', 'cell', whole(cellIds)),
      ...fields,
    ]),
    `<Points>${writer.array('Points', coordinates, 3)}</Points>`,
    '<Cells>',
    writer.array('connectivity', connectivity),
    writer.array('offsets', cellStart.subarray(1)),
    writer.array(
      'types',
      Uint8Array.from(cellTypes, (index) => VTK_CODES[CELL_TYPES[index].name]),
    ),
    '</Cells>',
    '</Piece>',
    '</UnstructuredGrid>',
  ]);
}

export function writeMeshVtu(given: Mesh): Uint8Array[] {
  const mesh = withLabelCells(given, ['faces']);
  const flags = mesh.groups.map(({ name, kind, members }) => {
    const values = new Uint8Array((kind === 'nodes' ? mesh.nodeIds : mesh.cellIds).length);
    for (const member of members) values[member] = 1;
    return label(GROUP_PREFIX + name, kind === 'nodes' ? 'point' : 'cell', values);
  });
  return writeVtu(mesh, flags);
}

function cellMeans({ cellStart, regionNodes }: MeshDomain, values: NumberArray): Float32Array {
  return new Float32Array(cellStart.length - 1).map((_, cell) => {
    let sum = 0;
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) sum += values[regionNodes[k]];
    return sum / (cellStart[cell + 1] - cellStart[cell]);
  });
}

/**
 * The files of a result, by name. fields.vtu has the mesh's own nodes. Where regions meet, a stress has two values
 * at a node, so it is a cell mean there, and fields-by-region.vtu holds it on separated nodes.
 */
export function writeResultVtu(domain: MeshDomain, fields: Field[]): Record<string, Uint8Array[]> {
  const { nodeIds, copiedNodes } = domain;
  const atPoints = (field: Field): Field =>
    field.location === 'regionPoint' ? { ...field, location: 'point' } : field;
  if (copiedNodes.length === 0) return { 'fields.vtu': writeVtu(domain, fields.map(atPoints)) };
  const averaged = fields.map((field): Field =>
    field.location === 'regionPoint'
      ? {
          ...field,
          location: 'cell',
          components: field.components.map((values) => cellMeans(domain, values)),
        }
      : field,
  );
  const extended = (values: NumberArray, width = 1) =>
    new Float64Array(values.length + width * copiedNodes.length).map((_, i) =>
      i < values.length
        ? values[i]
        : values[width * copiedNodes[Math.floor(i / width) - nodeIds.length] + (i % width)],
    );
  const separated = {
    ...domain,
    cellNodes: domain.regionNodes,
    nodeIds: extended(nodeIds),
    coordinates: extended(domain.coordinates, 3),
  };
  const nodal = fields.map((field) =>
    field.location === 'point'
      ? { ...field, components: field.components.map((values) => extended(values)) }
      : atPoints(field),
  );
  return { 'fields.vtu': writeVtu(domain, averaged), 'fields-by-region.vtu': writeVtu(separated, nodal) };
}
