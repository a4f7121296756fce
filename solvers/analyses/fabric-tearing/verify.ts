import { columnOf, valueOf, type Comparison, type VerificationCase } from '../../verification.ts';
import { Sheet, hedgepeth } from './sheet.ts';
import { SlipState } from './slip.ts';
import { Slit } from './slit.ts';
import { matchRegions } from './verify-matching.ts';

const method = 'fabric-slit-tearing-shear-lag';
const PAPER = 'Godfrey, Rossettos and Bosselman (2004), comparison with a fiber composite sheet model';
const INDEPENDENT = 'independent calculation';
const HEDGEPETH = "closed form: Hedgepeth's product";
const MATCHED = 'independent calculation: eigenvectors matched over the whole width';
/** The width of the independent calculations. */
const HELD = 200;

/** Its spacing is 1 and its breaking load is its tolerance, so that a tension is the paper's dimensionless load. */
function model(cutYarns: number, slitTolerance: number, settings: object = {}): object {
  return {
    weft: 1,
    units: 'mm',
    fabric: { yarnSpacing: 1, breakingLoad: slitTolerance, slitTolerance },
    slit: { cutYarns },
    analysis: { type: 'fabricTearing', steps: 1, longestSlit: cutYarns, ...settings },
  };
}

function against(source: string, tolerance: number) {
  return (quantity: string, computed: number, reference: number): Comparison => ({
    quantity,
    computed,
    reference,
    tolerance,
    source,
  });
}

const independent = against(INDEPENDENT, 1e-3);

/** By cut yarns: the load and the concentration at slip lengths of 0.5, 1 and 2. */
const AT_LENGTHS = new Map([
  [7, [0.8469, 2.3855, 1.3976, 2.1717, 2.9121, 1.8546]],
  [15, [0.5629, 3.3368, 0.9094, 3.0231, 1.8047, 2.5554]],
  [31, [0.3873, 4.6888, 0.6205, 4.2376, 1.2072, 3.5635]],
]);
/** By cut yarns: the concentration when the first intact yarn breaks, for tolerances of 1, 2 and 4. */
const AT_RUPTURE = new Map([
  [7, [2.5459, 2.3902, 2.0164]],
  [15, [3.5716, 3.2902, 2.6823]],
  [31, [5.0264, 4.5818, 3.6625]],
]);

export const cases: VerificationCase[] = [
  {
    method,
    name: 'Published loads at first slip, stress concentrations and slip length',
    async compare(run) {
      const short = await run(model(15, 5));
      const [low, middle, high] = [
        await run(model(31, 4.3, { tension: 0.62 })),
        await run(model(31, 4.3, { tension: 0.82 })),
        await run(model(31, 4.3, { tension: 1.16 })),
      ];
      const [fine, close, coarse] = [0.001, 0.01, 0.05].map((tolerance) => against(PAPER, tolerance));
      return [
        fine('Load at first slip, 15 yarns', valueOf(short, 'firstSlipTension'), 0.294),
        fine('Load at first slip, 31 yarns', valueOf(low, 'firstSlipTension'), 0.204),
        close('Elastic stress concentration, 31 yarns', valueOf(low, 'elasticConcentration'), 5.03),
        coarse('Stress concentration at load 0.62', valueOf(low, 'serviceConcentration'), 4.2),
        close('Stress concentration at load 0.82', valueOf(middle, 'serviceConcentration'), 3.95),
        coarse('Stress concentration at load 1.16', valueOf(high, 'serviceConcentration'), 3.6),
        close('Slip length at load 0.82', valueOf(middle, 'serviceRelativeSlipLength'), 1.37),
      ];
    },
  },
  {
    method,
    name: 'Residual strength against slit length',
    async compare(run) {
      const checks: Comparison[] = [];
      for (const [cutYarns, references] of AT_RUPTURE)
        for (const [i, tolerance] of [1, 2, 4].entries()) {
          const result = await run(model(cutYarns, tolerance, { heldYarn: HELD }));
          const computed = tolerance / valueOf<number>(result, 'firstYarnTension');
          checks.push(
            independent(`Concentration, ${cutYarns} yarns, tolerance ${tolerance}`, computed, references[i]),
          );
        }
      // A tolerance of 1 tears these slits before they slip.
      const curve = await run(model(7, 1, { longestSlit: 64 }));
      const tensions = columnOf(curve, 'slits', 'tension');
      const exact = against(HEDGEPETH, 1e-9);
      return [
        ...checks,
        ...columnOf(curve, 'slits', 'cutYarns').map((count, i) =>
          exact(`Strength on the curve, ${count} yarns`, tensions[i], 1 / hedgepeth(count)),
        ),
      ];
    },
  },
  {
    method,
    name: 'Elastic sheet, and its convergence with the width',
    async compare() {
      const elastic = (cutYarns: number, heldYarn?: number) =>
        new SlipState(new Sheet(cutYarns, heldYarn), 0);
      const factor = (cutYarns: number, heldYarn?: number) => elastic(cutYarns, heldYarn).concentrations[0];
      const error = (heldYarn: number) => hedgepeth(31) - factor(31, heldYarn);
      const exact = [1.33333, 1.82857, 2.54608, 3.57271, 5.03288];
      const held = [1.3333, 1.8285, 2.5459, 3.5716, 5.0264];
      return [
        ...[1, 3, 7, 15, 31].flatMap((count, i) => [
          against(HEDGEPETH, 5e-6)(`Concentration, ${count} yarns`, factor(count), exact[i]),
          independent(`Concentration, ${count} yarns, yarn 200 held`, factor(count, HELD), held[i]),
        ]),
        ...[2, 30, 400].map((count) =>
          against(HEDGEPETH, 1e-8)(`Concentration, ${count} yarns`, factor(count), hedgepeth(count)),
        ),
        ...[40, 60, 100].map((heldYarn, i) =>
          independent(`31 yarns, yarn ${heldYarn} held`, factor(31, heldYarn), [4.859, 4.959, 5.007][i]),
        ),
        against('theory', 0.05)('Order of convergence with the width', Math.log2(error(200) / error(400)), 2),
        against('closed form: 4/π', 1e-9)('Load at first slip, 1 yarn', elastic(1).load, 4 / Math.PI),
        independent('Load at first slip, 3 yarns', elastic(3, HELD).load, 0.6791),
        independent('Load at first slip, 7 yarns', elastic(7, HELD).load, 0.4342),
      ];
    },
  },
  {
    method,
    name: 'Load and stress concentration at given slip lengths',
    async compare() {
      const state = (cutYarns: number, length: number) => new SlipState(new Sheet(cutYarns, HELD), length);
      const both = (cutYarns: number, length: number, [load, concentration]: number[]) => {
        const own = state(cutYarns, length);
        const place = `${cutYarns} yarns, slip length ${length}`;
        return [
          independent(`Load, ${place}`, own.load, load),
          independent(`Concentration, ${place}`, own.concentrations[0], concentration),
        ];
      };
      const slit = new Slit({ tolerance: 1, heldYarn: HELD }, 31);
      return [
        ...[...AT_LENGTHS].flatMap(([count, row]) =>
          [0.5, 1, 2].flatMap((length, i) => both(count, length, row.slice(2 * i))),
        ),
        ...both(31, 1e-4, [0.2038, 5.0264]),
        independent('Second yarn, 7 yarns, slip length 2', state(7, 2).concentrations[1], 1.963),
        independent('Second yarn, 31 yarns, slip length 2', state(31, 2).concentrations[1], 3.585),
        ...[0.62, 0.82, 1.16].map((load, i) =>
          independent(
            `Concentration at load ${load}`,
            slit.at(load).state.concentrations[0],
            [4.238, 3.952, 3.603][i],
          ),
        ),
        independent('Slip length at load 0.82', slit.at(0.82).state.length, 1.37),
      ];
    },
  },
  {
    method,
    name: 'Odd and even slits against the matching of two regions',
    async compare() {
      const [intact, length] = [10, 2.5];
      const same = against(MATCHED, 1e-7);
      return [1, 2, 7, 8].flatMap((count) => {
        const own = new SlipState(
          new Sheet(count, Math.ceil(count / 2) + intact + (1 - (count % 2))),
          length,
        );
        const other = matchRegions(count, intact, length);
        return [
          same(`Load, ${count} yarns`, own.load, other.load),
          same(`First yarn, ${count} yarns`, own.concentrations[0], other.concentrations[0]),
          same(`Second yarn, ${count} yarns`, own.concentrations[1], other.concentrations[1]),
        ];
      });
    },
  },
  {
    method,
    name: 'Convergence with the nodes in the slip zone',
    async compare() {
      const sheet = new Sheet(31);
      return [1, 10, 64].map((length) => {
        const ratio = new SlipState(sheet, length).load / new SlipState(sheet, length, 80).load;
        return against('80 nodes', 1e-7)(`Load over the refined one, slip length ${length}`, ratio, 1);
      });
    },
  },
];
