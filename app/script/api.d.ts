// What `import ... from 'weft'` gives. It needs Node 24.

export type Units = 'SI' | 'mm' | 'consistent';

/** A checked model with its files and linked models. */
export interface Model {
  /** The value of `analysis.type`. */
  readonly analysis: string;
  readonly title: string;
  readonly units: Units;
}

export interface Curve {
  /** The axes' labels, with their units. */
  x: string;
  y: string;
  series: { label: string; x: number[]; y: number[] }[];
}

/** What `weft run --json` prints, and the curves. Numbers are in the model's units. */
export interface Results {
  analysis: string;
  units: Units;
  /** False for a run that fell short of its tolerance, or a study with a failed case. */
  converged: boolean;
  results: Record<string, number | number[] | number[][]>;
  tables: Record<string, Record<string, string | number>[]>;
  curves: Record<string, Curve>;
  checks: { label: string; value: number; limit: number; passed: boolean }[];
  warnings: string[];
}

export interface RunOptions {
  /** All cores by default. */
  threads?: number;
  /** A folder for result.json, tables, curves, fields and material cards. */
  out?: string;
  /** A project that keeps the model and the run. It is made if need be. */
  project?: string;
  signal?: AbortSignal;
  onProgress?(progress: { stage: string; fraction: number }): void;
}

export interface StoredRun {
  id: number;
  /** The name of its model. */
  model: string;
  /** In ISO 8601. */
  started: string;
  status: 'done' | 'unconverged' | 'failed' | 'cancelled' | 'crashed' | 'out-of-memory';
  /** Whether the model has changed since. */
  stale: boolean;
}

/** All that these functions throw. */
export class WeftError extends Error {
  readonly kind: 'input' | 'failed' | 'cancelled' | 'crashed' | 'out-of-memory';
}

/** Reads a model file or a deck. `changes` maps paths, as for `--set`, to values such as 0.3 or "4 GPa". */
export function loadModel(path: string, changes?: Record<string, unknown>): Model;

/** Solves in child processes, with the model's chain and study. */
export function run(model: Model, options?: RunOptions): Promise<Results>;

export function listRuns(project: string): StoredRun[];

export function readResults(project: string, run: number): Results;
