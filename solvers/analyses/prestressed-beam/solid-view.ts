// The beam as a solid with its tendons and bars inside: x along it, y up from its underside, and z across.
import { domainOf } from '../../fem/recovery.ts';
import { cellType } from '../../mesh/cell-types.ts';
import { MeshBuilder, positionOf } from '../../mesh/mesh.ts';
import { categoryField, type Field } from '../../results.ts';
import { meshSection } from '../../sections/picture.ts';
import type { Beam } from './beam.ts';
import { displacementField, displacementsAt, scalarField } from './side-view.ts';
import type { State } from './state.ts';
import type { Structure } from './structure.ts';
import { PER_NODE, elementCount } from './tendon.ts';

const SLICES = 48;

export function solidOf(beam: Beam) {
  const { geometry, layers, underside, input } = beam;
  const { mesh: face, domain: flat } = meshSection({ ...geometry, bars: [] }, geometry.size / 2);
  const builder = new MeshBuilder();
  const addNode = (x: number, y: number, z: number) =>
    builder.addNode(builder.nodeIds.length + 1, x, z - underside, -y);
  const addCell = (type: 'wedge6' | 'line2', nodes: number[]) =>
    builder.addCell(builder.cellIds.length + 1, cellType(type), nodes);
  const perSlice = face.nodeIds.length;
  for (let slice = 0; slice <= SLICES; slice++) {
    for (let node = 0; node < perSlice; node++) {
      const [y, z] = positionOf(face, node);
      addNode((slice * input.length) / SLICES, y - geometry.centroid[0], z - geometry.centroid[1]);
    }
    for (let k = 0; slice > 0 && k < flat.cellNodes.length; k += 3) {
      const triangle = [...flat.cellNodes.subarray(k, k + 3)];
      addCell(
        'wedge6',
        [slice - 1, slice].flatMap((side) => triangle.map((node) => node + side * perSlice)),
      );
    }
  }
  const concreteNodes = builder.nodeIds.length;
  const lines = layers.flatMap((layer, index) =>
    layer.bars.map(({ y, z }) => {
      const elements = elementCount(beam, layer);
      const firstCell = builder.cellIds.length;
      const firstNode = addNode(0, y, z);
      for (let i = 1; i <= elements; i++)
        addCell('line2', [firstNode + i - 1, addNode((i * input.length) / elements, y, z)]);
      return { layer, index, elements, firstNode, firstCell };
    }),
  );
  const mesh = builder.finish();
  const domain = domainOf({ mesh, parts: [{ regionIndex: 0, cells: Int32Array.from(mesh.cellIds.keys()) }] });

  /** A value for each element of steel, and `elsewhere` in the concrete. */
  function onSteel(of: (layer: number, element: number) => number, elsewhere = NaN): Float32Array {
    const values = new Float32Array(mesh.cellIds.length).fill(elsewhere);
    for (const { index, elements, firstCell } of lines)
      for (let i = 0; i < elements; i++) values[firstCell + i] = of(index, i);
    return values;
  }
  const names = [geometry.parts[0].material, ...layers.map(({ name }) => name)];
  const regions = categoryField('Region', Uint16Array.from(onSteel((layer) => layer + 1, 0)), names);
  const radii = onSteel((layer) => layers[layer].diameter / 2, 0);
  return { domain: { ...domain, radii }, concreteNodes, lines, onSteel, regions };
}

export function solidView({ beam, body, tendons }: Structure) {
  const { domain, concreteNodes, lines, onSteel } = solidOf(beam);
  const { coordinates } = domain;
  const shapes = Array.from({ length: concreteNodes }, (_, i) =>
    body.shapes.at(coordinates[3 * i], coordinates[3 * i + 1]),
  );

  function fieldsOf({ u, steel }: State): Field[] {
    const displacements = displacementsAt(shapes, u, domain.nodeIds.length);
    for (const { index, elements, firstNode } of lines)
      for (let i = 0; i <= elements; i++)
        for (const k of [0, 1])
          displacements[k][firstNode + i] = u[tendons[index].firstDof + PER_NODE * i + k];
    const between = (key: 'slips' | 'bondStresses') =>
      onSteel((layer, i) => (steel[layer][key][i] + steel[layer][key][i + 1]) / 2);
    const forces = onSteel((layer, i) => steel[layer].stresses[i] * beam.layers[layer].area);
    const stresses = onSteel((layer, i) => steel[layer].stresses[i]);
    return [
      scalarField('tendonForce', 'Force in steel', 'force', forces),
      scalarField('tendonStress', 'Stress in steel', 'stress', stresses),
      scalarField('slip', 'Slip', 'length', between('slips')),
      scalarField('bondStress', 'Bond stress', 'stress', between('bondStresses')),
      displacementField(displacements),
    ];
  }
  return { domain, fieldsOf };
}
