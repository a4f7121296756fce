// The load over the deflection, what happens on the way, and how it compares with plane sections.
import { formatNumber } from '../../model/format.ts';
import { addCheck, type Result } from '../../results.ts';
import { adder } from './describe-laws.ts';
import { describeSteel } from './describe-release.ts';
import type { Loading, Reading } from './loading.ts';
import { bendingResistance, resistedLoad } from './plane-sections.ts';
import type { Structure } from './structure.ts';

export const LOADING = 'Loading';
export const LOAD_CURVE = {
  key: 'loadDeflection',
  label: 'Load over deflection',
  x: { label: 'Deflection under the loads', dimension: 'length' },
  y: { label: 'Load', dimension: 'force' },
} as const;

/** How far the failure load may lie from that of plane sections, for the beam to have failed in bending. */
const SECTION_GAP = 0.15;
const INERTIA = 0.05;

function sectionLoadOf({ beam, tendons, weights }: Structure, { readings: [start], peak }: Loading) {
  const prestrains = tendons.map(({ prestrain }) => prestrain);
  const resistance = bendingResistance(beam, prestrains);
  if (!resistance) return undefined;
  const added = peak.reading.reactions.map((force, i) => force - start.reactions[i]);
  const total = added.reduce((sum, force) => sum + force);
  const perLoad = added.map((force) => force / total || 0);
  const weight = -weights.reduce((sum, force) => sum + force);
  const load = resistedLoad(beam, resistance, weight, start.reactions, perLoad);
  return Number.isFinite(load) && load > 0 ? { resistance, load } : undefined;
}

/** The highest until the first crack is open. */
function uncrackedLoad({ readings }: Loading): number {
  const cracking = readings.findIndex(({ events }) => events.includes('Cracking'));
  return Math.max(...readings.slice(0, cracking + 1 || undefined).map(({ load }) => load));
}

function judge(result: Result, loading: Loading, sectionLoad?: number): void {
  const { readings, peak, outcome } = loading;
  const { load, kineticEnergy, work } = peak.reading;
  if (outcome === 'running' || outcome === 'unstable') return;
  const rising = readings.slice(1, readings.indexOf(peak.reading) + 1);
  // The jolts of cracking cancel in the mean, and leave the inertia of the steady motion.
  const imbalance =
    Math.abs(rising.reduce((sum, reading) => sum + reading.imbalance, 0)) / (rising.length * load);
  addCheck(result, LOADING, 'The supports bear the force of the press', imbalance, INERTIA);
  addCheck(result, LOADING, 'Kinetic energy is small beside the work', kineticEnergy / work, INERTIA);
  if (Math.max(imbalance, kineticEnergy / work) > INERTIA)
    result.warnings.push('The press moves too fast for a static result. Raise analysis.duration.');
  if (sectionLoad === undefined) return;
  const excess = load / sectionLoad - 1;
  if (outcome === 'failed' && excess < -SECTION_GAP)
    result.warnings.push(
      `The beam fails at ${formatNumber(100 * (1 + excess), 2)} % of the load that its sections resist in bending: ` +
        'in shear, anchorage or bearing, or by early crushing. Such a load depends on the particle spacing and the ' +
        'duration. Vary both, and look at the cracks.',
    );
  else if (excess > 0 && load === uncrackedLoad(loading)) {
    if (readings.some(({ events }) => events.length > 0))
      result.warnings.push(
        'The steel cannot carry the load that cracks the beam, which breaks without warning.',
      );
  } else if (outcome === 'failed' || excess > 0)
    addCheck(result, LOADING, 'Plane sections give the same failure load', Math.abs(excess), SECTION_GAP);
}

export function describeLoading(result: Result, structure: Structure, loading: Loading): void {
  const { readings, peak, outcome } = loading;
  const add = adder(result, LOADING);
  const failed = outcome === 'failed';
  const peakLabel = failed ? 'Failure load' : 'Highest load';
  // A run that was cut short has no failure load, and must not be read as having one.
  add(failed ? 'failureLoad' : 'highestLoad', peakLabel, 'force', peak.reading.load, {
    headline: true,
    note: `Of all plates together, on top of the self-weight.${failed ? '' : ' The beam has not failed.'}`,
  });
  const sections = sectionLoadOf(structure, loading);
  if (sections) {
    add('sectionLoad', 'Failure load by plane sections', 'force', sections.load, { headline: true });
    add('bendingResistance', 'Bending resistance', 'moment', sections.resistance, {
      labels: ['sagging', 'hogging'],
      note: 'With perfect bond and mean strengths.',
    });
  }
  add('deflection', `Deflection at the ${peakLabel.toLowerCase()}`, 'length', peak.reading.deflection, {
    headline: true,
    note: 'The mean under the loads, from the beam at rest on its supports.',
  });
  if (readings.slice(1).some(({ events }) => events.includes('Cracking')))
    add('crackingLoad', 'Cracking load', 'force', uncrackedLoad(loading), {
      note: 'The highest until the first crack is open.',
    });
  add('reactions', `Reactions at the ${peakLabel.toLowerCase()}`, 'force', peak.reading.reactions, {
    labels: peak.reading.reactions.map((_, i) => `support ${i + 1}`),
  });

  const labelsOf = (reading: Reading) =>
    reading === peak.reading ? [...reading.events, peakLabel] : reading.events;
  const marks = readings.flatMap((reading) =>
    labelsOf(reading).map((label) => ({ label, x: reading.deflection, y: reading.load })),
  );
  result.tables.push({
    key: 'events',
    label: 'Events',
    section: LOADING,
    note: 'Each where it first happens.',
    columns: [
      { key: 'event', label: 'Event' },
      { key: 'load', label: 'Load', dimension: 'force' },
      { key: 'deflection', label: 'Deflection', dimension: 'length' },
    ],
    rows: marks.map(({ label, x, y }) => [label, y, x]),
  });
  const x = readings.map(({ deflection }) => deflection);
  const level = sections && { x: [0, x.at(-1)!], y: [sections.load, sections.load] };
  result.curves.push({
    ...LOAD_CURVE,
    section: LOADING,
    series: [
      { label: 'Particles', x, y: readings.map(({ load }) => load) },
      ...(level ? [{ label: 'Plane sections', style: 'dashed' as const, ...level }] : []),
    ],
    marks,
  });
  describeSteel(result, structure.beam, peak.state, 'AtPeak', LOADING, `at the ${peakLabel.toLowerCase()}`);
  if (outcome === 'stopped' && !structure.beam.input.largestDeflection)
    result.warnings.push(
      'The beam had not failed at the end of the travel, so there is no failure load. Raise analysis.largestDeflection.',
    );
  judge(result, loading, sections?.load);
}
