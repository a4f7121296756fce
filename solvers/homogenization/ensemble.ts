// Several random cells of one pattern, and the means of their results.
import type { SolveContext } from '../analysis.ts';
import { InputError } from '../errors.ts';
import type { Material } from '../materials/material.ts';
import { sampleOf, seedOf, type MicrostructureGeometry } from '../model/microstructure-geometry.ts';
import type { CrossCheck, Quantity, Result, Table } from '../results.ts';
import { estimateMean, type Estimate } from '../statistics.ts';

const section = 'Ensemble';

export interface EnsembleSettings {
  samples: number;
  /** The keys of the quantities that get a confidence interval. The first that a result has is plotted. */
  measured: string[];
  /** The section whose quantities go with the fields, and so stay those of the first cell. */
  firstOnly?: string;
}

/** One statistic of each number in values of the same shape. Anything else is the first value's. */
function entrywise<T>(values: T[], statistic: keyof Estimate): T {
  const [first] = values;
  if (values.every((value) => typeof value === 'number')) return estimateMean(values)[statistic] as T;
  if (!Array.isArray(first)) return first;
  return first.map((_, i) =>
    entrywise(
      values.map((value) => (value as unknown[])[i]),
      statistic,
    ),
  ) as T;
}

/** For each item that all results have, its counterparts in them. */
function common<Item extends { key: string }>(lists: Item[][]): Item[][] {
  return lists[0]
    .map(({ key }) => lists.flatMap((list) => list.find((item) => item.key === key) ?? []))
    .filter((alike) => alike.length === lists.length);
}

function meanQuantities(alike: Quantity[], { measured, firstOnly }: EnsembleSettings): Quantity[] {
  const [first] = alike;
  if (first.section === firstOnly) return [first];
  const of = (statistic: keyof Estimate) =>
    entrywise(
      alike.map(({ value }) => value),
      statistic,
    );
  const note = alike.every((quantity) => quantity.note === first.note) ? first.note : undefined;
  const mean = { ...first, note, value: of('mean') };
  if (!measured.includes(first.key)) return [mean];
  const { key, label, headline } = first;
  const spread = { ...first, note: undefined };
  return [
    mean,
    {
      ...spread,
      key: `${key}Confidence`,
      label: `${label}, ± at 95 %`,
      value: of('confidence'),
      detail: !headline,
    },
    {
      ...spread,
      key: `${key}Deviation`,
      label: `${label}, deviation`,
      value: of('deviation'),
      hidden: true,
      headline: false,
    },
  ];
}

function meanTables(alike: Table[]): Table[] {
  const layout = ({ rows }: Table) =>
    JSON.stringify(rows.map((row) => row.filter((cell) => typeof cell === 'string')));
  const rows = alike.map((table) => table.rows);
  if (alike.every((table) => layout(table) === layout(alike[0])))
    return [{ ...alike[0], rows: entrywise(rows, 'mean') }];
  return [{ ...alike[0], label: `${alike[0].label}, of the first cell` }];
}

function worstChecks(results: Result[]): CrossCheck[] {
  const alike = Map.groupBy(
    results.flatMap(({ checks }) => checks),
    ({ label }) => label,
  );
  return [...alike.values()].map(
    (checks) => checks.find(({ passed }) => !passed) ?? checks.toSorted((a, b) => b.value - a.value)[0],
  );
}

/** Warnings that differ only in their figures are given once. */
function allWarnings(results: Result[], firstSeed: number): string[] {
  const all = results.flatMap(({ warnings }, i) => warnings.map((text) => ({ text, seed: firstSeed + i })));
  return [...Map.groupBy(all, ({ text }) => text.replace(/\d[\d.e+-]*/g, '')).values()].map((alike) => {
    const [{ text, seed }] = alike;
    if (alike.length === results.length && alike.every((other) => other.text === text)) return text;
    return `Seed ${seed}${alike.length > 1 ? `, and ${alike.length - 1} more alike` : ''}: ${text}`;
  });
}

function meanMaterial(results: Result[]): Material | undefined {
  const keys = Object.keys(results[0].material ?? {}) as (keyof Material)[];
  const means = keys.map((key) => [
    key,
    entrywise(
      results.map(({ material }) => material![key]),
      'mean',
    ),
  ]);
  return results[0].material && Object.fromEntries(means);
}

/** The first entry of the first quantity measured, with the axes to plot it on. */
function tracked({ quantities }: Result, { measured }: EnsembleSettings) {
  const [{ label, labels, dimension, value }] = measured.flatMap((key) =>
    quantities.filter((q) => q.key === key),
  );
  const y = { label: labels ? `${label}, ${labels[0]}` : label, dimension };
  const curve = {
    label: 'The mean as cells are added',
    x: { label: 'Cells', dimension: 'none' },
    y,
  } as const;
  return { curve, value: [value].flat(2)[0] };
}

function describeEnsemble(
  result: Result,
  results: Result[],
  settings: EnsembleSettings,
  firstSeed: number,
): void {
  const values = results.map((one) => tracked(one, settings).value);
  const x = values.map((_, i) => i + 1);
  const running = x.slice(1).map((count) => estimateMean(values.slice(0, count)));
  const line = (side: number) => ({
    x: x.slice(1),
    y: running.map(({ mean, confidence }) => mean + side * confidence),
  });
  result.quantities.push({
    key: 'samples',
    label: 'Cells',
    section,
    dimension: 'none',
    value: results.length,
    note: `Results are means over the seeds ${firstSeed} to ${firstSeed + results.length - 1}. Fields are those of the first.`,
  });
  result.curves.push({
    key: 'ensemble',
    section,
    ...tracked(results[0], settings).curve,
    series: [
      { label: 'Each cell', x, y: values, style: 'points' },
      { label: 'Mean', ...line(0) },
      { label: 'Upper limit, 95 %', ...line(1), style: 'dashed' },
      { label: 'Lower limit, 95 %', ...line(-1), style: 'dashed' },
    ],
  });
}

export function solveEnsemble(
  geometry: MicrostructureGeometry,
  settings: EnsembleSettings,
  context: SolveContext,
  solveOne: (geometry: MicrostructureGeometry, context: SolveContext) => Result,
): Result {
  const { samples } = settings;
  const firstSeed = seedOf(geometry);
  const results = Array.from({ length: samples }, (_, i) => {
    const stage = `Cell ${i + 1} of ${samples}`;
    const progress: SolveContext['progress'] = ({ fraction }) =>
      context.progress({ stage, fraction: (i + fraction) / samples });
    try {
      const result = solveOne(sampleOf(geometry, i), {
        ...context,
        progress,
        fields: context.fields && i === 0,
      });
      const { curve, value } = tracked(result, settings);
      context.progress({
        stage,
        fraction: (i + 1) / samples,
        point: { curve, series: 'Each cell', x: i + 1, y: value },
      });
      return result;
    } catch (error) {
      if (!(error instanceof InputError) || i === 0) throw error;
      throw new InputError(`with seed ${firstSeed + i}, ${error.message}`, error.path);
    }
  });
  return ensembleOf(results, settings, firstSeed);
}

/** The means of the results of two cells or more, which have successive seeds. */
export function ensembleOf(results: Result[], settings: EnsembleSettings, firstSeed: number): Result {
  const result: Result = {
    ...results[0],
    converged: results.every(({ converged }) => converged),
    warnings: allWarnings(results, firstSeed),
    quantities: common(results.map(({ quantities }) => quantities)).flatMap((alike) =>
      meanQuantities(alike, settings),
    ),
    tables: common(results.map(({ tables }) => tables)).flatMap(meanTables),
    curves: [...results[0].curves],
    checks: worstChecks(results),
    material: meanMaterial(results),
  };
  describeEnsemble(result, results, settings, firstSeed);
  return result;
}
