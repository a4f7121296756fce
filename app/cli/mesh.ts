import { basename } from 'node:path';
import { InputError } from '../../solvers/errors.ts';
import { cellMeasure } from '../../solvers/mesh/mapping.ts';
import { bodyCells, boundingBox, meshDimension, typeOfCell, type Mesh } from '../../solvers/mesh/mesh.ts';
import { fittedMesh, generateMicrostructure } from '../../solvers/microstructure/index.ts';
import { hasVoxels, type CellGeometry } from '../../solvers/model/cell-geometry.ts';
import { formatNumber } from '../../solvers/model/format.ts';
import { writeOutput } from '../files.ts';
import type { FileSet } from '../formats/file-set.ts';
import { readMesh, readMeshFile, writeMeshFile } from '../formats/mesh/index.ts';
import { addFromDisk, loadModelFile } from '../model/load.ts';
import { inDocument } from '../model/validate.ts';
import { alignColumns, printable } from './summary.ts';

/** The mesh that a run of the model would use. */
function meshOfModel(path: string): Mesh {
  const { document, model, files } = loadModelFile(path);
  const geometry = model.data.geometry as CellGeometry | undefined;
  return inDocument(document, () => {
    if (geometry?.type === 'microstructure' && !hasVoxels(geometry))
      return fittedMesh(generateMicrostructure(geometry), geometry);
    if (
      geometry?.type === 'mesh' ||
      geometry?.type === 'block' ||
      geometry?.type === 'sketch' ||
      geometry?.type === 'holedPlate'
    )
      return readMesh(geometry, files, model.units);
    throw new InputError('must be a mesh, a block, a sketch, or a microstructure with an elementSize.', [
      'geometry',
    ]);
  });
}

function readFromDisk(path: string): Mesh {
  if (/\.(ya?ml|json)$/i.test(path)) return meshOfModel(path);
  const files: FileSet = new Map();
  addFromDisk(files, basename(path), path);
  return readMeshFile(basename(path), files);
}

function describeMesh(mesh: Mesh) {
  const cells = bodyCells(mesh);
  const measures = Array.from(cells, (cell) => cellMeasure(mesh, cell));
  const inverted = measures.filter((measure) => !(measure > 0)).length;
  const shared = (name: string) => mesh.groups.filter((group) => group.name === name).length > 1;
  const { low, high } = boundingBox(mesh);
  return {
    nodes: mesh.nodeIds.length,
    cells: cells.length,
    measure: measures.reduce((sum, measure) => sum + Math.abs(measure), 0),
    groups: Object.fromEntries(
      mesh.groups.map(({ name, kind, members }) => [
        kind !== 'cells' && shared(name) ? `${name} (${kind})` : name,
        members.length,
      ]),
    ),
    dimension: meshDimension(mesh),
    types: Object.fromEntries(
      [...Map.groupBy(cells, (cell) => typeOfCell(mesh, cell).name)].map(([name, alike]) => [
        name,
        alike.length,
      ]),
    ),
    boundingBox: [low, high],
    warnings: [
      ...mesh.warnings,
      ...(mesh.unread ? [mesh.unread] : []),
      ...(inverted > 0 ? [`${inverted} elements are inverted or flat.`] : []),
    ],
  };
}

export function meshInfoCommand(path: string, { json }: { json?: boolean }): void {
  const info = describeMesh(readFromDisk(path));
  if (json) return console.log(JSON.stringify(info, null, 2));
  const rows = [
    ['Nodes', String(info.nodes)],
    [
      'Cells',
      Object.entries(info.types)
        .map(([name, count]) => `${count} ${name}`)
        .join(', '),
    ],
    [['Count', 'Length', 'Area', 'Volume'][info.dimension], formatNumber(info.measure, 9)],
    [
      'Bounding box',
      info.boundingBox
        .map((corner) => `(${corner.map((value) => formatNumber(value)).join(', ')})`)
        .join(' to '),
    ],
    ...Object.entries(info.groups).map(([name, count]) => [`Group ${name}`, String(count)]),
  ];
  console.log(
    printable(
      [...alignColumns(rows, 2), ...info.warnings.map((warning) => `Warning: ${warning}`)].join('\n'),
    ),
  );
}

export function meshConvertCommand(from: string, to: string): void {
  const mesh = readFromDisk(from);
  writeOutput(to, writeMeshFile(to, mesh));
  for (const warning of [...mesh.warnings, mesh.unread ?? []].flat())
    console.error(`Warning: ${printable(warning)}`);
}
