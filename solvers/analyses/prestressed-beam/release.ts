// The stages that end at rest: cooling the tendons in the free beam, and setting it on its supports.
import type { Rig } from './rig.ts';
import { middleOf } from './state.ts';

/** In periods of the lowest mode. */
const RAMP = 1.5;
const LONGEST_WAIT = 12;
const LOOKS_PER_PERIOD = 8;
const LEAST_RAMP_STEPS = 400;
/** The beam is at rest when its kinetic energy is this share of the largest on the way. */
const REST = 1e-5;
const PRESTRESS_TOLERANCE = 1e-3;
const MOST_COOLINGS = 8;

/** Applies a change smoothly under critical damping, and waits. False if the beam does not come to rest. */
function settle(
  rig: Rig,
  omega: number,
  change: (share: number) => void,
  onProgress: (share: number) => void,
) {
  const period = Math.max((2 * Math.PI) / (omega * rig.structure.step), LEAST_RAMP_STEPS / RAMP);
  const ramp = Math.ceil(RAMP * period);
  const look = Math.ceil(period / LOOKS_PER_PERIOD);
  rig.damping = (4 * Math.PI) / (period * rig.structure.step);
  rig.memory = Infinity;
  let largest = 0;
  for (let step = 1; step < ramp + LONGEST_WAIT * period; step++) {
    const t = Math.min(1, step / ramp);
    change(t * t * (3 - 2 * t));
    rig.advance();
    if (step % look > 0) continue;
    onProgress(t);
    const energy = rig.kineticEnergy;
    if (!Number.isFinite(energy)) return false;
    largest = Math.max(largest, energy);
    if (t === 1 && energy <= REST * largest) return true;
  }
  return false;
}

/** Cools the tendons to their prestrains, and again until each effective prestress is met. Returns what went wrong. */
export function release(
  rig: Rig,
  omega: number,
  prestrains: number[],
  onProgress: (share: number) => void,
): string | undefined {
  const { tendons } = rig.structure;
  let wanted = prestrains;
  if (wanted.every((prestrain) => prestrain === 0)) return undefined;
  for (let round = 0; round < MOST_COOLINGS; round++) {
    const before = tendons.map(({ prestrain }) => prestrain);
    const cool = (share: number) =>
      tendons.forEach((tendon, i) => (tendon.prestrain = before[i] + share * (wanted[i] - before[i])));
    if (!settle(rig, omega, cool, (share) => onProgress(round === 0 ? share : 1)))
      return 'The beam did not come to rest after release: the prestress breaks it, or the tendons slip.';
    const missing = tendons.map(({ layer: { input }, stresses }) =>
      input.prestress ? 1 - middleOf(stresses) / input.prestress : 0,
    );
    if (missing.every((share) => Math.abs(share) <= PRESTRESS_TOLERANCE)) return undefined;
    wanted = tendons.map(
      ({ prestrain, layer: { input, steel } }, i) =>
        prestrain + (missing[i] * (input.prestress ?? 0)) / steel.E,
    );
    if (tendons.some(({ layer: { steel } }, i) => wanted[i] * steel.E >= steel.yieldStress)) break;
  }
  return 'No cooling within the elastic range of the tendons leaves the effective prestress.';
}

/** The supports meet the cambered beam where it is, so the prestress causes no reactions. */
export function support(rig: Rig, omega: number, onProgress: (share: number) => void): string | undefined {
  const { body, beam } = rig.structure;
  const { supports = [], selfWeight } = beam.input;
  rig.hold(supports.map((plate) => body.meanOver(plate, 0)));
  rig.reactions = supports.map(() => 0);
  if (!selfWeight || supports.length === 0) return undefined;
  const rested = settle(rig, omega, (share) => (rig.gravity = share), onProgress);
  return rested ? undefined : 'The beam did not come to rest under its own weight.';
}
