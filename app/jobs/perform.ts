import type { SolveContext } from '../../solvers/analysis.ts';
import { analysisOfType } from '../../solvers/catalog.ts';
import { InputError, OutOfMemoryError, atField, messageOf } from '../../solvers/errors.ts';
import { previewMesh } from '../../solvers/preview/mesh.ts';
import { previewMicrostructure } from '../../solvers/preview/microstructure.ts';
import type { Result } from '../../solvers/results.ts';
import { previewImage } from '../../solvers/preview/image.ts';
import { readCsv } from '../formats/csv.ts';
import type { FileSet } from '../formats/file-set.ts';
import { readImage } from '../formats/image/index.ts';
import { readMesh } from '../formats/mesh/index.ts';
import type { Outcome, PreviewJob, SolveJob } from './messages.ts';

export function failure(error: unknown): Outcome<never> {
  if (error instanceof InputError)
    return { status: 'refused', problem: { message: error.message, path: error.path } };
  const exhausted =
    error instanceof OutOfMemoryError || /allocation failed|could not allocate/i.test(messageOf(error));
  if (process.env.WEFT_DEBUG) console.error(error);
  return { status: exhausted ? 'out-of-memory' : 'failed', message: messageOf(error) };
}

/** `warnings` gathers what is doubtful in the tables that are read. */
export function tableReader(files: FileSet, warnings = new Set<string>()): SolveContext['readTable'] {
  return (file, required) => {
    const table = atField([], () => readCsv(files.get(file)!, required), `"${file}" `);
    for (const warning of table.warnings) warnings.add(`"${file}": ${warning}`);
    return table;
  };
}

function performPreview(job: PreviewJob): Result {
  const { geometry, files, units } = job;
  if (geometry.type === 'microstructure') return previewMicrostructure(geometry, job, () => {});
  if (geometry.type !== 'image') return previewMesh(readMesh(geometry, files, units), job);
  return previewImage(
    readImage(geometry, files, units, () => {}),
    job.regions,
  );
}

export async function performJob(
  job: PreviewJob | SolveJob,
  listeners: Pick<SolveContext, 'progress' | 'checkpoint'> = { progress() {}, checkpoint() {} },
): Promise<Result> {
  if (job.kind === 'preview') return performPreview(job);
  const { units, files } = job;
  const { solve, draw } = await analysisOfType(job.type)!.loadSolver();
  const warnings = new Set<string>();
  const result = (job.kind === 'draw' ? draw! : solve)(job.model, {
    units,
    threads: job.threads,
    fields: job.fields,
    memory: process.availableMemory(),
    progress: listeners.progress,
    checkpoint: job.checkpoints ? listeners.checkpoint : () => {},
    readImage: (geometry, accept) => readImage(geometry, files, units, accept),
    readMesh: (geometry) => readMesh(geometry, files, units),
    readTable: tableReader(files, warnings),
  });
  result.warnings.unshift(...warnings);
  return result;
}
