// The grains' surfaces as a picture, with the tractions and heat flux on them.
import type { GrainSurface } from '../../boundary/surfaces.ts';
import { domainOf } from '../../fem/recovery.ts';
import { dotProduct, norm } from '../../linalg/small.ts';
import { AXES, VOIGT_LABELS } from '../../materials/voigt.ts';
import { cellType } from '../../mesh/cell-types.ts';
import { MeshBuilder } from '../../mesh/mesh.ts';
import type { Dataset, Field, Result } from '../../results.ts';
import type { Aggregate } from './aggregate.ts';
import { grainFields } from './grain-fields.ts';
import type { LocalFields } from './local-fields.ts';
import { LOAD_SECTION, type Task } from './route.ts';

/** Grains are drawn this much of their size, so that both sides of a boundary can be seen. */
export const SHRINKING = 0.97;
const TAIL = 0.01;
/**
 * Over the element size. At a node that is collocated nearer to an edge, as on a sliver, the error of the
 * displacements next to it swamps the traction. The force stays small, so the means do not suffer.
 */
const RESOLVED = 0.02;

export function surfaceDataset(aggregate: Aggregate, surfaces: GrainSurface[], label: string): Dataset {
  const builder = new MeshBuilder();
  const triangle = cellType('triangle3');
  for (const { positions, triangles, centroid } of surfaces) {
    const first = builder.nodeIds.length;
    positions.forEach((position, node) => {
      const [x, y, z] = position.map(
        (own, k) => aggregate.grainSize * (centroid[k] + SHRINKING * (own - centroid[k])),
      );
      builder.addNode(first + node + 1, x, y, z);
    });
    for (const nodes of triangles)
      builder.addCell(
        builder.cellIds.length + 1,
        triangle,
        nodes.map((node) => first + node),
      );
  }
  const mesh = builder.finish();
  const domain = domainOf({ mesh, parts: [{ regionIndex: 0, cells: Int32Array.from(mesh.cellIds.keys()) }] });
  const grainOf = Uint16Array.from(surfaces.flatMap(({ triangles }, g) => triangles.map(() => g)));
  return { label: 'Grain boundaries', domain, frames: [{ label, fields: grainFields(aggregate, grainOf) }] };
}

function splitTractions(surfaces: GrainSurface[], tractions: number[][][]) {
  const normals = surfaces.flatMap((surface) => surface.normals);
  const all = tractions.flat();
  const normal = all.map((traction, node) => dotProduct(traction, normals[node]));
  const shear = all.map((traction, node) =>
    norm(traction.map((t, k) => t - normal[node] * normals[node][k])),
  );
  return { normal, shear };
}

/** By area: the values that a small share of the boundaries lies below and above, and the root mean square. */
function statisticsOf(values: number[], areas: number[]): number[] {
  const total = areas.reduce((sum, area) => sum + area);
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const tails = [order, order.toReversed()].map((nodes) => {
    let passed = 0;
    return values[nodes.find((node) => (passed += areas[node]) > TAIL * total)!];
  });
  return [
    ...tails,
    Math.sqrt(values.reduce((sum, value, node) => sum + areas[node] * value * value, 0) / total),
  ];
}

export function describeBoundaries(
  result: Result,
  aggregate: Aggregate,
  surfaces: GrainSurface[],
  { tractions, displacements, stresses, fluxes, temperatures }: LocalFields,
  { settings: { load, meshDensity }, context }: Task,
): void {
  const resolved = surfaces.flatMap(({ clearances }) =>
    clearances.map((gap) => gap * meshDensity >= RESOLVED),
  );
  const bonded = surfaces.flatMap(({ faces }) =>
    faces.flatMap(({ outer, nodeCount }) =>
      Array<boolean>(nodeCount).fill(!outer || load.surface !== 'free'),
    ),
  );
  const areas = surfaces
    .flatMap((surface) => surface.areas)
    .map((area, node) => (resolved[node] && bonded[node] ? area : 0));
  const fields: Field[] = [];
  type Name = [key: string, label: string, dimension: Field['dimension']];
  const addField = ([key, label, dimension]: Name, kind: Field['kind'], components: number[][]) => {
    const location = kind === 'stress' ? 'cell' : 'point';
    fields.push({
      key,
      label,
      dimension,
      kind,
      location,
      components: components.map((own) => Float32Array.from(own)),
    });
  };
  const addVectors = (name: Name, vectors: number[][]) =>
    addField(
      name,
      'vector',
      AXES.map((_, k) => vectors.map((vector) => vector[k])),
    );
  const addMeasured = (name: Name, values: number[]) => {
    addField(name, 'scalar', [values.map((value, node) => (resolved[node] ? value : NaN))]);
    if (!areas.some(Boolean)) return;
    const [key, label, dimension] = name;
    result.quantities.push({
      key,
      label: `${label} on the grain boundaries`,
      section: LOAD_SECTION,
      dimension,
      value: statisticsOf(values, areas),
      labels: ['1 % below', '1 % above', 'root mean square'],
    });
  };

  if (tractions) {
    const { normal, shear } = splitTractions(surfaces, tractions);
    addVectors(
      ['traction', 'Traction', 'stress'],
      tractions.flat().map((traction, node) => (resolved[node] ? traction : [NaN, NaN, NaN])),
    );
    addMeasured(['normalTraction', 'Normal traction', 'stress'], normal);
    addMeasured(['shearTraction', 'Shear traction', 'stress'], shear);
    const cellStresses = surfaces.flatMap(({ triangles }, g) => triangles.map(() => stresses![g]));
    const components = VOIGT_LABELS.map((_, i) => cellStresses.map((stress) => stress[i]));
    addField(['grainStress', 'Mean stress of each grain', 'stress'], 'stress', components);
    addVectors(['displacement', 'Displacement', 'length'], displacements!.flat());
  }
  if (fluxes) {
    addMeasured(['normalHeatFlux', 'Outward heat flux', 'heatFlux'], fluxes.flat());
    const name: Name = [
      'temperatureDifference',
      'Temperature above that of the centre',
      'temperatureDifference',
    ];
    addField(name, 'scalar', [temperatures!.flat()]);
  }
  if (!context.fields) return;
  const dataset = surfaceDataset(
    aggregate,
    surfaces,
    load.surface === 'free' ? 'Free cluster' : 'Macro load',
  );
  dataset.frames[0].fields.push(...fields);
  result.datasets.push(dataset);
}
