// The curve of the path, its events and its tables.
import { AXES } from '../../materials/voigt.ts';
import type { Dimension } from '../../model/units.ts';
import type { Column, Curve, Quantity } from '../../results.ts';
import type { StepReport } from '../../solids/report.ts';
import type { Drive } from './drive.ts';
import { CURVE_KEY } from './film.ts';
import { ONSET } from './path.ts';
import type { PathRecord } from './record.ts';
import { snapBackTurns, turningPoints } from './turning-points.ts';

/** The names of the curve's coordinates, in keys and in labels. */
function namesOf({ x, y }: Drive['curve']) {
  const load = { stress: 'stress', force: 'force' }[y.dimension as string] ?? 'load factor';
  return { x: x.dimension === 'length' ? 'displacement' : 'strain', y: load };
}

const capital = (text: string) => text[0].toUpperCase() + text.slice(1);

/** The keys are the same for a part and a cell, so `displacement` may be a strain and `load` a stress. */
function curveColumns(curve: Drive['curve'], event = ''): Column[] {
  const names = namesOf(curve);
  const key = (name: string) => (event ? event + capital(name) : name);
  return [
    { key: key('displacement'), label: capital(names.x), dimension: curve.x.dimension },
    { key: key('load'), label: capital(names.y), dimension: curve.y.dimension },
  ];
}

export function pathCurve({ curve }: Drive, { points }: PathRecord): Omit<Curve, 'section'> {
  const series = { label: 'Path', x: points.map(({ x }) => x), y: points.map(({ y }) => y) };
  return { key: CURVE_KEY, ...curve, series: [series] };
}

function inOrderOfFailure({ sites }: PathRecord) {
  const rank = ({ failure }: PathRecord['sites'][number]) => failure?.step ?? Number.MAX_VALUE;
  return sites.toSorted((a, b) => rank(a) - rank(b) || b.totals.damage - a.totals.damage);
}

function describeEvents(report: StepReport, drive: Drive, record: PathRecord): void {
  const { x, y } = drive.curve;
  const names = namesOf(drive.curve);
  const { points } = record;
  const end = points.at(-1)!;
  const add = (key: string, label: string, dimension: Dimension, value?: number, rest?: Partial<Quantity>) =>
    value !== undefined && report.quantity(key, label, dimension, value, rest);
  const headline = { headline: true };
  const peak = [...turningPoints(points, 'y'), end].reduce((best, next) =>
    Math.abs(next.y) > Math.abs(best.y) ? next : best,
  );
  const rising = peak === end ? 'It is still rising at the end.' : undefined;
  add('peakLoad', `Largest ${names.y}`, y.dimension, peak.y, { ...headline, note: rising });
  add('peakDisplacement', `${capital(names.x)} at the peak`, x.dimension, peak.x);

  const onset = points.find(({ totals }) => totals.usage >= 1 - ONSET);
  add('onsetLoad', `${capital(names.y)} at which softening begins`, y.dimension, onset?.y);
  add('onsetDisplacement', `${capital(names.x)} at which softening begins`, x.dimension, onset?.x);
  add('finalLoad', `${capital(names.y)} at the end`, y.dimension, end.y);
  add('finalDisplacement', `${capital(names.x)} at the end`, x.dimension, end.x, { detail: true });
  if (y.dimension === 'force')
    add('loadFactor', 'Load factor at the end', 'none', end.loadFactor, { detail: true });

  const turns = snapBackTurns(points, peak.y);
  const marks = [
    ...(onset ? [{ label: 'Softening begins', x: onset.x, y: onset.y }] : []),
    { label: 'Peak', x: peak.x, y: peak.y },
  ];
  report.curve({ ...pathCurve(drive, record), marks: rising ? marks.slice(0, -1) : marks });
  add('snapBacks', 'Snap-backs', 'none', turns.filter(({ summit }) => summit).length);
  if (turns.length === 0) return;
  report.table({
    key: 'turningPoints',
    label: 'Turning points',
    detail: turns.length > 4,
    columns: [{ key: 'event', label: 'Snap-back' }, ...curveColumns(drive.curve)],
    rows: turns.map((turn) => [turn.summit ? 'begins' : 'ends', turn.x, turn.y]),
  });
}

function describeSites(report: StepReport, { curve, copies }: Drive, record: PathRecord): void {
  const { totals } = record.points.at(-1)!;
  const sites = inOrderOfFailure(record);
  if (sites.length === 0) return;
  const [{ failure }] = sites;
  const note = 'An interface has failed once half of its fracture energy is gone.';
  if (failure && sites.length > 1) {
    const label = `${capital(namesOf(curve).x)} at the first failure`;
    report.quantity('firstFailure', label, curve.x.dimension, failure.x, { headline: true });
  }
  report.quantity(
    'failedInterfaces',
    'Failed interfaces',
    'none',
    sites.filter((site) => site.failure).length,
    {
      detail: sites.length === 1,
      note: `Of ${sites.length}.`,
    },
  );
  report.quantity(
    'dissipatedEnergy',
    'Energy dissipated in interfaces',
    'energy',
    copies * totals.dissipated,
    { headline: true },
  );
  report.quantity('brokenArea', 'Newly broken area', 'area', copies * totals.brokenArea, { headline: true });
  report.quantity('interfaceArea', 'Area that was bonded', 'area', copies * totals.area, { detail: true });
  report.table({
    key: 'failures',
    label: 'Failure of the interfaces, in order',
    detail: !failure,
    note,
    columns: [
      { key: 'interface', label: 'Interface' },
      ...curveColumns(curve, 'failure'),
      { key: 'damage', label: 'Final damage', dimension: 'none' },
    ],
    rows: sites.map(({ site, failure: at, totals: own }) => [
      site.name,
      at?.x ?? '',
      at?.y ?? '',
      own.damage,
    ]),
  });
  report.table({
    key: 'sites',
    label: 'Places of the interfaces, and their onset of softening',
    detail: true,
    columns: [
      { key: 'interface', label: 'Interface' },
      ...AXES.map((key) => ({ key, label: key, dimension: 'length' as const })),
      { key: 'area', label: 'Area', dimension: 'area' },
      ...curveColumns(curve, 'onset'),
    ],
    rows: sites.map(({ site, onset, totals: own }) => [
      site.name,
      ...site.place,
      copies * own.area,
      onset?.x ?? '',
      onset?.y ?? '',
    ]),
  });
}

export function describePath(report: StepReport, drive: Drive, record: PathRecord): void {
  describeEvents(report, drive, record);
  describeSites(report, drive, record);
  report.table({
    key: 'steps',
    label: 'Steps',
    detail: true,
    columns: [
      ...curveColumns(drive.curve),
      { key: 'opening', label: 'Largest opening', dimension: 'length' },
      { key: 'brokenArea', label: 'Broken area', dimension: 'area' },
      { key: 'dissipatedEnergy', label: 'Dissipated', dimension: 'energy' },
      { key: 'iterations', label: 'Iterations' },
    ],
    rows: record.points.map(({ x, y, totals, iterations }) => [
      x,
      y,
      totals.opening,
      drive.copies * totals.brokenArea,
      drive.copies * totals.dissipated,
      iterations,
    ]),
  });
}
