// Where a load path leaves the range of its laws or of small strain.
import type { MaterialInput } from '../../materials/schema.ts';
import { spheroidWarnings } from '../../materials/spheroid-keys.ts';
import { formatNumber } from '../../model/format.ts';
import type { Result } from '../../results.ts';
import { largestOf } from './describe-path.ts';
import type { PathState } from './follow.ts';

const SMALL_STRAIN = 0.1;
/** The share of the plastic strain that coarse time steps may put in doubt without a warning. */
const COARSE = 0.05;
const NEGLIGIBLE_STRAIN = 1e-6;

export function warnOfLargeStrain(result: Result, states: PathState[]): void {
  const largest = largestOf(
    states.flatMap(({ strain, regions }) => [strain, ...regions.map((own) => own.strain)]),
  );
  if (largest <= SMALL_STRAIN * (1 + 1e-6)) return;
  const share = formatNumber(100 * largest, 3);
  result.warnings.push(`A strain reaches ${share} %, but the laws in use are meant for small strain.`);
}

/** Backward Euler is off by about half the change of the rate, times the step. */
function flowError(states: PathState[], region: number): number {
  let [error, before] = [0, 0];
  for (let k = 1; k < states.length; k++) {
    const dt = states[k].time - states[k - 1].time;
    const rate = (states[k].regions[region].plasticStrain - states[k - 1].regions[region].plasticStrain) / dt;
    error += (Math.abs(rate - before) * dt) / 2;
    before = rate;
  }
  return error / Math.max(states.at(-1)!.regions[region].plasticStrain, NEGLIGIBLE_STRAIN);
}

/** `inputs` are the materials of the regions. */
export function warnOfLaws(result: Result, states: PathState[], inputs: (MaterialInput | undefined)[]): void {
  result.warnings.push(
    ...new Set(inputs.flatMap((input) => (input?.spheroids ? spheroidWarnings(input.spheroids) : []))),
  );
  const timed = inputs.map((input) => input?.anand ?? input?.bonds?.flow?.viscosity);
  const error = Math.max(...timed.map((flows, region) => (flows ? flowError(states, region) : 0)));
  if (error <= COARSE) return;
  const share = formatNumber(100 * error, 2);
  result.warnings.push(
    `The rate of flow changes so much within steps that plastic strain may be off by ${share} %. Compare with more steps.`,
  );
}
