import { join } from 'node:path';
import { InputError } from '../../solvers/errors.ts';
import type { Place } from '../../solvers/links/point-state.ts';
import type { Result } from '../../solvers/results.ts';
import { makeFolder } from '../files.ts';
import { addChain, loadItem, projectStore } from '../links/in-project.ts';
import { loadedDataset, planRecovery } from '../links/recover.ts';
import { loadModelFile, type LoadedModel } from '../model/load.ts';
import type { Project } from '../store/project.ts';
import { fileJournal } from '../studies/journal.ts';
import { nameOf, openProject, printOutcome, writeOutcome, type OutputFlags } from './output.ts';
import { solveInTerminal } from './solve.ts';

export interface RunFlags extends OutputFlags {
  set?: string[];
  threads?: number;
}

interface Task {
  name: string;
  input: LoadedModel;
  fields: boolean;
  describe?(result: Result): void;
  /** Leaves the result unprinted. */
  quiet?: boolean;
}

async function solveAndKeep(
  { name, input: given, fields, describe, quiet }: Task,
  flags: RunFlags,
  project?: Project,
) {
  const add = () => addChain(project!, given, name, true);
  // Linked runs and finished cases are stored as they come, and need their model before the end.
  const id = project && (given.model.links.length > 0 || given.model.study) ? await add() : undefined;
  const journal = flags.out ? fileJournal(join(flags.out, 'cases.jsonl')) : undefined;
  const { input, outcome, started, log } = await solveInTerminal(
    id ? { ...(await loadItem(project!, id)), warnings: given.warnings } : given,
    { threads: flags.threads, fields, checkpoints: Boolean(project) },
    id ? projectStore(project!, id) : { journal },
  );
  if (outcome.status === 'done') describe?.(outcome.result);
  if (!quiet) printOutcome(name, input, outcome, flags);
  await project?.addRun(id ?? (await add()), input, started, outcome, log);
  return { input, outcome };
}

/** Both places are tried before the solve, so that a long run is not lost to a wrong path. */
function openOutputs({ out, project }: RunFlags) {
  if (out) makeFolder(out);
  return openProject(project);
}

export async function runCommand(file: string, flags: RunFlags): Promise<void> {
  const given = loadModelFile(file, flags.set);
  using project = await openOutputs(flags);
  const task = { name: nameOf(given, file), input: given, fields: Boolean(flags.out ?? flags.project) };
  const { input, outcome } = await solveAndKeep(task, flags, project);
  writeOutcome(input, outcome, flags);
}

export async function recoverCommand(file: string, flags: RunFlags & Place): Promise<void> {
  const given = loadModelFile(file, flags.set);
  if (given.model.study)
    throw new InputError('A study has no one state to look into. Use a model without it.');
  if (given.model.linkedMaterials.length === 0)
    throw new InputError('No material of this model is linked to a cell.');
  using project = await openOutputs(flags);
  const structure = await solveAndKeep(
    { name: nameOf(given, file), input: given, fields: true, quiet: true },
    flags,
    project,
  );
  if (structure.outcome.status !== 'done') throw new Error(structure.outcome.message);
  const { result } = structure.outcome;
  if (!result.converged) throw new Error(`The structure did not converge. ${result.warnings.join(' ')}`);
  const recovery = await planRecovery(structure.input, loadedDataset(result), flags, result.warnings);
  const { input, outcome } = await solveAndKeep({ ...recovery, fields: true }, flags, project);
  writeOutcome(input, outcome, flags);
}
