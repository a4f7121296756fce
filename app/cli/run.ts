import { InputError } from '../../solvers/errors.ts';
import type { Place } from '../../solvers/links/point-state.ts';
import { makeFolder } from '../files.ts';
import type { Destination, Task } from '../jobs/run-and-keep.ts';
import { loadedDataset, planRecovery } from '../links/recover.ts';
import { loadModelFile, nameOf } from '../model/load.ts';
import { openProject, printOutcome, writeOutcome, type OutputFlags } from './output.ts';
import { solveInTerminal } from './solve.ts';

export interface RunFlags extends OutputFlags {
  set?: string[];
  threads?: number;
}

/** Both places are tried before the solve, so that a long run is not lost to a wrong path. */
function openOutputs({ out, project }: RunFlags) {
  if (out) makeFolder(out);
  return openProject(project);
}

async function solveAndPrint(task: Task, flags: RunFlags, project: Destination['project']): Promise<void> {
  const onEnd: Task['onEnd'] = (input, outcome) => printOutcome(task.name, input, outcome, flags);
  const { input, outcome } = await solveInTerminal(
    { ...task, onEnd },
    { out: flags.out, threads: flags.threads, project },
  );
  writeOutcome(input, outcome, flags);
}

export async function runCommand(file: string, flags: RunFlags): Promise<void> {
  const input = loadModelFile(file, flags.set);
  using project = await openOutputs(flags);
  await solveAndPrint(
    { name: nameOf(input, file), input, fields: Boolean(flags.out ?? project) },
    flags,
    project,
  );
}

export async function recoverCommand(file: string, flags: RunFlags & Place): Promise<void> {
  const given = loadModelFile(file, flags.set);
  if (given.model.study)
    throw new InputError('A study has no one state to look into. Leave it out with --set study=');
  if (given.model.linkedMaterials.length === 0)
    throw new InputError('No material of this model is linked to a cell.');
  using project = await openOutputs(flags);
  const structure = { name: nameOf(given, file), input: given, fields: true };
  const { input, outcome } = await solveInTerminal(structure, { threads: flags.threads, project });
  if (outcome.status !== 'done') throw new Error(outcome.message);
  const { converged, warnings } = outcome.result;
  if (!converged) throw new Error(`The structure did not converge. ${warnings.join(' ')}`);
  const recovery = await planRecovery(input, loadedDataset(outcome.result), flags, warnings);
  await solveAndPrint({ ...recovery, fields: true }, flags, project);
}
