// The fibres' share of the result.
import type { Body } from '../../fem/body.ts';
import { cellMeasure } from '../../mesh/mapping.ts';
import { typeOfCell } from '../../mesh/mesh.ts';
import type { Dimension } from '../../model/units.ts';
import type { Column, Result } from '../../results.ts';
import type { Embedding } from './embedding.ts';
import type { Fibre } from './layout.ts';
import { embeddedLength } from './range.ts';
import type { Peaks, Response } from './response.ts';
import type { Tubes } from './tubes.ts';

export const SECTION = 'Fibres';
const [MOST_ROWS, MOST_SERIES] = [30, 8];

const PEAK_COLUMNS: (Column & { key: keyof Peaks })[] = [
  { key: 'leastForce', label: 'Least force', dimension: 'force' },
  { key: 'greatestForce', label: 'Greatest force', dimension: 'force' },
  { key: 'stress', label: 'Stress', dimension: 'stress' },
  { key: 'lineLoad', label: 'Line load', dimension: 'lineLoad' },
];

const total = (fibres: Fibre[], of: (fibre: Fibre) => number) =>
  fibres.reduce((sum, fibre) => sum + of(fibre), 0);

function peakOf({ peaks }: Response, fibres: Fibre[], key: keyof Peaks): number {
  const extreme = key === 'leastForce' ? Math.min : Math.max;
  return fibres.map((fibre) => peaks.get(fibre)![key]).reduce((a, b) => extreme(a, b));
}

function forceAlong(fibre: Fibre, { places, firstSample }: Tubes, { force }: Response) {
  const series = { label: fibre.name, x: [0], y: [force[firstSample[fibre.elements[0].index]]] };
  for (const { index, length } of fibre.elements) {
    const start = series.x[series.x.length - 1];
    for (let i = 1; i < places.length; i++) {
      series.x.push(start + places[i] * length);
      series.y.push(force[firstSample[index] + i]);
    }
  }
  return series;
}

export function describeFibres(
  result: Result,
  body: Body,
  embedding: Embedding,
  tubes: Tubes,
  response: Response,
): void {
  const { fibres, elements } = embedding.layout;
  const add = (key: string, label: string, dimension: Dimension, value: number | number[], rest = {}) =>
    result.quantities.push({ key, label, section: SECTION, dimension, value, ...rest });
  const peak = (key: keyof Peaks) => peakOf(response, fibres, key);
  const ranked = fibres.toSorted((a, b) => response.peaks.get(b)!.stress - response.peaks.get(a)!.stress);
  const [x, y, z] = response.displacement;
  const largest = (values: Float64Array) => values.reduce((most, value) => (value > most ? value : most), 0);
  const volume = body.cells.reduce(
    (sum, cell) => sum + (typeOfCell(body.mesh, cell).dimension === 3 ? cellMeasure(body.mesh, cell) : 0),
    0,
  );
  add('fibreForceRange', 'Fibre force', 'force', [peak('leastForce'), peak('greatestForce')], {
    labels: ['least', 'greatest'],
    headline: true,
  });
  add('largestFibreStress', 'Largest fibre stress', 'stress', peak('stress'), {
    note: `From force and bending, in "${ranked[0].name}".`,
    headline: true,
  });
  add('largestLineLoad', 'Largest line load on the solid', 'lineLoad', peak('lineLoad'));
  add(
    'largestFibreDisplacement',
    'Largest fibre displacement',
    'length',
    largest(x.map((value, i) => Math.hypot(value, y[i], z[i]))),
  );
  add('largestFibreMoment', 'Largest bending moment', 'moment', peak('moment'), { detail: true });
  add('largestFibreTorque', 'Largest torque', 'moment', peak('torque'), { detail: true });
  add('largestGap', 'Largest gap', 'length', largest(response.gap), {
    note: "Between a fibre's axis and the solid.",
    detail: true,
  });
  add(
    'fibreVolumeFraction',
    'Fibre volume fraction',
    'none',
    total(fibres, (fibre) => fibre.family.section.area * embeddedLength(fibre)) / volume,
    { detail: true },
  );
  add('penalty', 'Penalty', 'stress', embedding.penalty, { detail: true });
  add('beamElements', 'Beam elements', 'none', elements.length, { detail: true });

  const families = [...Map.groupBy(fibres, ({ family }) => family)];
  // What is left of a cancellation is not worth a reader's attention.
  const noise = 1e-9 * Math.max(-peak('leastForce'), peak('greatestForce'));
  const peaksOf = (own: Fibre[]) =>
    PEAK_COLUMNS.map(({ key, dimension }) => {
      const value = peakOf(response, own, key);
      return dimension === 'force' && Math.abs(value) < noise ? 0 : value;
    });
  result.tables.push(
    {
      key: 'families',
      label: 'Extremes of each family',
      section: SECTION,
      columns: [{ key: 'family', label: 'Family' }, ...PEAK_COLUMNS],
      rows: families.map(([{ label }, own]) => [label, ...peaksOf(own)]),
    },
    {
      key: 'layout',
      label: 'Layout',
      section: SECTION,
      detail: true,
      columns: [
        { key: 'family', label: 'Family' },
        { key: 'fibres', label: 'Fibres' },
        { key: 'elements', label: 'Elements' },
        { key: 'length', label: 'Length', dimension: 'length' },
        { key: 'embeddedLength', label: 'Inside the solid', dimension: 'length' },
      ],
      rows: families.map(([{ label }, own]) => [
        label,
        own.length,
        total(own, (fibre) => fibre.elements.length),
        total(own, (fibre) => fibre.length),
        total(own, embeddedLength),
      ]),
    },
    {
      key: 'fibres',
      label: fibres.length > MOST_ROWS ? `The ${MOST_ROWS} most stressed fibres` : 'Fibres by stress',
      section: SECTION,
      detail: true,
      columns: [{ key: 'fibre', label: 'Fibre' }, ...PEAK_COLUMNS],
      rows: ranked.slice(0, MOST_ROWS).map((fibre) => [fibre.name, ...peaksOf([fibre])]),
    },
  );
  const leaders = [...Map.groupBy(ranked, ({ family }) => family).values()].slice(0, MOST_SERIES);
  result.curves.push({
    key: 'fibreForce',
    label: 'Force along the most stressed fibre of each family',
    section: SECTION,
    x: { label: 'Distance from the start', dimension: 'length' },
    y: { label: 'Force', dimension: 'force' },
    series: leaders.map(([fibre]) => forceAlong(fibre, tubes, response)),
  });
}
