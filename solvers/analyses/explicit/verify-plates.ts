// Plates with a hole. Neither paper gives its mesh or a figure to compare, so these cases test the order of events.
import type { Result } from '../../results.ts';
import {
  blockModel,
  compareNumber,
  valueOf,
  type RunModel,
  type VerificationCase,
} from '../../verification.ts';
import {
  ALONG_Y,
  ALUMINA,
  FLOW,
  ascending,
  holds,
  seriesOf,
  symmetry,
  valueAt,
  within,
} from './verify-models.ts';

const ANISOTROPIC = 'Thiagarajan and Misra (2004), section 3.4';
const VISCOPLASTIC = 'Thiagarajan, Huang and Hsia (2004), section 5';
const CALIBRATED = `${VISCOPLASTIC}; a calibration of B and the viscosity`;
/** With the paper's 5000 MPa s, no B lets the elastic plate stay whole in case 1 and the viscoplastic one crack. */
const FITTED = { peakStrain: 0.037, flow: { ...FLOW, viscosity: 20_000 } };

const figure = (result: Result, key: string) => valueOf<number>(result, key);

interface Plate {
  /** Of the top edge, after one second. */
  displacement?: number;
  flow?: object;
  radius?: number;
  divisions?: number[];
  increment?: number;
  supports?: object[];
  loads?: object[];
}

function aluminium(run: RunModel, plate: Plate): Promise<Result> {
  const {
    displacement,
    flow,
    radius = 20,
    divisions = [20, 16],
    increment = 1.5e-4,
    supports = [],
    loads,
  } = plate;
  const material = { density: 2.7e-9, bonds: { E: 70_000, peakStrain: FITTED.peakStrain, flow } };
  const geometry = { type: 'holedPlate', size: [100, 100], radius, divisions, plane: 'stress' };
  const top = displacement ? [{ on: 'ymax', y: displacement }] : [];
  const watched = { probe: [radius + 0.1, 0.1], line: { from: [radius, 0], to: [100, 0] } };
  const analysis = {
    type: 'explicit',
    duration: 1,
    transition: 'ramp',
    massScaling: { increment },
    frames: 1,
    ...watched,
  };
  return run(
    blockModel(material, geometry, { supports: [...symmetry(2), ...top, ...supports], loads, analysis }),
  );
}

export const cases: VerificationCase[] = [
  {
    method: 'anisotropic-vib',
    name: 'A plate with a hole cracks sooner, and at a higher stress, the larger a20 is',
    async compare(run) {
      const geometry = {
        type: 'holedPlate',
        size: [50, 50, 4],
        radius: 10,
        divisions: [10, 10, 1],
        grading: 3,
      };
      const watched = { probe: [10.1, 0.1, 2], line: { from: [10, 0, 2], to: [50, 0, 2] } };
      const analysis = { type: 'explicit', duration: 3e-4, transition: 'ramp', frames: 1, ...watched };
      const rest = { regions: ALONG_Y, supports: [...symmetry(3), { on: 'ymax', y: 0.12 }], analysis };
      const results: Result[] = [];
      for (const a20 of [-1, 0, 1, 2])
        results.push(
          await run(blockModel({ density: 3.96e-9, bonds: { ...ALUMINA, a20, order: 12 } }, geometry, rest)),
        );
      const times = results.map((result) => figure(result, 'probePeakTime'));
      const share = valueAt(seriesOf(results[3], 'crackLength'), figure(results[0], 'firstCrackTime')) / 40;
      return [
        ascending(
          'time of the peak at the hole in µs for a20 = 2, 1, 0, -1',
          times.toReversed().map((time) => 1e6 * time),
          ANISOTROPIC,
        ),
        ascending(
          'peak stress at the hole in MPa for a20 = -1, 0, 1, 2',
          results.map((result) => figure(result, 'probePeakStress')),
          ANISOTROPIC,
        ),
        holds(
          'most of the ligament has cracked for a20 = 2 while a20 = -1 is whole',
          share > 0.5,
          ANISOTROPIC,
        ),
      ];
    },
  },
  {
    method: 'vib-elasto-viscoplastic',
    name: 'A plate with a hole, pulled by 1.5, 2.5, 3.5 and 5.3 mm in one second',
    slow: true,
    async compare(run) {
      const [elastic, flowing]: Result[][] = [[], []];
      for (const displacement of [1.5, 2.5, 3.5, 5.3]) {
        elastic.push(await aluminium(run, { displacement }));
        flowing.push(await aluminium(run, { displacement, flow: FITTED.flow }));
      }
      const state = (name: string, result: Result, share: number) =>
        within(
          `${name}: cracked share of the ligament`,
          figure(result, 'crackedShare'),
          share,
          1e-9,
          CALIBRATED,
        );
      const [, , slow, fast] = flowing;
      const short = figure(slow, 'crackedShare');
      return [
        ...elastic.map((result, k) => state(`elastic, case ${k + 1}`, result, Number(k > 0))),
        ...[0, 1].map((k) => state(`viscoplastic, case ${k + 1}`, flowing[k], 0)),
        ascending(
          'viscoplastic, case 3: the cracked share lies between none and a third',
          [0, short, 1 / 3],
          CALIBRATED,
        ),
        ascending(
          'viscoplastic, case 4: the share at 0.7 s lies between that and all',
          [short, valueAt(seriesOf(fast, 'crackLength'), 0.7) / 80, 1],
          CALIBRATED,
        ),
        state('viscoplastic, case 4', fast, 1),
        ascending(
          'displacement at the first crack in cases 4 and 3',
          [5.3 * figure(fast, 'firstCrackTime'), 3.5 * figure(slow, 'firstCrackTime')],
          VISCOPLASTIC,
        ),
        ascending(
          'plastic strain at the hole in cases 4 and 3',
          [fast, slow].map((result) => figure(result, 'probePlasticStrain')),
          VISCOPLASTIC,
        ),
      ];
    },
  },
  {
    method: 'vib-elasto-viscoplastic',
    name: 'A plate with a hole, pulled both ways',
    slow: true,
    async compare(run) {
      const both = { displacement: 3.5, supports: [{ on: 'xmax', x: 3.5 }] };
      const [elastic, flowing] = [
        await aluminium(run, both),
        await aluminium(run, { ...both, flow: FITTED.flow }),
      ];
      // Between straight edges the hoop stress is all but uniform. Under tractions it peaks on the diagonal.

      const loads = [
        { type: 'traction', on: 'xmax', value: [780, 0] },
        { type: 'traction', on: 'ymax', value: [0, 780] },
      ];
      const [x, y] = valueOf<number[]>(await aluminium(run, { radius: 40, loads }), 'firstCrackPlace');
      return [
        ascending(
          'first crack, elastic and viscoplastic',
          [elastic, flowing].map((result) => figure(result, 'firstCrackTime')),
          VISCOPLASTIC,
        ),
        ascending(
          'cracked elements, viscoplastic and elastic',
          [flowing, elastic].map((result) => figure(result, 'crackedElements')),
          VISCOPLASTIC,
        ),
        within(
          'angle of the first crack under tractions, to one element',
          (Math.atan2(y, x) * 180) / Math.PI,
          45,
          90 / 16,
          'the largest elastic hoop stress',
        ),
      ];
    },
  },
  {
    method: 'vib-elasto-viscoplastic',
    name: 'The peak at the hole, for other yield stresses, hardening and viscosity',
    slow: true,
    async compare(run) {
      const coarse = (flow: object) =>
        aluminium(run, {
          displacement: 5.3,
          divisions: [10, 8],
          increment: 5e-4,
          flow: { ...FITTED.flow, ...flow },
        });
      const [base, viscous] = [await coarse({}), await coarse({ viscosity: 40_000 })];
      const comparisons = [
        ascending(
          'strain at the peak for twice the viscosity and for it',
          [viscous, base].map((result) => figure(result, 'probeStrainAtPeak')),
          VISCOPLASTIC,
        ),
      ];
      const variants = {
        'yield at 85 MPa': { a: 0 },
        'yield at 135 MPa': { a: 50 },
        'yield at 185 MPa': { a: 100 },
        'half as much hardening again': { b: 700 },
      };
      for (const [name, flow] of Object.entries(variants))
        comparisons.push(
          compareNumber(
            `peak stress with ${name}`,
            figure(await coarse(flow), 'probePeakStress'),
            figure(base, 'probePeakStress'),
            0.02,
            `${VISCOPLASTIC}: hardly changed`,
          ),
        );
      return comparisons;
    },
  },
];
