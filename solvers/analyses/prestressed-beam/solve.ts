// A pretensioned beam from release to failure: meshfree concrete, with steel that slips in it (Rabczuk and Eibl).
import type { SolveContext } from '../../analysis.ts';
import { addCheck, emptyResult, type Result } from '../../results.ts';
import { describeGeometry } from '../../sections/properties.ts';
import { beamOf } from './beam.ts';
import { adder, describeLaws, warnOfRange } from './describe-laws.ts';
import { LOAD_CURVE, describeLoading } from './describe-loading.ts';
import { describeRelease } from './describe-release.ts';
import { load, type Loading } from './loading.ts';
import { picturesOf } from './pictures.ts';
import { elasticRelease } from './plane-sections.ts';
import { release, support } from './release.ts';
import { Rig } from './rig.ts';
import type { BeamModel } from './schema.ts';
import { glyphsOf } from './side-view.ts';
import { solidOf } from './solid-view.ts';
import { stateOf, type State } from './state.ts';
import { Structure } from './structure.ts';
import { checkEffort, timingOf } from './timing.ts';

const SOLUTION = 'Solution';
/** The shares of a loaded run that have passed after release, and after setting down. */
const [RELEASED, SUPPORTED] = [0.1, 0.2];
const READINGS_PER_CHECKPOINT = 40;
const ROUNDING = 1e-10;

export function draw(model: BeamModel, { units }: SolveContext): Result {
  const beam = beamOf(model, units);
  const result = emptyResult();
  const { domain, regions } = solidOf(beam);
  describeLaws(result, beam);
  describeGeometry(result, beam.geometry);
  warnOfRange(result, beam);
  result.datasets.push({
    label: 'Beam',
    domain,
    drawn: true,
    upright: true,
    glyphs: glyphsOf(beam),
    frames: [{ label: 'Beam', fields: [regions] }],
  });
  return result;
}

function describeSolution(result: Result, rig: Rig, duration?: number): void {
  const { body, beam, step } = rig.structure;
  const add = adder(result, SOLUTION);
  add('particles', 'Particles', 'none', body.count, { detail: true });
  add('spacing', 'Particle spacing', 'length', beam.spacing, { labels: ['along', 'up'], detail: true });
  add('timeStep', 'Time step', 'waveTime', step, { detail: true });
  if (duration) add('duration', 'Duration of the whole travel', 'time', duration, { detail: true });
  add('steps', 'Steps', 'none', rig.steps, { detail: true });
  addCheck(result, SOLUTION, 'Bond and the other internal forces cancel', rig.unbalancedShare, ROUNDING);
}

export function solve(model: BeamModel, context: SolveContext): Result {
  const beam = beamOf(model, context.units);
  const prestrains = elasticRelease(beam).map(({ prestrain }) => prestrain);
  const timing = timingOf(beam, prestrains);
  checkEffort(beam, timing, context.fields);
  context.progress({ stage: 'Placing the particles', fraction: 0 });
  const structure = new Structure(beam);
  const rig = new Rig(structure);
  const pictures = context.fields ? picturesOf(structure) : () => [];
  const loaded = Boolean(beam.input.loads?.length);
  const reporter = (stage: string, from: number, to: number) => (share: number) =>
    context.progress({ stage, fraction: (from + share * (to - from)) / (loaded ? 1 : SUPPORTED) });

  let failure = release(rig, timing.free, prestrains, reporter('Releasing the tendons', 0, RELEASED));
  const released: State | undefined = failure ? undefined : stateOf(rig);
  const atRest = [{ label: failure ? 'Not at rest' : 'After release', state: released ?? stateOf(rig) }];
  function describe(loading?: Loading): Result {
    const result = emptyResult();
    if (failure) result.warnings.push(failure);
    result.converged = !failure;
    if (loading) describeLoading(result, structure, loading);
    if (released) describeRelease(result, structure, released);
    describeLaws(result, beam);
    warnOfRange(result, beam);
    describeSolution(result, rig, loaded ? timing.duration : undefined);
    result.datasets = pictures(atRest, loading);
    return result;
  }
  if (failure || !beam.input.supports?.length) return describe();
  context.checkpoint(describe());

  failure = support(rig, timing.supported, reporter('Setting the beam down', RELEASED, SUPPORTED));
  atRest.push({ label: failure ? 'Not at rest' : 'On the supports', state: stateOf(rig) });
  if (failure || !loaded) return describe();

  const loading = load(rig, timing, context.fields, (sofar, share) => {
    const { deflection: x, load: y } = sofar.readings.at(-1)!;
    const fraction = SUPPORTED + share * (1 - SUPPORTED);
    context.progress({ stage: 'Loading', fraction, point: { curve: LOAD_CURVE, series: 'Particles', x, y } });
    if (sofar.readings.length % READINGS_PER_CHECKPOINT === 0) context.checkpoint(describe(sofar));
  });
  if (loading.outcome === 'unstable') failure = 'The time steps became unstable before the beam had failed.';
  return describe(loading);
}
