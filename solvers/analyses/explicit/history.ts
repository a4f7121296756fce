// What is noted while the march goes on: a few peaks at every increment, samples for curves, and frames.
import { InputError } from '../../errors.ts';
import * as at from '../../linalg/kernels/explicit/layout.ts';
import { symmetricEigen, tabulate } from '../../linalg/small.ts';
import { BROKEN } from '../../materials/bonds.ts';
import { StepFailure } from '../../materials/law.ts';
import { AXES, strainFromVoigt, voigtIndex, vonMises } from '../../materials/voigt.ts';
import type { Field } from '../../results.ts';
import { peakOf } from '../../solids/describe-mechanics.ts';
import type { Session } from '../../solids/session.ts';
import type { ExplicitMarch } from '../../stepping/explicit.ts';
import type { Elements } from './elements.ts';
import { elementFields, nodalField } from './fields.ts';
import { elementAt, elementsAlong, type Crossing } from './locate.ts';
import type { ExplicitInput } from './schema.ts';
import type { Element, Solid } from './solid.ts';
import { reactionOf, type Motion } from './supports.ts';

const SAMPLES = 1000;
/** The growth of the cracks that earns a frame of its own. */
const CRACK_GROWTH = 1.1;
/** A march with this many times the energy that it was given is unstable. */
const RUNAWAY = 100;

export const ENERGIES = ['work', 'kinetic', 'stored', 'plastic', 'hourglass', 'damped'] as const;

export interface Sample extends Record<(typeof ENERGIES)[number], number> {
  time: number;
  unresolved: number;
  /** The monitor's displacement, or the largest. */
  response: number;
  /** Per motion. */
  reactions: number[];
  /** Numbers of elements, and the length of the line that lies in cracked ones. */
  cracked: number;
  healed: number;
  crackLength: number;
  probe?: Reading;
}

/** The largest principal true stress and logarithmic strain of an element, and its measures of flow. */
export type Reading = Record<'stress' | 'strain' | 'vonMises' | 'plasticStrain', number>;

export interface Frame {
  sample: Sample;
  /** Empty if nobody will look at them. */
  fields: Field[];
  vonMises: number;
  plasticStrain: number;
  /** In each element of the line. */
  lineStress: number[];
}

function read({ group, element }: Element): Reading {
  const [stress, strain] = [new Float64Array(6), new Float64Array(6)];
  group.inspect(element, stress, strain);
  return {
    stress: symmetricEigen(tabulate(3, 3, (i, j) => stress[voigtIndex(i, j)])).values[2],
    strain: Math.log1p(2 * symmetricEigen(strainFromVoigt([...strain])).values[2]) / 2,
    vonMises: vonMises(stress),
    plasticStrain: group.state(element, at.PLASTIC_STRAIN),
  };
}

function responseOf(session: Session, { nodes }: Solid, { monitor }: ExplicitInput): () => number {
  const { u, dimensions, masses } = nodes;
  if (!monitor) {
    return () => {
      let largest = 0;
      for (let i = 0; i < u.length; i += dimensions)
        largest = Math.max(largest, u[i] ** 2 + u[i + 1] ** 2 + (dimensions === 3 ? u[i + 2] ** 2 : 0));
      return Math.sqrt(largest);
    };
  }
  const path = ['analysis', 'monitor'];
  const c = AXES.indexOf(monitor.direction);
  const watched = session.select({ ...monitor, path }, 'nodes').filter((node) => masses[node] > 0);
  if (c >= dimensions || watched.length === 0)
    throw new InputError(`has no node that moves along ${monitor.direction}.`, path);
  return () => watched.reduce((sum, node) => sum + u[dimensions * node + c], 0) / watched.length;
}

export class History {
  readonly samples: Sample[] = [];
  readonly frames: Frame[] = [];
  readonly motions: Motion[];
  /** The first motion that is not 0. Its reaction is the load. */
  readonly driver?: Motion;
  readonly line: Crossing[];
  readonly bonded: Elements[];
  peakLoad = { time: 0, value: 0 };
  firstCrack?: Element & { time: number };
  /** Of the materials without bonds. */
  elasticStrain = 0;
  increments = 0;
  shortestIncrement = Infinity;
  private readonly solid: Solid;
  private readonly plain: Elements[];
  private readonly settings: ExplicitInput;
  private readonly keepFields: boolean;
  private readonly response: () => number;
  private readonly probe?: Element;
  private supplied = 0;
  private crackFrames = 0;

  constructor(session: Session, solid: Solid, motions: Motion[], settings: ExplicitInput) {
    this.solid = solid;
    this.motions = motions;
    this.settings = settings;
    this.keepFields = session.context.fields;
    this.driver = motions.find(({ driven }) => driven);
    this.bonded = solid.groups.filter(({ law }) => law.bonds);
    this.plain = solid.groups.filter(({ law }) => !law.bonds);
    this.response = responseOf(session, solid, settings);
    this.probe = settings.probe && elementAt(solid, settings.probe);
    this.line = settings.line ? elementsAlong(solid, settings.line) : [];
  }

  /** To be called at the start and after each increment. Says what it added. */
  observe(march: ExplicitMarch, v: Float64Array): 'sample' | 'frame' | undefined {
    const { time, finished } = march;
    const { duration, frames } = this.settings;
    const cracking = this.notePeaks(march);
    const passes = (count: number, last?: Sample) =>
      !last ||
      finished ||
      Math.floor((count * time) / duration + 1e-9) > Math.floor((count * last.time) / duration + 1e-9);
    const lastFrame = this.frames.at(-1)?.sample;
    const due = passes(frames, lastFrame);
    if (!due && !cracking && !passes(SAMPLES, this.samples.at(-1))) return undefined;
    const sample = this.sample(march);
    this.samples.push(sample);
    if (!due && !(sample.cracked > CRACK_GROWTH * lastFrame!.cracked && this.crackFrames++ < frames))
      return 'sample';
    this.frames.push(this.frame(sample, v));
    return 'frame';
  }

  /** Returns whether the first crack has just opened. */
  private notePeaks({ time, dt, increments, prescribed }: ExplicitMarch): boolean {
    const { solid, driver, bonded } = this;
    const load = driver ? reactionOf(driver, prescribed.reactions) : 0;
    if (Math.abs(load) > Math.abs(this.peakLoad.value)) this.peakLoad = { time, value: load };
    this.elasticStrain = Math.max(this.elasticStrain, solid.largest(at.TOP_STRAIN, this.plain));
    this.increments = increments;
    this.shortestIncrement = Math.min(this.shortestIncrement, dt);
    const extension = this.firstCrack ? 0 : solid.largest(at.TOP_STRAIN, bonded);
    if (!(extension >= BROKEN)) return false;
    for (const group of bonded) {
      for (let element = 0; element < group.count; element++)
        if (group.state(element, at.EXTENSION) === extension) this.firstCrack ??= { group, element, time };
    }
    return true;
  }

  private sample(march: ExplicitMarch): Sample {
    const { solid } = this;
    const { time, work, damped, kineticEnergy: kinetic, unresolvedEnergy: unresolved } = march;
    const stored = solid.sum(at.STORED);
    this.supplied = Math.max(this.supplied, time > 0 ? Math.abs(work) : kinetic + unresolved);
    // A load that has just come on gives speed an increment before it does work, so both energies must be large.
    if (!(Math.min(kinetic, stored) <= RUNAWAY * this.supplied))
      throw new StepFailure('the energy grows without work being done');
    let [cracked, healed] = [0, 0];
    for (const group of this.firstCrack ? this.bonded : []) {
      for (let element = 0; element < group.count; element++) {
        const extension = group.state(element, at.EXTENSION);
        if (extension >= BROKEN) cracked++;
        else if (extension < 1 && group.state(element, at.LARGEST_EXTENSION) >= BROKEN) healed++;
      }
    }
    const open = this.line.filter(({ group, element }) => group.state(element, at.EXTENSION) >= BROKEN);
    return {
      ...{ time, work, kinetic, stored, damped, unresolved, cracked, healed },
      plastic: solid.sum(at.PLASTIC_WORK),
      hourglass: solid.sum(at.HOURGLASS_STORED) + solid.sum(at.HOURGLASS_LOST),
      response: this.response(),
      reactions: this.motions.map((motion) => reactionOf(motion, march.prescribed.reactions)),
      crackLength: open.reduce((sum, { length }) => sum + length, 0),
      probe: this.probe && read(this.probe),
    };
  }

  private frame(sample: Sample, v: Float64Array): Frame {
    const { solid } = this;
    const own = elementFields(solid);
    const largest = (key: string, measure: (values: Float64Array) => number) => {
      const field = own.find((candidate) => candidate.key === key);
      return field ? peakOf(field.components, measure).value : 0;
    };
    return {
      sample,
      fields: this.keepFields
        ? [...own, nodalField(solid, 'displacement', solid.nodes.u), nodalField(solid, 'velocity', v)]
        : [],
      vonMises: largest('stress', vonMises),
      plasticStrain: largest('plasticStrain', ([value]) => value),
      lineStress: this.line.map((crossing) => read(crossing).stress),
    };
  }
}
