import { InputError } from '../../errors.ts';
import type { LawKey } from '../../materials/behaviour.ts';
import type { Region } from '../../model/regions.ts';
import type { LoadPath } from './load-path.ts';

/** The other laws with keys of their own are for large deformation only. */
export const SMALL_STRAIN_LAWS: LawKey[] = ['anand', 'spheroids'];

const MOST_STEPS = 20_000;

/** What the materials ask of a path, which is the model's `analysis`, and the path of them. */
export function validatePath({ path, initialTemperature }: LoadPath, regions: Region[]): void {
  const steps = path.reduce((sum, leg) => sum + leg.steps, 0);
  if (steps > MOST_STEPS)
    throw new InputError(`has ${steps} steps, and the limit is ${MOST_STEPS}.`, ['analysis', 'path']);
  const creeping = regions.find(({ input }) => input?.anand);
  const timed = creeping ?? regions.find(({ input }) => input?.bonds?.flow?.viscosity);
  const untimed = path.findIndex(({ duration }) => duration === undefined);
  if (untimed >= 0 && (timed || path.some(({ duration }) => duration))) {
    const cause = timed ? `"${timed.materialName}" flows in time` : 'another leg has one';
    throw new InputError(`is needed, because ${cause}.`, ['analysis', 'path', untimed, 'duration']);
  }
  const heated = path.some(({ temperature }) => temperature !== undefined);
  const sensitive = creeping ?? regions.find(({ input }) => input?.atTemperature);
  if (initialTemperature === undefined && (heated || sensitive)) {
    const cause = sensitive
      ? `"${sensitive.materialName}" depends on temperature`
      : 'the path has a temperature';
    throw new InputError(`is needed, because ${cause}.`, ['analysis', 'initialTemperature']);
  }
  const rigid = regions.find(({ material }) => !material.expansion);
  if (heated && rigid)
    throw new InputError('needs alpha, because the temperature changes. It may be 0.', [
      'materials',
      rigid.materialName,
    ]);
}
