// The fields of one frame. Stress and strain are uniform in each element, and are shown so.
import { EXTENSION, PLASTIC_STRAIN } from '../../linalg/kernels/explicit/layout.ts';
import { BROKEN, bondDamage } from '../../materials/bonds.ts';
import type { Field } from '../../results.ts';
import type { Elements } from './elements.ts';
import type { Solid } from './solid.ts';

export function nodalField({ nodes }: Solid, key: 'displacement' | 'velocity', values: Float64Array): Field {
  const { dimensions, masses } = nodes;
  const components = [0, 1, 2].map((c) => {
    const component = new Float32Array(masses.length);
    for (let node = 0; node < masses.length && c < dimensions; node++)
      component[node] = values[dimensions * node + c];
    return component;
  });
  const [label, dimension] =
    key === 'velocity' ? (['Velocity', 'speed'] as const) : (['Displacement', 'length'] as const);
  return { key, label, dimension, kind: 'vector', location: 'point', components };
}

export function elementFields({ groups }: Solid): Field[] {
  const count = groups.reduce((sum, group) => sum + group.count, 0);
  const overElements = (visit: (group: Elements, element: number, cell: number) => void) => {
    let cell = 0;
    for (const group of groups)
      for (let element = 0; element < group.count; element++) visit(group, element, cell++);
  };
  const common = { dimension: 'none', location: 'cell' } as const;
  const scalar = (
    key: string,
    label: string,
    valueOf: (group: Elements, element: number) => number,
  ): Field => {
    const values = new Float32Array(count);
    overElements((group, element, cell) => (values[cell] = valueOf(group, element)));
    return { ...common, key, label, kind: 'scalar', components: [values] };
  };

  const [stresses, strains] = [0, 1].map(() => Array.from({ length: 6 }, () => new Float32Array(count)));
  const [stress, strain] = [new Float64Array(6), new Float64Array(6)];
  overElements((group, element, cell) => {
    group.inspect(element, stress, strain);
    for (let i = 0; i < 6; i++) {
      stresses[i][cell] = stress[i];
      strains[i][cell] = strain[i];
    }
  });
  const fields: Field[] = [
    { ...common, key: 'stress', label: 'Stress', dimension: 'stress', kind: 'stress', components: stresses },
    { ...common, key: 'strain', label: "Green's strain", kind: 'strain', components: strains },
  ];
  if (groups.some(({ law }) => law.hardening))
    fields.push(
      scalar('plasticStrain', 'Plastic strain', (group, element) => group.state(element, PLASTIC_STRAIN)),
    );
  if (!groups.some(({ law }) => law.bonds)) return fields;

  const stages = new Uint8Array(count);
  overElements((group, element, cell) => {
    const extension = group.state(element, EXTENSION);
    stages[cell] = Number(extension > 1) + Number(extension >= BROKEN);
  });
  const categories = ['whole', 'softening', 'cracked'];
  return [
    scalar('damage', 'Damage', (group, element) => bondDamage(group.state(element, EXTENSION))),
    { ...common, key: 'cracks', label: 'Cracks', kind: 'category', components: [stages], categories },
    ...fields,
  ];
}
