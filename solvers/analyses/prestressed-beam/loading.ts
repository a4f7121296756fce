// The press moves down with a constant acceleration, so that it is slowest while the beam is stiff.
import { combine } from '../../meshfree/moving-least-squares.ts';
import { sharesOf } from './plane-sections.ts';
import type { Rig } from './rig.ts';
import { stateOf, type State } from './state.ts';
import { DAMPING, MEMORY, type Timing } from './timing.ts';

const READINGS = 400;
/** The beam has failed when its load stays below this share of the highest, over this share of the travel to it. */
const FAILED_LOAD = 0.6;
const FAILED_TRAVEL = 0.05;
/** A fall of the load to this share by the end of the travel also makes the highest load a peak. */
const FALLEN_LOAD = 0.85;
/** The damage of an open crack, and that of concrete well past its compressive strength. */
export const BROKEN = 0.9;
export const CRUSHED = 0.5;

/** Forces are means over the steps since the reading before. */
export interface Reading {
  deflection: number;
  /** The lesser of the force of the press and what reaches the supports, so that no jolt counts as strength. */
  load: number;
  /** The first less the second. */
  imbalance: number;
  reactions: number[];
  kineticEnergy: number;
  /** Of the press so far. */
  work: number;
  /** What has happened for the first time. */
  events: string[];
}

export interface Loading {
  readings: Reading[];
  peak: { reading: Reading; state: State };
  frames: { reading: Reading; state: State }[];
  outcome: 'running' | 'failed' | 'stopped' | 'unstable';
}

/** A wide crack also does compressive damage, and is no crushing. */
function eventsOf({ structure: { body, tendons, beam } }: Rig): string[] {
  const { points, volumes } = body;
  const shortening = beam.concrete.strength / beam.concrete.input.E;
  const isCrushed = (i: number) =>
    points.compressiveDamage(i) > CRUSHED &&
    points.crackDamage(i) < CRUSHED &&
    points.strains[3 * i] < -shortening;
  const happened = {
    Cracking: volumes.some(
      (_, i) => points.crackDamage(i) > BROKEN && points.strains[3 * i] > points.strains[3 * i + 1],
    ),
    Yielding: tendons.some(({ stresses, layer }) =>
      stresses.some((stress) => stress >= layer.steel.yieldStress),
    ),
    Crushing: volumes.some((_, i) => isCrushed(i)),
    Rupture: tendons.some(({ hasRuptured }) => hasRuptured),
  };
  return Object.entries(happened).flatMap(([event, found]) => (found ? event : []));
}

/** `onReading` gets the share of the duration that has passed. */
export function load(
  rig: Rig,
  { supported: omega, travel, duration }: Timing,
  keepFrames: boolean,
  onReading: (loading: Loading, share: number) => void,
): Loading {
  const { body, beam, step } = rig.structure;
  const { supports = [], loads = [], frames } = beam.input;
  const press = combine(sharesOf(beam).map((share, i) => [share, body.meanOver(loads[i], beam.height)]));
  const start = { deflection: 0, load: 0, imbalance: 0, reactions: rig.reactions, kineticEnergy: 0, work: 0 };
  const first = { reading: { ...start, events: eventsOf(rig) }, state: stateOf(rig) };
  const loading: Loading = { readings: [first.reading], peak: first, frames: [], outcome: 'running' };
  const seen = new Set(first.reading.events);
  rig.hold([...supports.map((plate) => body.meanOver(plate, 0)), press]);
  rig.damping = DAMPING * omega;
  rig.memory = MEMORY / omega;

  const stride = Math.ceil(duration / (READINGS * step));
  const travelAt = (steps: number) => travel * (steps / (READINGS * stride)) ** 2;
  let [work, lastCarried] = [0, 0];
  for (let count = 1; loading.outcome === 'running'; count++) {
    const means = [...supports, press].map(() => 0);
    for (let k = (count - 1) * stride; k < count * stride; k++) {
      const advance = travelAt(k + 1) - travelAt(k);
      rig.advance(advance / step);
      rig.reactions.forEach((force, i) => (means[i] += force / stride));
      work -= rig.reactions[supports.length] * advance;
    }
    const reactions = means.slice(0, -1);
    const pressed = -means[supports.length];
    const borne = reactions.reduce((sum, force, i) => sum + force - start.reactions[i], 0);
    const reading = {
      deflection: (travelAt((count - 1) * stride) + travelAt(count * stride)) / 2,
      load: Math.max(0, Math.min(pressed, borne)),
      imbalance: pressed - borne,
      reactions,
      kineticEnergy: rig.kineticEnergy,
      work,
      events: eventsOf(rig).filter((event) => !seen.has(event)),
    };
    if (!Number.isFinite(reading.kineticEnergy)) return { ...loading, outcome: 'unstable' };
    for (const event of reading.events) seen.add(event);
    loading.readings.push(reading);
    if (reading.load > loading.peak.reading.load) loading.peak = { reading, state: stateOf(rig) };

    const peak = loading.peak.reading;
    if (reading.load >= FAILED_LOAD * peak.load) lastCarried = reading.deflection;
    // Cracks alone also make the load fall, and it may recover, so then the wait is longer.
    const spent = seen.has('Crushing') || seen.has('Rupture');
    const stretch = FAILED_TRAVEL * (spent ? peak.deflection : 2 * travel);
    if (reading.deflection > lastCarried + stretch) loading.outcome = 'failed';
    else if (count === READINGS)
      loading.outcome = reading.load < FALLEN_LOAD * peak.load ? 'failed' : 'stopped';
    const due = Math.floor((count * frames) / READINGS) > Math.floor(((count - 1) * frames) / READINGS);
    if (keepFrames && (due || loading.outcome !== 'running'))
      loading.frames.push({ reading, state: stateOf(rig) });
    onReading(loading, count / READINGS);
  }
  return loading;
}
