// The motion as results: the load curve, reactions, the probe and the frames.
import { AXES } from '../../materials/voigt.ts';
import { formatQuantity } from '../../model/format.ts';
import type { Dimension } from '../../model/units.ts';
import type { Axis, Curve, CurvePoint, Quantity, Result } from '../../results.ts';
import { describeSupport } from '../../solids/restraints.ts';
import type { Session } from '../../solids/session.ts';
import type { History, Sample } from './history.ts';
import type { ExplicitInput, ExplicitModel } from './schema.ts';
import type { Solid } from './solid.ts';

export const SECTION = 'Response';
/** A reaction below this share of the largest is rounding. */
const NOISE = 1e-9;
const FORCE: Axis = { label: 'Force', dimension: 'force' };

export interface Run {
  model: ExplicitModel;
  session: Session;
  solid: Solid;
  history: History;
}

export function timeAxis({ duration }: ExplicitInput): Axis {
  return { label: 'Time', dimension: duration < 0.1 ? 'waveTime' : 'time' };
}

/** Adds quantities to one section. */
export function quantitiesOf(result: Result, section: string) {
  return (
    key: string,
    label: string,
    dimension: Dimension,
    value: Quantity['value'],
    rest: Partial<Quantity> = {},
  ) => result.quantities.push({ key, label, section, dimension, value, ...rest });
}

export function overTime({ samples }: History, label: string, valueOf: (sample: Sample) => number) {
  return { label, x: samples.map(({ time }) => time), y: samples.map(valueOf) };
}

/** The curve that the frames lie on: that of the load if a support moves, and else that of the response. */
export function leadingCurve({ model: { analysis }, history: { driver, motions } }: Run) {
  if (driver) {
    const x: Axis = { label: 'Displacement', dimension: 'length' };
    const pointOf = ({ time, reactions }: Sample): CurvePoint => ({
      x: driver.displacement(time),
      y: reactions[motions.indexOf(driver)],
    });
    return {
      curve: { key: 'load', label: 'Load over displacement', x, y: FORCE },
      series: driver.label,
      pointOf,
    };
  }
  const pointOf = ({ time, response }: Sample): CurvePoint => ({ x: time, y: response });
  return { curve: responseCurve(analysis), series: 'Response', pointOf };
}

function responseCurve(analysis: ExplicitInput): Pick<Curve, 'key' | 'label' | 'x' | 'y'> {
  const label = analysis.monitor
    ? `Displacement along ${analysis.monitor.direction}`
    : 'Largest displacement';
  return { key: 'response', label: 'Response', x: timeAxis(analysis), y: { label, dimension: 'length' } };
}

function describeLoad(result: Result, run: Run): void {
  const { driver, motions, samples, peakLoad, firstCrack } = run.history;
  if (!driver) return;
  const quantity = quantitiesOf(result, SECTION);
  const peak = { x: driver.displacement(peakLoad.time), y: peakLoad.value };
  quantity('peakLoad', 'Peak load', 'force', peak.y, {
    headline: true,
    note: `The reaction of ${driver.label}.`,
  });
  quantity('displacementAtPeak', 'Displacement at the peak load', 'length', peak.x, { headline: true });
  const { curve, pointOf } = leadingCurve(run);
  const series = motions.flatMap(({ label, driven, displacement }, k) =>
    driven
      ? [
          {
            label,
            x: samples.map(({ time }) => displacement(time)),
            y: samples.map(({ reactions }) => reactions[k]),
          },
        ]
      : [],
  );
  const cracking = samples.find(({ time }) => time === firstCrack?.time);
  const marks = cracking ? [{ label: 'First crack', ...pointOf(cracking) }] : [];
  result.curves.push({ ...curve, section: SECTION, series, marks });
}

function describeReactions(result: Result, { model, history }: Run): void {
  const { motions, samples } = history;
  const peaks = motions.map((_, k) => Math.max(...samples.map(({ reactions }) => Math.abs(reactions[k]))));
  const noise = NOISE * Math.max(...peaks);
  const series = motions
    .map(({ label }, k) => overTime(history, label, ({ reactions }) => reactions[k]))
    .filter((_, k) => peaks[k] > noise);
  if (series.length === 0) return;
  const item = { label: 'Reactions', section: SECTION };
  result.curves.push({ ...item, key: 'reactionHistory', x: timeAxis(model.analysis), y: FORCE, series });
  const last = samples.at(-1)!.reactions.map((force) => (Math.abs(force) > noise ? force : 0));
  const along = (index: number, c: number) =>
    motions.reduce(
      (sum, { support, direction }, k) => sum + (support === index ? last[k] * direction[c] : 0),
      0,
    );
  result.tables.push({
    ...item,
    key: 'reactions',
    label: 'Reactions at the end',
    detail: true,
    columns: [
      { key: 'support', label: 'Support' },
      ...AXES.map((key) => ({ key, label: key, dimension: 'force' as const })),
    ],
    rows: model.supports.map((support, i) => [
      describeSupport(support, i),
      ...AXES.map((_, c) => along(i, c)),
    ]),
  });
}

function describeProbe(result: Result, { model, history: { samples } }: Run): void {
  const readings = samples.flatMap(({ probe }) => probe ?? []);
  if (readings.length === 0) return;
  const section = 'Probe';
  const quantity = quantitiesOf(result, section);
  const peak = readings.reduce((most, reading) => (reading.stress > most.stress ? reading : most));
  const note = 'The largest principal values of true stress and logarithmic strain.';
  quantity('probePeakStress', 'Peak stress at the probe', 'stress', peak.stress, { note });
  const { time } = samples[readings.indexOf(peak)];
  quantity('probePeakTime', 'Time of that peak', timeAxis(model.analysis).dimension, time);
  quantity('probeStrainAtPeak', 'Strain at that peak', 'none', peak.strain);
  result.curves.push({
    key: 'probeStressStrain',
    label: 'Stress over strain at the probe',
    section,
    x: { label: 'Largest logarithmic strain', dimension: 'none' },
    y: { label: 'Largest principal stress', dimension: 'stress' },
    series: [
      { label: 'Probe', x: readings.map(({ strain }) => strain), y: readings.map(({ stress }) => stress) },
    ],
  });
  const strains = readings.map(({ plasticStrain }) => plasticStrain);
  if (!strains.at(-1)) return;
  quantity('probePlasticStrain', 'Plastic strain at the probe, at the end', 'none', strains.at(-1)!);
  result.curves.push({
    key: 'probeFlow',
    label: 'Flow at the probe',
    section,
    x: { label: 'Plastic strain', dimension: 'none' },
    y: { label: 'Von Mises stress', dimension: 'stress' },
    series: [{ label: 'Probe', x: strains, y: readings.map(({ vonMises }) => vonMises) }],
  });
}

export function frameLabel({ model, session }: Run, time: number): string {
  const rounded = Number(time.toPrecision(4));
  return `Time ${formatQuantity(rounded, timeAxis(model.analysis).dimension, session.context.units)}`;
}

export function describeMotion(result: Result, run: Run): void {
  const { model, session, solid, history } = run;
  const { samples, frames, driver } = history;
  const quantity = quantitiesOf(result, SECTION);
  describeLoad(result, run);
  const response = overTime(history, 'Response', (sample) => sample.response);
  const peak = response.y.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
  quantity('peakDisplacement', 'Peak of the response', 'length', peak, { headline: !driver });
  if (!driver || model.analysis.monitor)
    result.curves.push({ ...responseCurve(model.analysis), section: SECTION, series: [response] });
  const largest = (key: 'vonMises' | 'plasticStrain') => Math.max(...frames.map((frame) => frame[key]));
  quantity('peakVonMises', 'Largest von Mises stress in any frame', 'stress', largest('vonMises'), {
    headline: history.bonded.length === 0,
    note: 'It is the mean of an element, so a surface in bending has more. So may a moment between frames.',
  });
  if (solid.groups.some(({ law }) => law.hardening))
    quantity('largestPlasticStrain', 'Largest plastic strain', 'none', largest('plasticStrain'));
  quantity('time', 'Time reached', timeAxis(model.analysis).dimension, samples.at(-1)!.time, {
    detail: true,
  });
  describeReactions(result, run);
  describeProbe(result, run);

  if (!session.context.fields) return;
  const { curve, pointOf } = leadingCurve(run);
  result.datasets.push({
    label: SECTION,
    domain: session.domain,
    curve: curve.key,
    frames: frames.map(({ sample, fields }) => ({
      label: frameLabel(run, sample.time),
      time: sample.time,
      point: pointOf(sample),
      fields: [...fields, session.regionField],
    })),
  });
}
