// The supports and loads that act together, each with its place in the model.
import type { Path } from '../errors.ts';
import type { Load, Support } from './conditions-schema.ts';

/** An entry of the model with its place, for messages. */
export type Placed<T> = T & { path: Path };

export function placed<T extends object>(items: T[], path: Path): Placed<T>[] {
  return items.map((item, i) => ({ ...item, path: [...path, i] }));
}

export interface LoadStep {
  /** In a step of type "heat" supports prescribe temperatures, and in any other displacements. */
  type: string;
  path: Path;
  supports: Placed<Support>[];
  loads: Placed<Load>[];
}

/** The conditions of a model that has only one step. */
export function conditionsOf(model: { supports: Support[]; loads: Load[] }): Omit<LoadStep, 'type'> {
  return {
    path: ['analysis'],
    supports: placed(model.supports, ['supports']),
    loads: placed(model.loads, ['loads']),
  };
}

/** Where a missing support is reported. */
export function supportsField({ path }: LoadStep): Path {
  return path.length > 1 ? [...path, 'supports'] : ['supports'];
}
