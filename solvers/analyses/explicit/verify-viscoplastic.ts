// Thiagarajan, Huang and Hsia's material, in single elements and in the material test.
import { deformationGradient } from '../../homogenization/nonlinear/point-specimen.ts';
import type { Matrix } from '../../linalg/small.ts';
import { bondSetOf, initialStiffness } from '../../materials/bonds.ts';
import { VOIGT_LABELS } from '../../materials/voigt.ts';
import type { Result } from '../../results.ts';
import {
  compareMatrix,
  compareNumber,
  valueOf,
  type Comparison,
  type VerificationCase,
} from '../../verification.ts';
import { compareDerivatives } from './verify-anisotropic.ts';
import {
  CLOSED,
  CUBE,
  FLOW,
  INDEPENDENT,
  SQUARE,
  following,
  holds,
  lastField,
  oneElement,
} from './verify-models.ts';
import { pointTest, seriesOf, symmetry, turned, valueAt, within } from './verify-models.ts';

const method = 'vib-elasto-viscoplastic';
const E = 70_000;
const mu = (3 * E) / 8;
/** Bonds far from their peak, and flow that does not depend on the rate. */
const DUCTILE = { E, peakStrain: 0.5, order: 4, flow: { ...FLOW, viscosity: 0 } };

const pull = (x: number, more = {}) => [...symmetry(2), { on: 'xmax', x, ...more }];

/** Kirchhoff's stress, which is the one that yields, over the plastic strain of a pulled element. */
function flowCurveOf(result: Result) {
  const load = seriesOf(result, 'load');
  const strains = seriesOf(result, 'probeFlow').x;
  const first = strains.findIndex((strain) => strain > 0);
  return { x: strains.slice(first), y: load.y.map((force, k) => force * (1 + load.x[k])).slice(first) };
}

export const cases: VerificationCase[] = [
  {
    method,
    name: 'Bonds in a plane: constants and peaks',
    async compare(run) {
      const set = bondSetOf({ E, peakStrain: 0.01 }, undefined, true);
      const C = initialStiffness(set);
      const peaks = [
        { B: 0.01, loading: 'equibiaxial', stress: 0.01457, stretch: 1.009902 },
        { B: 0.01, loading: 'uniaxial strain', stress: 0.013687, stretch: 1.012853 },
        { B: 0.01, loading: 'uniaxial stress', stress: 0.012865, stretch: 1.013426 },
        { B: 0.05, loading: 'equibiaxial', stress: 0.070149, stretch: 1.047723 },
        { B: 0.05, loading: 'uniaxial strain', stress: 0.069269, stretch: 1.065061 },
        { B: 0.05, loading: 'uniaxial stress', stress: 0.066043, stretch: 1.068548 },
      ];
      const comparisons = [
        compareMatrix(
          'C11, C12 and C66 in GPa',
          [[C[0][0], C[0][1], C[5][5]].map((entry) => entry / 1e3)],
          [[78.75, 26.25, 26.25]],
          1e-10,
          INDEPENDENT,
        ),
        ...compareDerivatives(set, [0.02, -0.004, 0, 0, 0, 0.013]),
      ];
      for (const { B, loading, stress, stretch } of peaks) {
        const across =
          loading === 'uniaxial stress' ? [] : [{ on: 'ymax', y: loading === 'equibiaxial' ? 1.6 * B : 0 }];
        const result = await oneElement(run, { bonds: { E, peakStrain: B } }, SQUARE, {
          supports: [...pull(1.6 * B), ...across],
        });
        const name = `B = ${B}, ${loading}:`;
        comparisons.push(
          compareNumber(
            `${name} peak stress over mu`,
            valueOf<number>(result, 'probePeakStress') / mu,
            stress,
            1e-4,
            INDEPENDENT,
          ),
          compareNumber(
            `${name} stretch there`,
            Math.exp(valueOf<number>(result, 'probeStrainAtPeak')),
            stretch,
            1e-4,
            INDEPENDENT,
          ),
        );
        if (loading !== 'equibiaxial') continue;
        const exact = (4 * mu * 1.6 * B * Math.exp(-1.6)) / (1 + 1.6 * B);
        comparisons.push(
          compareNumber(
            `${name} stress at 1 + 1.6 B`,
            seriesOf(result, 'probeStressStrain').y.at(-1)!,
            exact,
            1e-9,
            CLOSED,
          ),
        );
      }
      return comparisons;
    },
  },
  {
    method,
    name: 'The flow curve without viscosity, and the overstress with it',
    async compare(run) {
      const curve = flowCurveOf(await oneElement(run, { bonds: DUCTILE }, SQUARE, { supports: pull(0.24) }));
      const { x, y } = flowCurveOf(
        await oneElement(run, { bonds: DUCTILE }, SQUARE, { supports: pull(0.002) }),
      );
      const stresses = [
        [0.01, 155.55],
        [0.05, 222.06],
        [0.1, 264.41],
        [0.2, 317.07],
      ];
      const test = await pointTest(run, DUCTILE, [
        { strain: { xx: Math.expm1(0.1 + 264.41 / E) }, steps: 10 },
      ]);
      const tested = valueOf<number[]>(test, 'stress')[0] * (1 + valueOf<number[]>(test, 'strain')[0]);

      const rate = 0.053;
      const amplitude = Array.from({ length: 1001 }, (_, k) => [k / 500, Math.expm1((rate * k) / 500)]);
      const viscous = { ...DUCTILE, flow: { ...FLOW, a: 135, b: 0 } };
      const creeping = await oneElement(
        run,
        { bonds: viscous },
        SQUARE,
        { supports: pull(1, { amplitude }) },
        { duration: 2 },
      );
      return [
        compareNumber(
          'flow stress at 0 in MPa',
          y[0] - (x[0] * (y[1] - y[0])) / (x[1] - x[0]),
          109.95,
          1e-4,
          INDEPENDENT,
        ),
        ...stresses.map(([strain, stress]) =>
          compareNumber(`flow stress at ${strain} in MPa`, valueAt(curve, strain), stress, 1e-4, INDEPENDENT),
        ),
        compareNumber('flow stress at 0.00425 in MPa', valueAt(curve, 0.00425), 135, 1e-3, INDEPENDENT),
        compareNumber('material test: flow stress at 0.1 in MPa', tested, 264.41, 1e-4, INDEPENDENT),
        compareNumber(
          'overstress at 0.053 / s in MPa',
          flowCurveOf(creeping).y.at(-1)! - 135,
          265,
          1e-3,
          INDEPENDENT,
        ),
      ];
    },
  },
  {
    method,
    name: 'The elastic limits, rotation, volume and dissipation',
    slow: true,
    async compare(run) {
      const bonds = { E, peakStrain: 0.02 };
      const peaks = [];
      for (const flow of [undefined, { ...FLOW, viscosity: 1e12 }, { ...FLOW, a: 1e5 }]) {
        const result = await oneElement(run, { bonds: { ...bonds, flow } }, SQUARE, { supports: pull(0.05) });
        peaks.push(valueOf<number>(result, 'probePeakStress'));
      }
      // The element flows, is eased, and then either rests or turns.
      const shares = Array.from({ length: 100 }, (_, k) => Math.min(k + 1, 193 - k) / 97);
      const loading = shares.map((share) =>
        deformationGradient([0.05, -0.02, 0, 0, 0, 0.04].map((value) => share * value)),
      );
      const turning = turned(loading.at(-1)!);
      const along = (path: Matrix[]) =>
        oneElement(run, { bonds: DUCTILE }, SQUARE, { supports: following([...loading, ...path], SQUARE) });
      const [before, after] = [await along(turning.map(() => turning[0])), await along(turning)];
      const [[xx, yy, , , , xy], rotated] = [before, after].map((result) =>
        lastField(result, 'stress').flat(),
      );

      const amplitude = [
        [0, 0],
        [0.4, 1],
        [0.7, -1],
        [0.9, 0],
      ];
      const loads = [{ type: 'traction', on: 'xmax', value: [230, 0, 0], amplitude }];
      const cycled = await oneElement(
        run,
        { bonds: { ...DUCTILE, flow: { ...FLOW, viscosity: 20 } } },
        CUBE,
        { supports: symmetry(3), loads },
        { damping: 1000 },
      );
      const stretches = lastField(cycled, 'strain')
        .flat()
        .slice(0, 3)
        .map((value) => Math.sqrt(1 + 2 * value));
      const work = seriesOf(cycled, 'energyHistory', 'Plastic work').y;
      return [
        compareNumber('peak with a very large viscosity', peaks[1], peaks[0], 1e-6, 'the elastic bonds'),
        compareNumber('peak with a very large yield stress', peaks[2], peaks[0], 1e-6, 'the elastic bonds'),
        compareMatrix(
          'stress after a quarter turn',
          [rotated],
          [[yy, xx, 0, 0, 0, -xy]],
          1e-5,
          'the element that did not turn',
        ),
        within(
          'volume after a plastic cycle and unloading',
          stretches[0] * stretches[1] * stretches[2],
          1,
          1e-7,
          CLOSED,
        ),
        holds(
          'the plastic work never falls',
          work.at(-1)! > 0 && work.every((value, k) => k === 0 || value >= work[k - 1]),
          CLOSED,
        ),
      ];
    },
  },
  {
    method,
    name: 'A hexahedron and the material test agree on a path that turns, with back stress',
    async compare(run): Promise<Comparison[]> {
      const bonds = { E, peakStrain: 0.02, order: 6, flow: { ...FLOW, kinematicHardening: 2000 } };
      const legs = [
        [0.04, -0.015, -0.01, 0, 0, 0],
        [0.02, -0.005, 0, 0.01, -0.02, 0.06],
      ];
      const path = legs.map((leg) => ({
        strain: Object.fromEntries(VOIGT_LABELS.map((key, i) => [key, leg[i]])),
        duration: 0.5,
        steps: 100,
      }));
      const test = await pointTest(run, bonds, path);
      const element = await oneElement(run, { bonds }, CUBE, {
        supports: following(legs.map(deformationGradient), CUBE),
      });
      const source = 'the material test, whose 200 steps are of first order';
      return [
        compareMatrix(
          'true stress',
          [lastField(element, 'stress').flat()],
          [valueOf(test, 'trueStresses').at(-1)!],
          0.01,
          source,
        ),
        compareNumber(
          'plastic strain',
          valueOf<number>(element, 'largestPlasticStrain'),
          valueOf<number>(test, 'plasticStrain'),
          0.01,
          source,
        ),
      ];
    },
  },
];
