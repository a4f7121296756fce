// The folder through which a submission and its tasks talk. It holds all that is needed to follow and collect it.
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import * as z from 'zod';
import { InputError } from '../../solvers/errors.ts';
import { readInput, writeOutput } from '../files.ts';
import type { FileSet } from '../formats/file-set.ts';
import type { Solved } from '../jobs/run-all.ts';
import { loadModelText, type LoadedModel } from '../model/load.ts';
import { fileJournal } from '../studies/journal.ts';
import { VERSION } from '../version.ts';
import { clusterSettings } from './settings.ts';

const manifestSchema = z.object({
  version: z.string(),
  /** Slurm's name for it, which unlike a job's number is never used again. */
  jobName: z.string().regex(/^weft-[\w-]+$/),
  title: z.string(),
  submitted: z.iso.datetime(),
  /** The model that it was made from. */
  origin: z.object({ project: z.string(), model: z.int() }).optional(),
  /** Of a study that is spread over the tasks. Anything else is one task. */
  cases: z.int().optional(),
  /** For each task, the job array that it was last submitted in. */
  arrays: z.array(z.int()).min(1).max(1000),
  cancelled: z.array(z.int()).default([]),
  settings: clusterSettings,
});

export type Manifest = z.output<typeof manifestSchema>;

/** How a task has ended by itself. */
export type TaskEnd = 'done' | 'killed' | 'out of memory';

export class JobFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  file(name: string): string {
    return join(this.path, name);
  }

  get manifest(): Manifest {
    const text = Buffer.from(readInput(this.file('job.json'), 1e6)).toString();
    try {
      return manifestSchema.parse(JSON.parse(text));
    } catch {
      throw new InputError(`"${this.path}" is no folder of a submission, or is damaged.`);
    }
  }

  set manifest(manifest: Manifest) {
    writeOutput(this.file('job.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  }

  get input(): LoadedModel {
    const { version } = this.manifest;
    if (version !== VERSION)
      throw new InputError(`This job was submitted by Weft ${version}, and this is ${VERSION}.`);
    const { text, files, warnings } = this.read<{ text: string; files: FileSet; warnings: string[] }>(
      'input.bin',
    )!;
    return { ...loadModelText(text, files), warnings };
  }

  set input({ document, files, warnings }: LoadedModel) {
    writeOutput(this.file('input.bin'), [serialize({ text: document.text, files, warnings })]);
  }

  journal(task: number) {
    return fileJournal(this.file(`task-${task}.cases`));
  }

  endFile(task: number): string {
    return this.file(`task-${task}.end`);
  }

  /** From the submission to the end of the last task, with the time in the queue. */
  secondsTaken(): number {
    const { arrays, submitted } = this.manifest;
    const ends = arrays.map(
      (_, task) => statSync(this.endFile(task), { throwIfNoEntry: false })?.mtimeMs ?? 0,
    );
    return Math.max(0, Math.max(...ends) - Date.parse(submitted)) / 1000;
  }

  /** The models of a chain are numbered in the order in which they are solved. */
  solved(number: number): Solved | undefined {
    return this.read(`result-${number}.bin`);
  }

  keepSolved(number: number, solved: Solved): void {
    writeOutput(this.file(`result-${number}.bin`), [serialize(solved)]);
  }

  private read<Value>(name: string): Value | undefined {
    return existsSync(this.file(name)) ? (deserialize(readInput(this.file(name))) as Value) : undefined;
  }
}
