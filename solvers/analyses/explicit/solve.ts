import type { SolveContext } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { IDLE_BYTES } from '../../fem/memory.ts';
import { StepFailure } from '../../materials/law.ts';
import { formatNumber } from '../../model/format.ts';
import { Workspace } from '../../parallel/workspace.ts';
import type { GeometrySize } from '../../preview/facts.ts';
import { emptyResult, type Result } from '../../results.ts';
import { Session } from '../../solids/session.ts';
import { conditionsOf } from '../../solids/step.ts';
import {
  ExplicitMarch,
  SAFETY,
  type ExplicitSettings,
  type ExplicitSystem,
} from '../../stepping/explicit.ts';
import { describeBonds } from './describe-bonds.ts';
import { describeCracks, describeLine } from './describe-cracks.ts';
import { describeEnergy } from './describe-energy.ts';
import { describeMotion, leadingCurve, type Run } from './describe.ts';
import { History } from './history.ts';
import { initialVelocities, loadsOf } from './loads.ts';
import type { ExplicitInput, ExplicitModel } from './schema.ts';
import { Solid } from './solid.ts';
import { prescribe } from './supports.ts';

const MOST_INCREMENTS = 2e7;
/** However heavy the body is, so that the history of the loads is followed. */
const LEAST_INCREMENTS = 100;
/** A run ends if distortion makes it this many times as long as it set out to be. */
const MOST_SLOWING = 100;
const MOST_DRAWN_CELLS = 2e7;

function settingsOf(
  solid: Solid,
  { duration, increment = Infinity, damping }: ExplicitInput,
): ExplicitSettings {
  solid.internalForces(0);
  const stable = SAFETY * solid.stableIncrement();
  const longestIncrement = Math.min(increment, duration / LEAST_INCREMENTS);
  const count = Math.ceil(duration / Math.min(stable, longestIncrement));
  if (count > MOST_INCREMENTS) {
    const cause = `takes ${formatNumber(count, 3)} increments of ${formatNumber(duration / count, 3)}`;
    const advice = increment < stable ? 'Allow a longer increment.' : 'For a slow test, set massScaling.';
    throw new InputError(`${duration} ${cause}, and the limit is ${MOST_INCREMENTS}. ${advice}`, [
      'analysis',
      'duration',
    ]);
  }
  return { duration, longestIncrement, damping, limit: Math.min(2 * MOST_INCREMENTS, MOST_SLOWING * count) };
}

function requireDrawable({ body, context }: Session, { frames }: ExplicitInput): void {
  if (!context.fields || frames * body.cells.length <= MOST_DRAWN_CELLS) return;
  const cause = `${frames} of ${body.cells.length} elements each are over the limit of ${MOST_DRAWN_CELLS} in all.`;
  throw new InputError(cause, ['analysis', 'frames']);
}

export function solve(model: ExplicitModel, context: SolveContext): Result {
  const { analysis } = model;
  using workspace = new Workspace(context.threads);
  context.progress({ stage: 'Reading the mesh', fraction: 0 });
  const session = new Session(model, context, workspace);
  requireDrawable(session, analysis);
  const solid = new Solid(workspace, session.body, analysis);
  const { nodes, internalForces, stableIncrement } = solid;
  const { motions, prescriptions } = prescribe(
    session,
    { type: 'explicit', ...conditionsOf(model) },
    nodes,
    analysis,
  );
  const system: ExplicitSystem = {
    masses: nodes.u.map((_, dof) => nodes.masses[Math.floor(dof / nodes.dimensions)]),
    u: nodes.u,
    v: initialVelocities(session, nodes, model),
    addLoads: loadsOf(session, solid, model),
    ...{ internalForces, stableIncrement, prescriptions },
  };
  const history = new History(session, solid, motions, analysis);
  const run: Run = { model, session, solid, history };
  const bonds = describeBonds(history.bonded);

  function describe(): Result {
    const result = { ...emptyResult(), warnings: [...session.result.warnings] };
    for (const part of [describeMotion, describeCracks, describeLine, describeEnergy]) part(result, run);
    result.tables.push(...bonds.tables);
    result.curves.push(...bonds.curves);
    return result;
  }

  const march = new ExplicitMarch(system, settingsOf(solid, analysis));
  const { curve, series, pointOf } = leadingCurve(run);
  history.observe(march, system.v);
  try {
    while (!march.finished) {
      march.advance();
      const added = history.observe(march, system.v);
      if (!added) continue;
      const point = { curve, series, ...pointOf(history.samples.at(-1)!) };
      context.progress({
        stage: `Increment ${march.increments}`,
        fraction: march.time / analysis.duration,
        point,
      });
      if (added === 'frame' && context.fields && !march.finished) context.checkpoint(describe());
    }
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    const result = describe();
    const reached = formatNumber(history.samples.at(-1)!.time);
    result.warnings.unshift(
      `The run stopped after the time ${reached}: ${error.message}. The results end there.`,
    );
    return { ...result, converged: false };
  }
  return describe();
}

export function estimateMemory({ analysis }: ExplicitModel, facts: GeometrySize): number | undefined {
  if (facts.type !== 'mesh') return undefined;
  const frame = 60 * facts.cells + 24 * facts.nodes;
  return IDLE_BYTES + 1200 * facts.cells + 400 * facts.nodes + (analysis.frames + 1) * frame;
}
