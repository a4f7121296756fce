import type { Progress } from '../../solvers/analysis.ts';
import type { CellGeometry } from '../../solvers/model/cell-geometry.ts';
import type { MeshMarkup } from '../../solvers/preview/mesh.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { NumberArray, Result } from '../../solvers/results.ts';
import type { FileSet } from '../formats/file-set.ts';
import type { Problem } from '../../solvers/model/problem.ts';

export interface PreviewJob extends MeshMarkup {
  kind: 'preview';
  units: UnitSystem;
  files: FileSet;
  geometry: CellGeometry;
}

export interface SolveJob {
  kind: 'solve' | 'draw';
  units: UnitSystem;
  files: FileSet;
  type: string;
  model: Record<string, unknown>;
  threads: number;
  fields: boolean;
  /** Set for a run that will be stored, which sends what it has reached as it goes on. */
  checkpoints: boolean;
}

/** One case of a study. Its result holds only what is wanted. */
export interface CaseJob {
  kind: 'case';
  /** The model, which a process gets once and keeps for all its cases. */
  base?: { text: string; files: FileSet };
  point: number[];
  threads: number;
}

/** The section of the failed check by which a case names a wanted output that it does not have. */
export const MISSING = 'Missing';

export type Job = PreviewJob | SolveJob | CaseJob;

export type FailureStatus = 'failed' | 'cancelled' | 'crashed' | 'out-of-memory';

export type Outcome<Values = NumberArray> =
  | { status: 'done'; result: Result<Values> }
  | { status: 'refused'; problem: Problem }
  | { status: FailureStatus; message: string; result?: Result<Values> };

/** How a run that has started ends. */
export type Ending = Exclude<Outcome, { status: 'refused' }>;

/** Arrays travel one to a message, ahead of the outcome, which names them by number. */
export type ChildMessage =
  | { type: 'progress'; progress: Progress }
  | { type: 'array'; number: number; array: NumberArray }
  | { type: 'checkpoint'; result: Result<{ array: number }> }
  | { type: 'outcome'; outcome: Outcome<{ array: number }>; memory?: { peak: number; held: number } };

/**
 * An entry point, from this module: once built a bundle in one flat folder, and otherwise a source file. `npm test`
 * has just built, and asks for the bundles, which start several times as fast.
 */
export function entryPoint(name: string): URL {
  const bundle = `${name.split('/').at(-1)}.js`;
  const fromSources = process.env.WEFT_BUILT ? `../../dist/${bundle}` : `./${name}.ts`;
  const url = new URL(import.meta.url.endsWith('.ts') ? fromSources : `./${bundle}`, import.meta.url);
  // Child processes and threads cannot start from inside Electron's archive.
  return new URL(url.href.replace('/app.asar/', '/app.asar.unpacked/'));
}
