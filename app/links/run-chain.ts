// Runs the models that a model is linked to, and then that one.
import { engineeringConstants } from '../../solvers/materials/elasticity.ts';
import { formatNumber } from '../../solvers/model/format.ts';
import { describeProblem } from '../../solvers/model/problem.ts';
import type { Result } from '../../solvers/results.ts';
import type { Outcome } from '../jobs/messages.ts';
import { ModelError } from '../model/document.ts';
import type { LoadedModel } from '../model/load.ts';
import { validateModel } from '../model/validate.ts';
import { fieldOf, foundFile, isFound, type LinkPlace } from './places.ts';
import type { Found, Link } from './resolve.ts';

/** Averaging to a symmetry that changes a tensor by more than this is no longer the removal of noise. */
const NOTABLE_CHANGE = 0.05;

export interface ChainSteps {
  /** What an earlier run of this very input has found. */
  recall(input: LoadedModel, name: string): Found | undefined;
  /** Solves a model whose links have all run. The last model has no name. */
  solve(input: LoadedModel, name?: string): Promise<Outcome>;
  /** Hears of each linked model that was run. */
  keep(input: LoadedModel, name: string, outcome: Outcome, started: Date): unknown;
}

export interface ChainEnd {
  /** With what the links have found. */
  input: LoadedModel;
  outcome: Outcome;
}

export function foundIn({ material, warnings }: Found): Found {
  return { material, warnings };
}

function stoppedBy(input: LoadedModel, link: LinkPlace, outcome: Outcome): Outcome {
  if (outcome.status === 'cancelled') return { status: 'cancelled', message: outcome.message };
  if (outcome.status !== 'refused' && outcome.status !== 'done')
    return { status: outcome.status, message: `In "${link.name}": ${outcome.message}` };
  if (outcome.status === 'done')
    return {
      status: 'failed',
      message: `"${link.name}" did not converge. ${outcome.result.warnings.join(' ')}`,
    };
  const message = describeProblem(outcome.problem, `"${link.name}"`);
  return { status: 'refused', problem: { message, ...input.document.locate(fieldOf(link)) } };
}

/** `outcome` is given only if the chain has stopped. */
export async function runLinks(
  given: LoadedModel,
  steps: ChainSteps,
): Promise<Partial<ChainEnd> & Pick<ChainEnd, 'input'>> {
  const waiting = given.model.links.filter(({ found }) => !found);
  if (waiting.length === 0) return { input: given };
  const files = new Map(given.files);
  for (const link of waiting) {
    const { input, outcome, found } = await runLink(link, steps);
    if (!found) return { input: given, outcome: stoppedBy(given, link, outcome!) };
    for (const [name, bytes] of input.files) if (isFound(name)) files.set(`${link.file}/${name}`, bytes);
    files.set(foundFile(link.file), Buffer.from(JSON.stringify(found)));
  }
  try {
    return { input: { ...given, files, model: validateModel(given.document, files) } };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { input: given, outcome: { status: 'refused', problem: error.problems[0] } };
  }
}

async function runLink(
  { source, name }: Link,
  steps: ChainSteps,
): Promise<Partial<ChainEnd> & { input: LoadedModel; found?: Found }> {
  const { input, outcome: stopped } = await runLinks(source, steps);
  if (stopped) return { input, outcome: stopped };
  const recalled = steps.recall(input, name);
  if (recalled) return { input, found: recalled };
  const started = new Date();
  const outcome = await solveLinked(input, steps, name);
  await steps.keep(input, name, outcome, started);
  const usable = outcome.status === 'done' && outcome.result.converged;
  return { input, outcome, found: usable ? foundIn(outcome.result) : undefined };
}

function describeLinks(result: Result, { model: { links, linkedMaterials } }: LoadedModel): void {
  const inherited = links.flatMap(({ name, found }) =>
    found!.warnings.map((text) => `In "${name}": ${text}`),
  );
  result.warnings.push(...new Set(inherited));
  for (const { name, settings, taken, link } of linkedMaterials) {
    if (links.includes(link) && taken!.change > NOTABLE_CHANGE)
      result.warnings.push(
        `Making "${name}" ${settings.symmetry} changes it by ${formatNumber(100 * taken!.change, 2)} % from what "${link.name}" found.`,
      );
  }
  const rows = linkedMaterials.flatMap(({ name, link, taken }) => {
    if (!taken!.material.stiffness) return [];
    const { E, G, nu } = engineeringConstants(taken!.material.stiffness);
    return [[name, link.name, ...E, G[2], nu[2]]];
  });
  if (rows.length === 0) return;
  const moduli = ['E1', 'E2', 'E3', 'G12'].map((key) => ({ key, label: key, dimension: 'stress' as const }));
  result.tables.push({
    key: 'linkedMaterials',
    label: 'Linked materials',
    section: 'Linked materials',
    columns: [
      { key: 'material', label: 'Material' },
      { key: 'model', label: 'From' },
      ...moduli,
      { key: 'nu12', label: 'ν12', dimension: 'none' },
    ],
    rows,
  });
}

async function solveLinked(input: LoadedModel, steps: ChainSteps, name?: string): Promise<Outcome> {
  const outcome = await steps.solve(input, name);
  if (outcome.status === 'done') describeLinks(outcome.result, input);
  return outcome;
}

export async function runChain(given: LoadedModel, steps: ChainSteps): Promise<ChainEnd> {
  const { input, outcome } = await runLinks(given, steps);
  return { input, outcome: outcome ?? (await solveLinked(input, steps)) };
}
