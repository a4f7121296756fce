// Where the result of a command goes.
import { resultJson, writeResultFiles } from '../exports/results.ts';
import type { Ending } from '../jobs/messages.ts';
import type { LoadedModel } from '../model/load.ts';
import { FAILED } from './exit.ts';
import { printable, summarise } from './summary.ts';

export interface OutputFlags {
  json?: boolean;
  out?: string;
  project?: string;
}

/** SQLite is loaded only if there is a project. */
export async function openProject(path: string | undefined) {
  return path ? new (await import('../store/project.ts')).Project(path, true) : undefined;
}

export function printOutcome(
  name: string,
  { model }: LoadedModel,
  outcome: Ending,
  flags: OutputFlags,
): void {
  if (outcome.status !== 'done') return;
  const { result } = outcome;
  process.stdout.write(flags.json ? resultJson(model, result) : `${summarise(name, result, model.units)}\n`);
  if (!result.converged) process.exitCode = FAILED;
}

/** Throws for a run that did not finish. */
export function writeOutcome({ model }: LoadedModel, outcome: Ending, flags: OutputFlags): void {
  if (outcome.status !== 'done') throw new Error(outcome.message);
  const warnings = flags.out ? writeResultFiles(flags.out, model, outcome.result) : [];
  for (const warning of warnings) console.error(`Warning: ${printable(warning)}`);
}
