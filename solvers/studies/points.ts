// The input values of every case, for the studies that know them beforehand.
import { InputError, atField } from '../errors.ts';
import { tabulate, transpose } from '../linalg/small.ts';
import { formatList } from '../model/format.ts';
import { seededRandom } from '../random.ts';
import { readColumn, readValue, type StudyReading } from './case.ts';
import { quantilesOf } from './distributions.ts';
import { MOST_CASES, type Study, type StudyOf, type Written } from './schema.ts';

export type PlannedStudy = Exclude<Study, { type: 'calibration' }>;

/** Drops the last digits, which differ between one machine's functions and another's. */
const tidy = (value: number, whole: boolean) => (whole ? Math.round(value) : Number(value.toPrecision(12)));

function listed(values: Written[], i: number, { inputs, units }: StudyReading): number[] {
  return values.map((value, k) => readValue(value, inputs[i], units, ['inputs', i, 'values', k]));
}

function gridValues(input: StudyOf<'grid'>['inputs'][number], i: number, reading: StudyReading): number[] {
  const { values, from, to, count, logarithmic } = input;
  const path = ['study', 'inputs', i];
  if (values && (from ?? to ?? count ?? logarithmic) === undefined) return listed(values, i, reading);
  if (values || from === undefined || to === undefined || !count)
    throw new InputError('needs either values, or from, to and count.', path);
  const first = readValue(from, reading.inputs[i], reading.units, ['inputs', i, 'from']);
  const last = readValue(to, reading.inputs[i], reading.units, ['inputs', i, 'to']);
  if (logarithmic && !(first * last > 0))
    throw new InputError(`cannot be logarithmic from ${from} to ${to}, which passes 0.`, path);
  const range = Array.from({ length: count }, (_, k) => {
    const share = k / (count - 1);
    return logarithmic ? first * (last / first) ** share : (1 - share) * first + share * last;
  });
  return [...new Set(range.map((value) => tidy(value, reading.inputs[i].whole)))];
}

/** The first input changes fastest. */
function gridPoints(study: StudyOf<'grid'>, reading: StudyReading): number[][] {
  const axes = study.inputs.map((input, i) => gridValues(input, i, reading));
  const count = axes.reduce((product, { length }) => product * length, 1);
  if (count > MOST_CASES)
    throw new InputError(`make ${count} cases; the limit is ${MOST_CASES}.`, ['study', 'inputs']);
  return axes.reduce<number[][]>(
    (points, values) => values.flatMap((value) => points.map((point) => [...point, value])),
    [[]],
  );
}

function samplePoints(study: StudyOf<'sampling'>, { inputs, units }: StudyReading): number[][] {
  const { cases, method, seed } = study;
  const random = seededRandom(seed);
  const quantiles = study.inputs.map(({ distribution }, i) =>
    quantilesOf(distribution, inputs[i], units, ['inputs', i, 'distribution']),
  );
  // Case by case, so that more Monte Carlo cases repeat the earlier ones. The offset keeps clear of 0.
  const probabilities = tabulate(cases, inputs.length, () => random() + 2 ** -33);
  if (method === 'latinHypercube') {
    for (const i of inputs.keys()) {
      const strata = probabilities.map((row) => ({ row, rank: random() })).sort((a, b) => a.rank - b.rank);
      strata.forEach(({ row }, stratum) => (row[i] = (stratum + row[i]) / cases));
    }
  }
  return probabilities.map((row) => row.map((p, i) => tidy(quantiles[i](p), inputs[i].whole)));
}

function convergencePoints(study: StudyOf<'convergence'>, reading: StudyReading): number[][] {
  const columns = study.inputs.map(({ values }, i) => listed(values, i, reading));
  const uneven = columns.findIndex(({ length }) => length !== columns[0].length);
  if (uneven > 0)
    throw new InputError(
      `has ${columns[uneven].length} values, but the first input has ${columns[0].length}.`,
      ['study', 'inputs', uneven, 'values'],
    );
  const [{ whole, dimension }] = reading.inputs;
  if (!whole && dimension !== 'length' && dimension !== 'time')
    throw new InputError('is no size, time step or count, so it cannot measure a refinement.', [
      'study',
      'inputs',
      0,
      'path',
    ]);
  const sizes = elementSizes(columns[0], whole);
  if (sizes.some((size, k) => !(size > 0 && size < (sizes[k - 1] ?? Infinity))))
    throw new InputError(`must be positive and ${whole ? 'rise' : 'fall'}, from coarse to fine.`, [
      'study',
      'inputs',
      0,
      'values',
    ]);
  return transpose(columns);
}

/** A count is one of elements along a line. */
export function elementSizes(values: number[], counts: boolean): number[] {
  return values.map((value) => (counts ? 1 / value : value));
}

function tablePoints(study: StudyOf<'table'>, reading: StudyReading) {
  const headings = study.inputs.map(({ column, path }) => column ?? path);
  const table = atField(['study', 'file'], () => reading.readTable(study.file, headings));
  if (table.rows.length === 0 || table.rows.length > MOST_CASES)
    throw new InputError(`has ${table.rows.length} cases, but 1 to ${MOST_CASES} can be run.`, [
      'study',
      'file',
    ]);
  const used = headings.map((heading) => heading.toLowerCase());
  const naming = table.columns.findIndex(({ name }) => /^(name|case)$/i.test(name));
  const unused = table.columns.filter(
    ({ name }, j) => name && j !== naming && !used.includes(name.toLowerCase()),
  );
  const listing = formatList(unused.map(({ name }) => `"${name}"`));
  return {
    points: transpose(
      headings.map((heading, i) => readColumn(table, heading, reading.inputs[i], reading.units, ['file'])),
    ),
    names: naming < 0 ? undefined : table.rows.map(({ cells }) => cells[naming] ?? ''),
    warnings: unused.length > 0 ? [`No input of the study reads ${listing} in "${study.file}".`] : [],
  };
}

export interface Plan {
  points: number[][];
  /** Of the cases, if a table names them. */
  names?: string[];
  warnings: string[];
}

export function planCases(study: PlannedStudy, reading: StudyReading): Plan {
  if (study.type === 'table') return tablePoints(study, reading);
  if (study.type === 'grid') return { points: gridPoints(study, reading), warnings: [] };
  if (study.type === 'sampling') return { points: samplePoints(study, reading), warnings: [] };
  return { points: convergencePoints(study, reading), warnings: [] };
}
