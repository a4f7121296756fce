// The figures, curves and cross-checks of one slit.
import type { Dimension } from '../../model/units.ts';
import { addCheck, type Axis, type Curve, type Quantity, type Result } from '../../results.ts';
import { rootBetween } from '../../stepping/bracket.ts';
import type { Fabric } from './fabric.ts';
import { hedgepeth } from './sheet.ts';
import type { Slit, Stage } from './slit.ts';

const TEARING = 'At tearing';
const LOADING = 'Under a rising load';
const YARNS = ['First intact yarn', 'Second intact yarn'];
const PROFILE_POINTS = 60;

export const TENSION: Axis = { label: 'Tension', dimension: 'lineLoad' };
export const CONCENTRATION = {
  label: 'Stress concentration against tension',
  x: TENSION,
  y: { label: 'Stress concentration', dimension: 'none' } as Axis,
};

export function tensionAt({ breakingLoad, spacing }: Fabric, share: number): number {
  return (share * breakingLoad) / spacing;
}

/** Along the yarns, lengths are in lag lengths if that length is not known. */
function lengthAxis({ lagLength }: Fabric, label: string): Axis {
  return lagLength ? { label, dimension: 'length' } : { label: `${label} in lag lengths`, dimension: 'none' };
}

/** Adds quantities under one heading, leaving out those that the input does not determine. */
export function quantitiesOf(result: Result, section: string) {
  return (key: string, label: string, dimension: Dimension, value?: number, more?: Partial<Quantity>) => {
    if (value !== undefined) result.quantities.push({ key, label, section, dimension, value, ...more });
  };
}

export function describeTearing(result: Result, fabric: Fabric, slit: Slit): void {
  const { lagLength, tolerance, cutYarns } = fabric;
  const { share, state } = slit.tearing;
  const [first, second] = state.concentrations;
  const [headline, detail] = [{ headline: true }, { detail: true }];
  let add = quantitiesOf(result, TEARING);
  add('tearingTension', 'Tension at the onset of tearing', 'lineLoad', tensionAt(fabric, share), headline);
  add('strengthRatio', 'Share of the intact strength', 'none', share);
  add('tearingYarnLoad', 'Remote load in a yarn', 'force', share * fabric.breakingLoad);
  add('tearingConcentration', 'Stress concentration at tearing', 'none', 1 / share, headline);
  add('firstYarnConcentration', 'In the first intact yarn', 'none', first);
  add('secondYarnConcentration', 'In the second intact yarn', 'none', second);
  if (tolerance > 0) {
    const alone = tensionAt(fabric, slit.firstYarnRupture.share);
    add(
      'slipLength',
      'Slip length on each side of the slit',
      'length',
      lagLength && lagLength * state.length,
    );
    add('relativeSlipLength', 'Slip length in lag lengths', 'none', state.length, { detail: !!lagLength });
    add('firstYarnTension', 'Tension at which the first intact yarn would break', 'lineLoad', alone, detail);
  }

  add = quantitiesOf(result, 'Fabric and slit');
  add('cutYarns', 'Cut yarns', 'none', cutYarns);
  add('slitLength', 'Width of the cut yarns', 'length', cutYarns * fabric.spacing);
  add('intactStrength', 'Strength without a slit', 'lineLoad', tensionAt(fabric, 1));
  add('elasticConcentration', 'Stress concentration without slip', 'none', slit.elastic.concentrations[0]);
  if (tolerance > 0) {
    add('slitTolerance', 'Slit tolerance', 'none', tolerance);
    add('firstSlipTension', 'Tension at first slip', 'lineLoad', tensionAt(fabric, slit.firstSlipShare), {
      note: state.length === 0 ? 'The fabric tears before it slips.' : undefined,
    });
  }
  add('lagLength', 'Lag length', 'length', lagLength);
  add('disturbedLength', 'Disturbed length on each side', 'length', lagLength && lagLength * reachOf(slit), {
    note: 'There the middle cut yarn has regained 90 % of its load. Edges and grips should lie further away.',
  });
}

/** In lag lengths. */
function reachOf({ tearing: { state }, cutYarns }: Slit): number {
  const gap = (xi: number) => state.yarnLoad(cutYarns % 2 === 1 ? 0 : 0.5, xi) - 0.9;
  let far = cutYarns;
  while (gap(far) < 0) far *= 2;
  return rootBetween(gap, [0, far], [gap(0), gap(far)], 1e-9);
}

export function historyCurves(fabric: Fabric, stages: Stage[]): Curve[] {
  const x = [0, ...stages.map(({ share }) => tensionAt(fabric, share))];
  // Up to the first stage nothing slips.
  const states = [stages[0], ...stages].map(({ state }) => state);
  const concentration: Curve = {
    key: 'concentrationHistory',
    section: LOADING,
    ...CONCENTRATION,
    series: YARNS.map((label, i) => ({ label, x, y: states.map((state) => state.concentrations[i]) })),
  };
  if (states.at(-1)!.length === 0) return [concentration];
  const slip: Curve = {
    key: 'slipHistory',
    label: 'Slip length against tension',
    section: LOADING,
    x: TENSION,
    y: lengthAxis(fabric, 'Slip length'),
    series: [{ label: YARNS[0], x, y: states.map(({ length }) => length * (fabric.lagLength ?? 1)) }],
  };
  return [concentration, slip];
}

export function describeProfiles(result: Result, fabric: Fabric, { share, state }: Stage): void {
  const { tip } = state.sheet;
  const load = (place: number, xi: number) => share * fabric.breakingLoad * state.yarnLoad(place, xi);
  const y: Axis = { label: 'Yarn load', dimension: 'force' };
  const far = Math.max(4, 2.5 * state.length);
  const even = Array.from({ length: PROFILE_POINTS + 1 }, (_, i) => (far * i) / PROFILE_POINTS);
  const apart = even.filter((xi) => Math.abs(xi - state.length) > 1e-9 * far);
  const stations = [...apart, state.length].sort((a, b) => a - b);
  const x = stations.map((xi) => xi * (fabric.lagLength ?? 1));
  const ahead = Array.from(
    { length: Math.min(12, Math.floor((fabric.heldYarn ?? Infinity) - tip)) },
    (_, i) => i,
  );
  result.curves.push(
    {
      key: 'alongYarns',
      label: 'Load along the yarns at the tip',
      section: TEARING,
      x: lengthAxis(fabric, 'Distance from the slit'),
      y,
      series: [
        ...YARNS.map((label, i) => ({ label, x, y: stations.map((xi) => load(tip + i, xi)) })),
        { label: 'Last cut yarn', x, y: stations.map((xi) => (xi > 0 ? load(tip - 1, xi) : 0)) },
      ],
    },
    {
      key: 'aheadOfTip',
      label: 'Load in the yarns ahead of the tip',
      section: TEARING,
      x: { label: 'Intact yarn', dimension: 'none' },
      y,
      series: [
        {
          label: 'On the line of the slit',
          x: ahead.map((i) => i + 1),
          y: ahead.map((i) => load(tip + i, 0)),
          style: 'points',
        },
      ],
    },
  );
}

export function addChecks(result: Result, fabric: Fabric, { elastic, tearing: { state } }: Slit): void {
  const check = (label: string, value: number) => addCheck(result, TEARING, label, Math.abs(value), 1e-6);
  const { tip } = state.sheet;
  check('The cut end at the tip carries no load', state.yarnLoad(tip - 1, 0));
  if (!fabric.heldYarn)
    check(
      "Without slip, the stress concentration is Hedgepeth's",
      elastic.concentrations[0] / hedgepeth(fabric.cutYarns) - 1,
    );
  if (state.length === 0) return;
  const [first] = state.concentrations;
  const shed = first - state.yarnLoad(tip, state.length);
  check(
    'The slipping yarn sheds the load that the slip force takes',
    (shed - state.length / state.load) / first,
  );
}
