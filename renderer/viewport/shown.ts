import { shallowRef } from 'vue';
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { Curve, Dataset } from '../../solvers/results.ts';
import type { ArraySource } from './arrays.ts';

/** What the one viewport draws. Pages take turns at it, so that it keeps a single WebGL context. */
export const shown = shallowRef<{ units: UnitSystem; datasets: Dataset<ArraySource>[]; curves?: Curve[] }>();

/** Where the viewport is, among those datasets. */
export const shownFrame = shallowRef<{ dataset: number; frame: number }>();
/** The place in the model that was last clicked. */
export const probed = shallowRef<number[]>();
