import { expect, test } from 'vitest';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { solveHere } from '../support/in-process.ts';

const carbon = {
  E1: '230 GPa',
  E2: '15 GPa',
  G12: '20 GPa',
  nu12: 0.2,
  nu23: 0.4,
  alpha: [-5e-7, 1e-5, 1e-5],
};
const metal = { E: '70 GPa', nu: 0.33, alpha: 23e-6 };
const COOLING = { temperature: '300 K', steps: 5 };

function model(path, { analysis = {}, materials = {}, ...rest } = {}) {
  return {
    materials: { carbon, metal: { ...metal, yieldStress: '80 MPa' }, ...materials },
    fibre: [{ material: 'carbon', radius: '4 um' }],
    matrix: 'metal',
    fraction: 0.4,
    analysis: { type: 'concentricCylinder', initialTemperature: '500 K', rings: 10, path, ...analysis },
    ...rest,
  };
}

test('an anisotropic fibre gives the Mori-Tanaka expansion and bulk modulus in every solution', async () => {
  const materials = { metal };
  const cooled = await solveHere(model([COOLING], { materials }));
  const squeezed = await solveHere(
    model([{ strain: { xx: 1e-3, yy: 1e-3, zz: 0 }, steps: 1 }], { materials }),
  );
  for (const key of ['pointwise', 'dualScale', 'meanField', 'elastic']) {
    expect(valueOf(cooled, `${key}AxialStrain`) / valueOf(cooled, 'axialExpansion')).toBeCloseTo(-200, 7);
    const radial = columnOf(squeezed, `${key}Layers`, 'radial').at(-1);
    expect(radial / valueOf(squeezed, 'planeBulkModulus')).toBeCloseTo(2e-3, 11);
  }
});

test('the mean matrix stress follows a yield stress that depends on temperature', async () => {
  const atTemperature = [
    { temperature: '300 K', yieldStress: '60 MPa' },
    { temperature: '500 K', yieldStress: '20 MPa' },
  ];
  const materials = { metal: { ...metal, atTemperature } };
  const [radial, axial] = valueOf(await solveHere(model([COOLING], { materials })), 'meanFieldMatrixStress');
  expect(axial - radial).toBeCloseTo(60, 6);
});

test('a load beyond collapse is not converged, and gives no plastic end state', async () => {
  const result = await solveHere(
    model([{ stress: { zz: 100 }, steps: 2 }], { fibre: [{ material: 'metal', radius: 1 }] }),
  );
  expect(result.converged).toBe(false);
  expect(result.quantities.map(({ key }) => key)).not.toContain('pointwiseFibreStress');
});

test('an embedding that misses a thick coating is warned of', async () => {
  const result = await solveHere(
    model([COOLING], { coatings: [{ material: 'carbon', thickness: '1.5 um' }] }),
  );
  expect(result.warnings.join()).toMatch(/embedding changes the elastic stresses/);
});

test.each([
  [model([{ stress: { xx: 5 } }]), /xx and yy alike/],
  [model([{ strain: { xy: 0.01 } }]), /is a shear/],
  [model([COOLING], { materials: { metal: { E: 1, nu: 0.3 } } }), /needs alpha/],
  [model([COOLING], { materials: { carbon: { ...carbon, alpha: [0, 1e-5, 2e-5] } } }), /across axis 1/],
  [model([COOLING], { coatings: [{ material: 'carbon', thickness: 1 }] }), /the one inside it ends/],
  [model([COOLING], { analysis: { outerRadius: '5 um' } }), /the one inside it ends/],
  [model([COOLING], { fraction: 0.85, analysis: { resolvedCell: 'square' } }), /cannot be made/],
])('bad input is refused (%#)', async (input, message) => {
  await expect(solveHere(input)).rejects.toThrow(message);
});
