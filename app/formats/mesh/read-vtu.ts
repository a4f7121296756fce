import { InputError } from '../../../solvers/errors.ts';
import { CELL_TYPES, cellType, type CellType } from '../../../solvers/mesh/cell-types.ts';
import { cellMeasure } from '../../../solvers/mesh/mapping.ts';
import { MeshBuilder, typeOfCell, type Mesh } from '../../../solvers/mesh/mesh.ts';
import { mirrorCell } from '../../../solvers/mesh/orient.ts';
import { requireRoom } from '../binary.ts';
import { VtkXml, type XmlElement } from '../vtk/xml-reader.ts';
import { GROUP_PREFIX, VTK_CODES } from './vtk-types.ts';

/** An integer array with more values than this numbers the cells; it does not label them. */
const MOST_LABELS = 1000;
const PIXEL = 8;
const VOXEL = 11;

function typeWithCode(code: number, corners: number): CellType {
  const polygon = code === 7 && (corners === 3 ? 'triangle3' : corners === 4 && 'quad4');
  const name = code === PIXEL ? 'quad4' : code === VOXEL ? 'hex8' : polygon;
  const type = name ? cellType(name) : CELL_TYPES.find((candidate) => VTK_CODES[candidate.name] === code);
  if (!type)
    throw new InputError(
      `has cells of VTK type ${code}${code === 14 ? ' (pyramids)' : ''}, which are not supported.`,
    );
  return type;
}

function labelsIn(
  xml: VtkXml,
  piece: XmlElement,
  location: string,
  count: number,
): Map<string, ArrayLike<number>> {
  const arrays = piece.children(location).flatMap((data) => data.children('DataArray'));
  const labels = arrays.filter(
    ({ attributes }) => /Int/.test(attributes.type ?? '') && Number(attributes.NumberOfComponents ?? 1) === 1,
  );
  return new Map(labels.map((array) => [array.attributes.Name ?? '', xml.read(array, count)]));
}

function addGroups(
  builder: MeshBuilder,
  kind: 'nodes' | 'cells',
  labels: Map<string, ArrayLike<number>>,
): void {
  for (const [name, array] of labels) {
    const values = Array.from(array);
    if (name.startsWith(GROUP_PREFIX)) {
      const members = builder.group(name.slice(GROUP_PREFIX.length), kind);
      values.forEach((value, i) => value && members.push(i));
    } else if (kind === 'cells' && name !== 'element_id' && new Set(values).size <= MOST_LABELS) {
      values.forEach((value, i) => builder.group(`${name}=${value}`, kind).push(i));
    }
  }
}

/** Integer cell arrays become groups named "array=value". */
export function readVtu(bytes: Uint8Array): Mesh {
  const xml = new VtkXml(bytes, 'UnstructuredGrid');
  const pieces = xml.dataset.children('Piece');
  if (pieces.length !== 1)
    throw new InputError(`has ${pieces.length} pieces, whose nodes are not shared. Merge them into one.`);
  const [piece] = pieces;
  const [points, cells] = [piece.attributes.NumberOfPoints, piece.attributes.NumberOfCells].map(Number);
  // Points and cells differ from each other, so that even the best compression leaves a byte of each.
  requireRoom(bytes.length, Math.max(points, cells) / 2, `${points} points and ${cells} cells`);
  const read = (parent: string, name: string | undefined, count: number) => {
    const array = piece
      .children(parent)[0]
      ?.children('DataArray')
      .find(({ attributes }) => !name || attributes.Name === name);
    if (!array || !(count >= 0)) throw new InputError(`lacks its ${name ?? 'points'}.`);
    return xml.read(array, count);
  };
  const coordinates = read('Points', undefined, 3 * points);
  const codes = read('Cells', 'types', cells);
  const ends = read('Cells', 'offsets', cells);
  requireRoom(bytes.length, ends[cells - 1] / 50, `${ends[cells - 1]} corners of cells`);
  const connectivity = read('Cells', 'connectivity', ends[cells - 1] ?? 0);
  const [nodeLabels, cellLabels] = [
    labelsIn(xml, piece, 'PointData', points),
    labelsIn(xml, piece, 'CellData', cells),
  ];
  const idsFrom = (ids: ArrayLike<number> = []) => (new Set(Array.from(ids)).size === ids.length ? ids : []);
  const [nodeIds, cellIds] = [idsFrom(nodeLabels.get('node_id')), idsFrom(cellLabels.get('element_id'))];

  const builder = new MeshBuilder();
  for (let i = 0; i < points; i++)
    builder.addNode(nodeIds[i] ?? i + 1, coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]);
  codes.forEach((code, cell) => {
    const nodes = [...connectivity.subarray(ends[cell - 1] ?? 0, ends[cell])];
    const type = typeWithCode(code, nodes.length);
    if (
      nodes.length !== type.nodes.length ||
      !nodes.every((node) => Number.isInteger(node) && node >= 0 && node < points)
    ) {
      throw new InputError(`is damaged: cell ${cell} does not list the nodes of a ${type.name}.`);
    }
    // Pixels and voxels count along x first in every row.
    builder.addCell(
      cellIds[cell] ?? cell + 1,
      type,
      code === PIXEL || code === VOXEL ? nodes.map((_, i) => nodes[i ^ ((i >> 1) & 1)]) : nodes,
    );
  });
  addGroups(builder, 'nodes', nodeLabels);
  addGroups(builder, 'cells', cellLabels);

  const mesh = builder.finish();
  // Writers disagree on which way a wedge turns. One file's wedges all turn the same way.
  const wedges = [...mesh.cellTypes.keys()].filter((cell) => typeOfCell(mesh, cell).shape === 'wedge');
  const mirrored = Map.groupBy(wedges, (cell) => mesh.cellTypes[cell]);
  for (const alike of mirrored.values()) {
    if (alike.reduce((volume, cell) => volume + cellMeasure(mesh, cell), 0) < 0)
      for (const cell of alike) mirrorCell(mesh, cell);
  }
  return mesh;
}
