import { InputError, messageOf } from '../../solvers/errors.ts';
import { describeProblem } from '../../solvers/model/problem.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { Result } from '../../solvers/results.ts';
import { headingOf, resultDocument, writeResultFiles } from '../exports/results.ts';
import { makeFolder } from '../files.ts';
import { runAndKeep } from '../jobs/run-and-keep.ts';
import { ModelError } from '../model/document.ts';
import { loadModelFile, nameOf, type LoadedModel } from '../model/load.ts';
import { Project } from '../store/project.ts';
import type * as api from './api.d.ts';

export class WeftError extends Error implements api.WeftError {
  override name = 'WeftError';
  readonly kind: api.WeftError['kind'];

  constructor(kind: api.WeftError['kind'], message: string) {
    super(message);
    this.kind = kind;
  }
}

function explained(error: unknown, file = ''): WeftError {
  if (error instanceof WeftError) return error;
  if (!(error instanceof ModelError))
    return new WeftError(error instanceof InputError ? 'input' : 'failed', messageOf(error));
  return new WeftError('input', error.problems.map((problem) => describeProblem(problem, file)).join('\n'));
}

function guarded<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explained(error, file);
  }
}

/** Kept apart from the models that scripts hold, so that none comes to depend on what is inside. */
const loaded = new WeakMap<api.Model, { path: string; input: LoadedModel }>();

function resultsOf(
  origin: { type: string; units: UnitSystem },
  result: Omit<Result, 'datasets'>,
): api.Results {
  const curves = result.curves.map(({ key, x, y, series }) => [
    key,
    {
      x: headingOf(x, origin.units),
      y: headingOf(y, origin.units),
      series: series.map((line) => ({ label: line.label, x: line.x, y: line.y })),
    },
  ]);
  return { ...resultDocument(origin, result), curves: Object.fromEntries(curves) };
}

export const loadModel: typeof api.loadModel = (path, changes = {}) =>
  guarded(path, () => {
    const assignments = Object.entries(changes).map(
      ([place, value]) => `${place}=${JSON.stringify(value ?? null)}`,
    );
    const input = loadModelFile(path, assignments);
    const model = Object.freeze({
      analysis: input.model.type,
      title: nameOf(input, path),
      units: input.model.units,
    });
    loaded.set(model, { path, input });
    return model;
  });

export const run: typeof api.run = async (
  model,
  { out, project: projectPath, threads, signal, onProgress } = {},
) => {
  const { path, input } = loaded.get(model) ?? {};
  try {
    if (!input) throw new InputError('That is no model from loadModel.');
    if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= 256))
      throw new InputError(`threads is ${threads}, but must be a whole number from 1 to 256.`);
    if (out) makeFolder(out);
    using project = projectPath ? new Project(projectPath, true) : undefined;
    const { outcome } = await runAndKeep(
      { name: model.title, input, fields: Boolean(out ?? project) },
      {
        out,
        project,
        threads,
        signal,
        onProgress: ({ stage, fraction }) => onProgress?.({ stage, fraction }),
      },
    );
    if (outcome.status !== 'done') throw new WeftError(outcome.status, outcome.message);
    const results = resultsOf(input.model, outcome.result);
    const remarks = out ? writeResultFiles(out, input.model, outcome.result) : [];
    return { ...results, warnings: [...results.warnings, ...remarks] };
  } catch (error) {
    throw explained(error, path);
  }
};

export const listRuns: typeof api.listRuns = (path) =>
  guarded(path, () => {
    using project = new Project(path, false);
    return project
      .items()
      .flatMap(({ name, runs }) =>
        runs.map(({ id, started, status, stale }) => ({ id, model: name, started, status, stale })),
      )
      .sort((a, b) => a.id - b.id);
  });

export const readResults: typeof api.readResults = (path, id) =>
  guarded(path, () => {
    using project = new Project(path, false);
    const { analysis, units, result } = project.run(id);
    if (!result) throw new InputError(`Run ${id} has no results.`);
    return resultsOf({ type: analysis, units }, result);
  });
