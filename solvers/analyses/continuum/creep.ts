// What a material that flows in time asks of a static step.
import { InputError } from '../../errors.ts';
import { STATE } from '../../materials/anand.ts';
import { formatNumber } from '../../model/format.ts';
import type { Region } from '../../model/regions.ts';
import type { Mechanics } from '../../solids/mechanics.ts';
import type { Step } from './plan.ts';
import type { ContinuumModel } from './schema.ts';

/** The share of a step that an increment covers, unless the model says otherwise. */
export const CREEP_INCREMENT = 0.02;
/** Of the largest plastic strain. */
const COARSE = 0.05;
const NEGLIGIBLE_STRAIN = 1e-6;

export function creeps(regions: Region[]): boolean {
  return regions.some(({ input }) => input?.anand);
}

export function validateCreep(model: ContinuumModel, steps: Step[]): void {
  const cause = 'a material with the law anand';
  for (const step of steps) {
    const refuse = (message: string, key: string) => new InputError(message, [...step.path, key]);
    if (step.type === 'heat') continue;
    if (step.type !== 'static') throw refuse(`"${step.type}" cannot take ${cause}.`, 'type');
    if (step.largeDeformation) throw refuse(`is not supported for ${cause}.`, 'largeDeformation');
    if ((step.control ?? 'load') !== 'load') throw refuse(`must be "load" for ${cause}.`, 'control');
    if (!step.duration) throw refuse(`is needed, because ${cause} flows in time.`, 'duration');
    if (model.initialTemperature === undefined)
      throw new InputError(`is needed for ${cause}.`, ['initialTemperature']);
    if (model.constants?.absoluteZero)
      throw new InputError(`must be 0 for ${cause}.`, ['constants', 'absoluteZero']);
  }
}

export function warnOfCoarseCreep({ groups, session }: Mechanics): void {
  let [error, strain] = [0, NEGLIGIBLE_STRAIN];
  for (const { history, points } of groups) {
    if (!points.part.region.input?.anand) continue;
    // Plane stress and bars keep more state than the law's own.
    const stride = history.old.length / (points.count * points.part.cells.length);
    for (let at = 0; at < history.old.length; at += stride) {
      error = Math.max(error, history.old[at + STATE.error]);
      strain = Math.max(strain, history.old[at + STATE.plasticStrain]);
    }
  }
  if (!(error > COARSE * strain)) return;
  const share = formatNumber((100 * error) / strain, 2);
  session.warn(
    `The rate of flow changes so much within increments that plastic strain may be off by ${share} %. Compare with smaller increments.`,
  );
}
