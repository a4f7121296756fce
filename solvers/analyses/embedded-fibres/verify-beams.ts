// The beams alone, clamped beside a solid that they do not touch.
import { norm } from '../../linalg/small.ts';
import { compareNumber, valueOf, type VerificationCase } from '../../verification.ts';
import {
  FIELDS,
  INDEPENDENT,
  METHOD,
  between,
  fibreModel,
  tipOf,
  valuesOf,
  vanishes,
} from './verify-models.ts';
import { minus } from './vectors.ts';

const [E, NU, RADIUS, LENGTH] = [4346, 0.25, 0.125, 5];
const EA = E * Math.PI * RADIUS ** 2;
const EI = (EA * RADIUS ** 2) / 4;
const GJ = EI / (1 + NU);
const ROD = { type: 'line', from: [0, 0, 0], to: [LENGTH, 0, 0] };
const CLAMPED = { fix: ['x', 'y', 'z', 'rotation'] };
const CLOSED_FORM = 'closed form';

function alone(fibre: object, largeDeformation: boolean, increment = 0.1): object {
  return fibreModel(
    { solid: { E: 10, nu: 0 }, fibre: { E, nu: NU } },
    { size: [1, 1, 1], divisions: [1, 1, 1], origin: [0, 0, -20] },
    {
      fibres: [{ material: 'fibre', diameter: 2 * RADIUS, start: CLAMPED, ...fibre }],
      supports: [{ on: 'all', fixed: true }],
    },
    { largeDeformation, increments: { initial: increment } },
  );
}

/** From (5, 0, 0) about the z axis. */
const arc = (turns: number) => ({
  type: 'helix',
  origin: [0, 0, 0],
  axis: [0, 0, 1],
  radius: LENGTH,
  pitch: 0,
  turns,
});

export const cases: VerificationCase[] = [
  {
    method: METHOD,
    name: 'A rod under an end moment',
    async compare(run) {
      const bent = await run(
        alone({ ...ROD, elements: 4, end: { moment: [0, -0.025, 0] } }, true, 1),
        FIELDS,
      );
      const [along, , across] = tipOf(bent);
      const curvature = valuesOf(bent, 'fibreCurvature').fibres.map(({ value }) => value[0]);
      const circle = { ...ROD, elements: 16, end: { moment: [0, (-2 * Math.PI * EI) / LENGTH, 0] } };
      return [
        compareNumber(
          'rotation',
          (LENGTH * curvature.reduce((sum, value) => sum + value)) / curvature.length,
          0.15,
          1e-4,
          INDEPENDENT,
        ),
        compareNumber('tip, across (m)', across, 0.374297, 1e-5, INDEPENDENT),
        compareNumber('tip, along (m)', along, -0.018729, 1e-4, INDEPENDENT),
        vanishes(
          'opening of the full circle, over the length',
          norm(minus(tipOf(await run(alone(circle, true, 0.05), FIELDS)), [-LENGTH, 0, 0])) / LENGTH,
          1e-3,
          CLOSED_FORM,
        ),
      ];
    },
  },
  {
    method: METHOD,
    name: 'A quarter circle, loaded in and across its plane',
    async compare(run) {
      const tip = async (elements: number) =>
        tipOf(await run(alone({ ...arc(0.25), elements, end: { force: [0, 1, 1] } }, false, 1), FIELDS));
      const across = LENGTH ** 3 * (Math.PI / 4 / EI + ((3 * Math.PI) / 4 - 2) / GJ);
      const radial = (Math.PI / 4) * (LENGTH ** 3 / EI + LENGTH / EA);
      const [coarse, fine] = [await tip(4), await tip(8)];
      return [
        compareNumber('deflection across the plane', fine[2], across, 1e-4, CLOSED_FORM),
        compareNumber('deflection in the plane', fine[1], radial, 1e-4, CLOSED_FORM),
        between(
          'order of convergence',
          Math.log2((coarse[2] - across) / (fine[2] - across)),
          3.5,
          4.5,
          'theory',
        ),
      ];
    },
  },
  {
    method: METHOD,
    name: 'Large rotations with twist',
    slow: true,
    async compare(run) {
      // Under a moment alone, the tangent of a round rod precesses about the moment at the rate M / EI.
      const angle = 3 * Math.PI;
      const M = (angle * EI) / LENGTH;
      const [cos, sin] = [0.6, 0.8];
      const coil = { ...ROD, beam: 'kirchhoffLove', elements: 24, end: { moment: [cos * M, 0, sin * M] } };
      const coiled = await run(alone(coil, true, 0.02), FIELDS);
      const end = [cos * cos * LENGTH - LENGTH, (2 * sin * LENGTH) / angle, cos * sin * LENGTH];
      const unrolled = await run(
        alone({ ...arc(0.75), elements: 16, end: { moment: [0, 0, -EI / LENGTH] } }, true, 0.05),
        FIELDS,
      );
      const straight = [LENGTH, LENGTH + 1.5 * Math.PI * LENGTH, 0];
      const loaded = { ...ROD, elements: 6, lineLoad: [0, 0.02, 0], end: { force: [0, 0, 0.1] } };
      const [free, twisting] = [
        await run(alone(loaded, true), FIELDS),
        await run(alone({ ...loaded, beam: 'kirchhoffLove' }, true), FIELDS),
      ];
      return [
        vanishes(
          'end of a rod coiled into a helix, over the length',
          norm(minus(tipOf(coiled), end)) / LENGTH,
          1e-3,
          CLOSED_FORM,
        ),
        compareNumber('its torque', valueOf(coiled, 'largestFibreTorque'), cos * M, 0.01, CLOSED_FORM),
        vanishes(
          'end of an arc bent straight, over the radius',
          norm(minus(tipOf(unrolled), straight)) / LENGTH,
          1e-3,
          CLOSED_FORM,
        ),
        compareNumber(
          'a straight rod with and without twist',
          valueOf(twisting, 'largestFibreDisplacement'),
          valueOf(free, 'largestFibreDisplacement'),
          1e-6,
          'theory',
        ),
      ];
    },
  },
];
