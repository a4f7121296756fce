import { describe, expect, test } from 'vitest';
import {
  diagonal,
  identity,
  inverse,
  multiply,
  relativeDifference,
  scale,
  tabulate,
  weightedSum,
} from '../../solvers/linalg/small.ts';
import { resolveMaterial } from '../../solvers/materials/material.ts';
import { materialAxes } from '../../solvers/materials/orientation.ts';
import { rotate, toMandel, voigtIndex } from '../../solvers/materials/voigt.ts';
import { eshelbyTensor, hillTensor, numericalHillTensor } from '../../solvers/mean-field/hill-tensor.ts';
import { MANDEL_FACTORS } from '../../solvers/mean-field/mandel.ts';
import { withOrientationTensor } from '../../solvers/mean-field/orientations.ts';
import { gaussLine } from '../../solvers/mesh/quadrature.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { solveModel } from '../support/decks.ts';

const materials = {
  resin: { E: '3 GPa', nu: 0.35, alpha: 60e-6, conductivity: '0.2 W/(m K)' },
  glass: { E: '72 GPa', nu: 0.22, alpha: 5e-6, conductivity: '1 W/(m K)' },
  carbon: {
    E1: '230 GPa',
    E2: '15 GPa',
    G12: '15 GPa',
    nu12: 0.2,
    nu23: 0.3,
    alpha: 60e-6,
    conductivity: [9, 1, 1],
  },
};
const TURN = materialAxes({ euler: [20, 50, 70] });
const PLY = rotate(resolveMaterial({ E1: 140, E2: 10, G12: 5, nu12: 0.3, nu23: 0.4 }).stiffness, TURN);
const FIBRES = { material: 'glass', fraction: 0.2, shape: 'spheroid', aspectRatio: 10 };

function estimate(inclusions, analysis = {}, rest = {}) {
  const settings = { type: 'meanField', curvePoints: 0, ...analysis };
  return solveModel({
    weft: 1,
    units: 'mm',
    materials,
    matrix: 'resin',
    inclusions,
    analysis: settings,
    ...rest,
  });
}

/** The surface integral over the normals themselves, with none of the solver's changes of variable. */
function bruteHillTensor(C, semiAxes, count = 40) {
  const { points, weights } = gaussLine(count);
  const terms = points.flatMap(([z], ring) =>
    Array.from({ length: 2 * count }, (_, k) => {
      const [radius, angle] = [Math.sqrt(1 - z * z), (Math.PI * k) / count];
      const n = [radius * Math.cos(angle), radius * Math.sin(angle), z];
      const density =
        (semiAxes[0] * semiAxes[1] * semiAxes[2]) / Math.hypot(...n.map((x, i) => x * semiAxes[i])) ** 3;
      const D = tabulate(6, 3, (I, i) =>
        n.reduce((sum, x, j) => sum + (voigtIndex(i, j) === I ? x / MANDEL_FACTORS[I] : 0), 0),
      );
      const Dt = tabulate(3, 6, (i, I) => D[I][i]);
      return scale(multiply(D, inverse(multiply(Dt, C, D)), Dt), (density * weights[ring]) / (2 * count));
    }),
  );
  return weightedSum(
    terms,
    terms.map(() => 1),
  );
}

describe("Hill's tensor", () => {
  test.each([1e-6, 0.1, 0.87, 0.9, 1, 1.19, 1.2, 30, 1e6, Infinity])(
    'of a spheroid of aspect %s, both ways',
    (aspect) => {
      for (const medium of [toMandel(resolveMaterial({ E: 3, nu: 0.35 }).stiffness), scale(identity(3), 2)]) {
        const semiAxes = [1, aspect, 1];
        expect(
          relativeDifference(numericalHillTensor(medium, semiAxes), hillTensor(medium, semiAxes)),
        ).toBeLessThan(1e-8);
      }
    },
  );

  test('of an ellipsoid in a medium without symmetry in its axes', () => {
    const [C, semiAxes] = [toMandel(PLY), [1, 2.5, 0.6]];
    expect(relativeDifference(hillTensor(C, semiAxes), bruteHillTensor(C, semiAxes))).toBeLessThan(1e-6);
  });

  test('of a sphere in an anisotropic conductor is that of a spheroid in an isotropic one', () => {
    const factors = hillTensor(identity(3), [1 / 3, 1, 1]);
    const S = eshelbyTensor(rotate(diagonal([9, 1, 1]), TURN), [1, 1, 1]);
    expect(relativeDifference(S, rotate(factors, TURN))).toBeLessThan(1e-8);
  });
});

test.each([[[0.8, 0.18, 0.02]], [[0.1, 0.45, 0.45]], [[0.9, 0, 0.1]], [[0, 1, 0]]])(
  'orientations have the tensor %j',
  (values) => {
    const tensor = rotate(diagonal(values), TURN);
    const { members } = withOrientationTensor(tensor);
    const products = members.map(({ axes }) => tabulate(3, 3, (i, j) => axes[i][0] * axes[j][0]));
    expect(
      relativeDifference(
        weightedSum(
          products,
          members.map(({ weight }) => weight),
        ),
        tensor,
      ),
    ).toBeLessThan(1e-4);
  },
);

describe('estimates', () => {
  const SCHEMES = ['MoriTanaka', 'SelfConsistent', 'Differential'];

  test('turn with the model, and do not depend on how a phase is divided', async () => {
    const matrix = (orientation) => ({ matrix: { material: 'carbon', orientation } });
    const shape = { material: 'glass', shape: 'ellipsoid', semiAxes: [1, 3, 0.5] };
    const orientation = { euler: [20, 50, 70] };
    const plain = await estimate([{ ...shape, fraction: 0.3 }], {}, matrix({ angle: 0 }));
    const turned = await estimate(
      [0.1, 0.2].map((fraction) => ({ ...shape, fraction, orientation })),
      {},
      matrix(orientation),
    );
    for (const key of [...SCHEMES, 'HashinShtrikmanUpper', 'HashinShtrikmanLower'].map(
      (name) => `stiffness${name}`,
    ))
      expect(relativeDifference(valueOf(turned, key), rotate(valueOf(plain, key), TURN)), key).toBeLessThan(
        1e-6,
      );
  });

  test('of phases that expand alike have that expansion, whatever their shapes', async () => {
    const inclusions = [
      { ...FIBRES, material: 'carbon', distribution: 'planar' },
      {
        material: 'pore',
        fraction: 0.05,
        shape: 'spheroid',
        aspectRatio: 0.2,
        orientation: { axis1: [0, 0, 1] },
      },
    ];
    const result = await estimate(inclusions, { properties: ['expansion'] });
    for (const scheme of SCHEMES)
      expect(
        relativeDifference(valueOf(result, `expansion${scheme}`), scale(identity(3), 60e-6)),
      ).toBeLessThan(1e-9);
  });

  test('of thin cracks have the compliance of penny-shaped ones', async () => {
    const [aspectRatio, density] = [1e-5, 0.1];
    const fraction = (4 / 3) * Math.PI * aspectRatio * density;
    const result = await estimate([{ material: 'pore', fraction, shape: 'spheroid', aspectRatio }]);
    expect(3000 / valueOf(result, 'youngsModuli')[0]).toBeCloseTo(
      1 + (16 / 3) * (1 - 0.35 ** 2) * density,
      4,
    );
  });

  test('of random ellipsoids with three different axes are isotropic', async () => {
    const inclusions = [
      { material: 'carbon', fraction: 0.02, shape: 'ellipsoid', semiAxes: [1, 3, 2], distribution: 'random' },
    ];
    const C = valueOf(await estimate(inclusions), 'stiffness');
    expect(relativeDifference(rotate(C, TURN), C)).toBeLessThan(1e-10);
  });

  test('make curves that pass through the result, and end where a scheme does', async () => {
    const result = await estimate([{ material: 'pore', fraction: 0.3 }], { curvePoints: 4 });
    expect(result.curves.map(({ key }) => key)).toEqual(['stiffnessEx', 'stiffnessGyz']);
    const [schemes, moduli] = ['scheme', 'Ex'].map((column) =>
      columnOf(result, 'stiffnessEstimates', column),
    );
    for (const { label, x, y } of result.curves[0].series) {
      expect(y[2] / moduli[schemes.indexOf(label)]).toBeCloseTo(1, 3);
      expect(x.at(-1)).toBeCloseTo(label === 'Self-consistent' ? 0.45 : 0.6);
    }
  });

  test('warn where they disagree', async () => {
    const { warnings } = await estimate([{ material: 'glass', fraction: 0.6, shape: 'cylinder' }]);
    expect(warnings).toEqual([expect.stringMatching(/differ by a factor of up to 2.37/)]);
  });

  test.each([
    [[{ ...FIBRES, fraction: 1 }], {}, /sum to 1, which leaves no room/],
    [[{ ...FIBRES, shape: 'sphere' }], {}, /is for the shape "spheroid"/],
    [[{ ...FIBRES, material: 'glas' }], {}, /Did you mean "glass"/],
    [[{ ...FIBRES, orientationTensor: [0.8, 0.3, 0.1] }], {}, /sums to 1.2/],
    [[{ ...FIBRES, distribution: 'planar', orientation: { axis1: [0, 0, 1] } }], {}, /also needs axis2/],
    [[{ ...FIBRES, aspectRatio: 0.1 }], { scheme: 'halpinTsai' }, /one kind of round, solid fibre/],
    [[{ material: 'pore', fraction: 0.6 }], { scheme: 'selfConsistent' }, /pores cut the material/],
    [[FIBRES], { properties: ['permeability'] }, /needs permeability/],
  ])('are refused for %j and %j', async (inclusions, analysis, message) => {
    await expect(estimate(inclusions, analysis)).rejects.toThrow(message);
  });
});

describe('beside a full-field result', () => {
  async function tableOf(geometry, regions, files) {
    const analysis = { type: 'homogenize', tolerance: 1e-3 };
    const result = await solveModel({ weft: 1, units: 'mm', materials, geometry, regions, analysis }, files);
    const table = result.tables.find(({ key }) => key === 'stiffnessEstimates');
    return (
      table && {
        note: table.note,
        rows: Object.fromEntries(table.rows.map(([name, ...row]) => [name, row])),
        result,
      }
    );
  }
  const generated = (pattern, resolution) => ({ type: 'microstructure', pattern, resolution });

  test('the matrix of a scan is its connected phase, and not its largest', async () => {
    const pixels = Uint8Array.from({ length: 400 }, (_, i) =>
      Number(Math.hypot((i % 20) - 9.5, Math.floor(i / 20) - 9.5) < 9),
    );
    const geometry = { type: 'image', file: 'cell.raw', raw: { size: [20, 20, 1] }, spacing: [1, 1, 1] };
    const { note, rows } = await tableOf(geometry, { 0: 'resin', 1: 'glass' }, { 'cell.raw': pixels });
    expect(note).toMatch(/"1" for round cylinders along z.* matrix of "0"/);
    expect(rows['Mori-Tanaka'][2] / rows['Full field'][2]).toBeCloseTo(1, 3);
  });

  test('elongated particles in a scan get no estimate', async () => {
    const voxels = new Uint8Array(54).fill(1, 25, 29);
    const geometry = { type: 'image', file: 'cell.raw', raw: { size: [6, 3, 3] }, spacing: [1, 1, 1] };
    const { rows } = await tableOf(geometry, { 0: 'resin', 1: 'glass' }, { 'cell.raw': voxels });
    expect(Object.keys(rows)).toEqual(['Full field', 'Voigt', 'Reuss']);
  });

  test('an unmeshed hole is a pore of its shape', async () => {
    const shapes = [
      { type: 'rectangle', name: 'solid', size: [1, 1] },
      { type: 'rectangle', name: 'hole', origin: [0.3, 0.4], size: [0.4, 0.2], hole: true },
    ];
    const { note } = await tableOf({ type: 'sketch', shapes, elementSize: 0.2 }, { solid: 'resin' });
    expect(note).toMatch(/elliptic cylinders of 2 : 1 along z/);
  });

  test('layers have no matrix, and the estimate is exact', async () => {
    const layers = [
      { name: 'a', thickness: 1 },
      { name: 'b', thickness: 3 },
    ];
    const { rows } = await tableOf(generated({ type: 'layers', layers }, 4), { a: 'carbon', b: 'resin' });
    expect(rows['Mori-Tanaka']).toBeUndefined();
    expect(relativeDifference([rows['Self-consistent']], [rows['Full field']])).toBeLessThan(1e-3);
  });

  test('short fibres take their material with them', async () => {
    const orientationTensor = [0.5, 0.5, 0];
    const pattern = {
      type: 'spheroids',
      fraction: 0.1,
      diameter: 1,
      aspectRatio: 3,
      count: 6,
      orientationTensor,
    };
    const { rows, result } = await tableOf(generated(pattern, 12), { matrix: 'resin', particle: 'carbon' });
    const fraction = valueOf(result, 'volumeFractions')[1];
    const alone = await estimate([
      { ...FIBRES, material: 'carbon', aspectRatio: 3, fraction, orientationTensor },
    ]);
    expect(
      relativeDifference([rows['Mori-Tanaka'].slice(0, 3)], [valueOf(alone, 'youngsModuli')]),
    ).toBeLessThan(1e-6);
  });

  test('coatings leave only the bounds', async () => {
    const pattern = { type: 'fibres', arrangement: 'square', fraction: 0.3, diameter: 1, coating: 0.1 };
    const { note, rows } = await tableOf(generated(pattern, 24), {
      matrix: 'resin',
      fibre: 'glass',
      coating: 'carbon',
    });
    expect(note).toMatch(/have coatings/);
    expect(Object.keys(rows)).toEqual([
      'Full field',
      'Voigt',
      'Hashin-Shtrikman upper',
      'Hashin-Shtrikman lower',
      'Reuss',
    ]);
  });
});
