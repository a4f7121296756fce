// What a project holds, as the window sees it.
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { ArrayType, Result } from '../../solvers/results.ts';

export interface StoredArray {
  /** The hash of its blob. */
  array: string;
  type: ArrayType;
}

export type RunStatus = 'done' | 'unconverged' | 'failed' | 'cancelled' | 'crashed' | 'out-of-memory';

export interface RunSummary {
  id: number;
  started: string;
  seconds: number;
  status: RunStatus;
  /** Whether the model, or one that it is linked to, has changed since. */
  stale: boolean;
}

export const ITEM_KINDS = ['material', 'model', 'report'] as const;
export type ItemKind = (typeof ITEM_KINDS)[number];

/** An entry of the project: a YAML text with the files that it names. Only a model has runs. */
export interface ItemSummary {
  id: number;
  kind: ItemKind;
  name: string;
  notes: string;
  /** The models that it is linked to. */
  sources: number[];
  runs: RunSummary[];
}

/** What an edit can change. */
export interface ItemState {
  name: string;
  notes: string;
  text: string;
  /** A deleted item is kept until the project is closed, so that this can be undone. */
  deleted: 0 | 1;
}

export interface StoredRun extends Omit<RunSummary, 'stale'> {
  model: number;
  analysis: string;
  units: UnitSystem;
  version: string;
  input: string;
  inputHash: string;
  message: string;
  log: string;
  /** A run that failed may have one too: what it had reached. */
  result?: Result<StoredArray>;
}
