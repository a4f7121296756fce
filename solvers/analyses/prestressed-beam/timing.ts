// How slowly the beam must be moved, from estimates of its lowest frequencies.
import { InputError } from '../../errors.ts';
import { formatNumber } from '../../model/format.ts';
import { grossMoments } from '../../sections/properties.ts';
import type { Beam } from './beam.ts';
import { bendingResistance } from './plane-sections.ts';
import { waveSpeed } from './structure.ts';
import { elementCount } from './tendon.ts';

/** While loading, in terms of the lowest angular frequency. They quieten the ringing after each crack. */
export const [DAMPING, MEMORY] = [16, 0.2];
/** The share of the expected load that may go into accelerating the beam. */
const INERTIA = 0.02;
const PERIODS = 15;
const DELAYS = 1000;
const LEAST_STEPS = 1000;
/** Of particles and steel elements times steps: about an hour. */
const MOST_UPDATES = 3e10;
const MOST_DRAWN_CELLS = 1e7;

/** Of a simply supported span, in bending and shear. */
function angularFrequency({ geometry, concrete }: Beam, span: number): number {
  const { area, zz } = grossMoments(geometry);
  const speed = Math.sqrt(concrete.input.E / concrete.input.density);
  const bending = (Math.PI / span) ** 2 * speed * Math.sqrt(zz / area);
  const shear = ((Math.PI / span) * speed) / 2;
  return 1 / Math.hypot(1 / bending, 1 / shear);
}

/** Damping about a running mean adds to the mass, of which about half moves with the press. */
function durationForInertia(beam: Beam, prestrains: number[], span: number, travel: number): number {
  const { geometry, concrete, height, input } = beam;
  const { area, zz } = grossMoments(geometry);
  const cracking = (2 * concrete.tensileStrength * zz) / height;
  const moment = Math.max(cracking, ...(bendingResistance(beam, prestrains) ?? []).map(Math.abs));
  const mass = ((1 + DAMPING * MEMORY) * concrete.input.density * area * input.length) / 2;
  return Math.sqrt((2 * mass * travel) / (INERTIA * ((4 * moment) / span)));
}

export function timingOf(beam: Beam, prestrains: number[]) {
  const { length, supports = [], largestDeflection, duration } = beam.input;
  const places = supports.map(({ at }) => at).sort((a, b) => a - b);
  const spans = places.slice(1).map((at, i) => at - places[i]);
  // An overhang is about as soft as a span of twice its length.
  const span = places.length > 0 ? Math.max(...spans, 2 * places[0], 2 * (length - places.at(-1)!)) : length;
  const supported = angularFrequency(beam, span);
  const travel = largestDeflection ?? span / 50;
  const durations = [
    (PERIODS * 2 * Math.PI) / supported,
    DELAYS * beam.concrete.delay,
    durationForInertia(beam, prestrains, span, travel),
  ];
  return {
    /** Angular frequencies. A free beam vibrates like a span of two thirds of its length. */
    free: angularFrequency(beam, length / 1.5),
    supported,
    travel,
    duration: duration ?? Math.max(...durations),
  };
}

export type Timing = ReturnType<typeof timingOf>;

/** Refuses a run that is too long or too short, before anything is built. */
export function checkEffort(beam: Beam, { free, duration }: Timing, keepFields: boolean): void {
  const { columns, rows, layers, spacing, input } = beam;
  const loaded = Boolean(input.loads?.length);
  const step = Math.min(...spacing) / waveSpeed(beam.concrete.input);
  const steps = ((loaded ? duration : 0) + (8 * Math.PI) / free) / step;
  const elements = layers.reduce((sum, layer) => sum + elementCount(beam, layer), 0);
  const points = (columns + 1) * rows.length + elements;
  if (points * steps > MOST_UPDATES)
    throw new InputError(
      `gives ${points} particles and elements over about ${formatNumber(steps, 2)} steps, and their product is ` +
        `limited to ${formatNumber(MOST_UPDATES)}. Raise the spacing, or shorten the duration.`,
      ['analysis', 'spacing'],
    );
  if (loaded && duration < LEAST_STEPS * step)
    throw new InputError(`${duration} is under ${LEAST_STEPS} time steps, and so a blow.`, [
      'analysis',
      'duration',
    ]);
  const drawn = layers.reduce(
    (sum, layer) => sum + (layer.bars.length - 1) * elementCount(beam, layer),
    points,
  );
  if (keepFields && loaded && drawn * input.frames > MOST_DRAWN_CELLS)
    throw new InputError(
      `${input.frames} of ${drawn} particles and elements are over the limit of ${MOST_DRAWN_CELLS} in all.`,
      ['analysis', 'frames'],
    );
}
