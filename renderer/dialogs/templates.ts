// The models that a user can start from. Constants stay empty: a value made up here could end up in a result.
import { analysisOfType } from '../../solvers/catalog.ts';
import { branchesOf, emptyValue, type Data } from '../../solvers/model/form-schema.ts';
import { toYaml } from '../forms/model-text.ts';
import { schemaOfModel } from '../forms/schemas.ts';

const SKETCH = { type: 'sketch', shapes: [], elementSize: null };

export const GEOMETRIES: Record<string, { help: string; geometry: Data }> = {
  Microstructure: {
    help: 'Generated fibres, particles, grains or a weave.',
    geometry: {
      type: 'microstructure',
      pattern: { type: 'fibres', fraction: 0.5, diameter: '7 um', count: 20 },
      resolution: 128,
    },
  },
  Plate: { help: 'Draw its outline and holes.', geometry: { ...SKETCH, plane: 'stress', thickness: null } },
  Extrusion: {
    help: 'Draw a section, which is pulled along z.',
    geometry: { ...SKETCH, extrude: { length: 20 } },
  },
  Revolution: {
    help: 'Draw a section right of the y axis.',
    geometry: { ...SKETCH, revolve: { angle: 90 } },
  },
  Block: {
    help: 'A box of hexahedra.',
    geometry: { type: 'block', size: [100, 20, 10], divisions: [20, 4, 2], cell: 'hex20' },
  },
  Cylinder: {
    help: 'A round bar along z.',
    geometry: {
      ...SKETCH,
      shapes: [{ type: 'circle', name: 'bar', radius: 10 }],
      elementSize: 4,
      extrude: { length: 60 },
    },
  },
};

const schemaOf = (type: string) => schemaOfModel({ analysis: { type } })!;

/** The geometries that an analysis can start from. Without any, it starts from its example. */
export function shapesFor(type: string): string[] {
  const { groups, laminates, geometry = {}, regions } = schemaOf(type).properties!;
  if (laminates) return ['Plate'];
  if (!regions || analysisOfType(type)!.ownPicture) return [];
  const generated = branchesOf(geometry).some(
    ({ properties }) => properties?.type.const === 'microstructure',
  );
  return Object.keys(GEOMETRIES).filter((name) =>
    name === 'Microstructure' ? generated : groups || generated,
  );
}

function materialFor(type: string): Data {
  if (schemaOf(type).properties!.laminates) return { E1: null, E2: null, nu12: null, G12: null, G23: null };
  if (type === 'heat') return { conductivity: null };
  if (type === 'magnetic') return { permeability: null };
  return ['frequencies', 'dynamic', 'explicit'].includes(type)
    ? { E: null, nu: null, density: null }
    : { E: null, nu: null };
}

export function templateText(title: string, shape: string, type: string): string {
  const { groups, laminates, analysis } = schemaOf(type).properties!;
  const { plane, thickness, ...geometry } = GEOMETRIES[shape].geometry;
  // Explicit elements are linear.
  if (type === 'explicit') Object.assign(geometry, geometry.cell ? { cell: 'hex8' } : { order: 'linear' });
  const generated = shape === 'Microstructure';
  const names = generated ? ['material1', 'material2'] : ['material1'];
  const regions = generated ? { matrix: names[0], fibre: names[1] } : { all: names[0] };
  return toYaml({
    weft: 1,
    title,
    units: 'mm',
    materials: Object.fromEntries(names.map((name) => [name, materialFor(type)])),
    laminates: laminates && {
      laminate1: { layers: [{ material: names[0], thickness: null, layup: '[0/90]s' }] },
    },
    geometry: plane && groups && !laminates ? { ...geometry, plane, thickness } : geometry,
    regions: (geometry.shapes as unknown[] | undefined)?.length === 0 ? {} : regions,
    analysis: { ...(emptyValue(analysis) as Data), type },
  });
}
