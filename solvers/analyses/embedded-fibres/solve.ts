// The solid, the beams and the penalty's springs, balanced together by Newton's method over load increments.
import type { SolveContext } from '../../analysis.ts';
import type { Term } from '../../fem/assembly.ts';
import { Equations } from '../../fem/equations.ts';
import type { RigidMode } from '../../fem/rigid-modes.ts';
import { ElementSystem } from '../../fem/system.ts';
import { dotProduct } from '../../linalg/small.ts';
import { formatNumber } from '../../model/format.ts';
import { Workspace } from '../../parallel/workspace.ts';
import { addCheck, type Field, type Result } from '../../results.ts';
import {
  describeState,
  displacementField,
  magnitude,
  peakOf,
  stateFields,
} from '../../solids/describe-mechanics.ts';
import { incrementsOf } from '../../solids/increments.ts';
import { describePath, pathCurve } from '../../solids/load-path.ts';
import { Loading, Mechanics } from '../../solids/mechanics.ts';
import { StepReport } from '../../solids/report.ts';
import { Restraints } from '../../solids/restraints.ts';
import { Session } from '../../solids/session.ts';
import { conditionsOf, supportsField } from '../../solids/step.ts';
import { march, type Increment } from '../../stepping/march.ts';
import { fibreLoads, fibreRestraints } from './conditions.ts';
import { SECTION, describeFibres } from './describe.ts';
import { Embedding } from './embedding.ts';
import { layoutWarnings, stateWarnings } from './range.ts';
import { Response } from './response.ts';
import type { FibreModel } from './schema.ts';
import { gapOf } from './ties.ts';
import { Tubes } from './tubes.ts';

export { draw } from './draw.ts';

const USUAL_INCREMENT = 0.1;
const label = (t: number) => `Load factor ${formatNumber(t)}`;

/** Adds the fibres to each frame of the solid. */
class FibreReport extends StepReport {
  private readonly respond: () => Response;

  constructor(session: Session, tubes: Tubes, respond: () => Response) {
    super(session, 'static', 0, 1, {
      domain: tubes.domain,
      regionField: tubes.regionField(session.regionField),
    });
    this.respond = respond;
  }

  override frame(name: string, fields: Field[], time?: number): void {
    super.frame(name, this.respond().fields(fields), time);
  }
}

/** A rigid motion opens no gap if the rows of D and M sum to kappa, and every point was found in its cell. */
function checkTies(result: Result, { ties }: Embedding, modes: RigidMode[]): void {
  const opened = ties.reduce(
    (most, tie) => Math.max(most, ...modes.map(({ values }) => Math.abs(gapOf(tie, values)))),
    0,
  );
  addCheck(result, SECTION, 'A rigid motion opens no gap between fibres and solid', opened, 1e-8);
}

export function solve(model: FibreModel, context: SolveContext): Result {
  using workspace = new Workspace(context.threads);
  context.progress({ stage: 'Reading the mesh', fraction: 0 });
  const { analysis } = model;
  const session = new Session(model, context, workspace);
  const { body, result } = session;
  const mechanics = new Mechanics(session);
  context.progress({ stage: 'Coupling the fibres', fraction: 0 });
  const embedding = new Embedding(model, body, mechanics.dofs, context);
  const { layout, unknowns, dofs } = embedding;
  for (const warning of layoutWarnings(embedding, body.mesh, analysis.coupling)) session.warn(warning);

  const step = { ...conditionsOf(model), ...analysis };
  const ramp = (t: number) => t;
  mechanics.u = mechanics.balance = new Float64Array(dofs.count);
  const loading = new Loading(mechanics, step, ramp);
  const loads = fibreLoads(layout, unknowns, model.loads, embedding.frames, analysis.largeDeformation);
  const terms = (t: number): Term[] => [
    ...loading.terms(t),
    ...embedding.groups.map((group) => ({ group, factor: 1 })),
    ...loads.map((group) => ({ group, factor: t })),
  ];
  const ends = fibreRestraints(layout, unknowns, step.supports.length);
  const restraints = new Restraints(session, step, dofs, mechanics.u, ramp, ends.restraints);
  const { reduction } = restraints;
  const modes = unknowns.rigidModes(body, dofs);
  const groups = terms(0).map(({ group }) => group);
  using equations = new Equations(
    workspace,
    body,
    dofs,
    reduction,
    groups,
    analysis.solver ?? 'automatic',
    false,
    modes,
  );
  equations.describeExtraNode = unknowns.describeNode;
  if (!loading.linear) {
    // A nonlinear tangent can hide a missing support, so the unloaded one is looked at first.
    equations.assembler.assemble(terms(0), mechanics.u, true);
    equations.prepareHeld(supportsField(step));
  }
  const system = new ElementSystem(equations, {
    values: restraints.values,
    terms,
    matrixKey: loading.linear ? () => 0 : undefined,
    held: loading.linear ? supportsField(step) : undefined,
  });

  const tubes = new Tubes(session.domain, layout);
  let response: Response | undefined;
  const respond = () => (response ??= new Response(embedding, tubes, mechanics.u));
  const report = new FibreReport(session, tubes, respond);
  const weights = mechanics.monitorWeights(step);
  const largest = () => peakOf(displacementField(mechanics, mechanics.u).components, magnitude).value;
  const curve = pathCurve(analysis);
  const start = { x: new Float64Array(reduction.size), t: 0 };
  const path: (Increment & { displacement: number })[] = [
    { ...start, iterations: 0, residual: 0, displacement: 0 },
  ];
  const cause = march(system, start, {
    ...incrementsOf(analysis.increments, 1, loading.linear ? 1 : USUAL_INCREMENT),
    end: 1,
    onIncrement(increment) {
      const { t, iterations, residual } = increment;
      [mechanics.u, mechanics.balance, response] = [system.u, system.forces.balance, undefined];
      const displacement = weights ? dotProduct(weights, system.u) : largest();
      path.push({ ...increment, x: start.x, displacement });
      report.progress(`increment ${path.length - 1}`, t, {
        note: `${label(t).toLowerCase()}, ${iterations} iterations, residual ${formatNumber(residual, 2)}`,
        point: { curve, series: 'Path', x: displacement, y: t },
      });
      if (t < 1) report.offerFrame(label(t), t, () => stateFields(mechanics, system.u));
    },
  });

  const { t, residual, displacement } = path[path.length - 1];
  if (cause) {
    report.stopped(label(t).toLowerCase(), cause);
    report.quantity('loadFactor', 'Load factor at the end', 'none', t, { headline: true });
  }
  describeFibres(result, body, embedding, tubes, respond());
  describeState(
    mechanics,
    { ...step, supports: [...step.supports, ...ends.supports] },
    restraints,
    report,
    label(t),
    t,
  );
  if (weights)
    report.quantity('monitoredDisplacement', 'Monitored displacement', 'length', displacement, {
      headline: true,
    });
  for (const quantity of result.quantities)
    if (['largestDisplacement', 'largestVonMises'].includes(quantity.key)) quantity.headline = true;
  if (path.length > 2) describePath(session, analysis, report, path);
  for (const warning of stateWarnings(embedding, respond(), mechanics.u, analysis.largeDeformation))
    session.warn(warning);
  report.quantity('unknowns', 'Unknowns', 'none', reduction.size, {
    detail: true,
    note: `Solved by ${equations.solver.description}.`,
  });
  addCheck(result, report.section, 'The forces balance at every free node', residual, 1e-5);
  checkTies(result, embedding, modes);
  return result;
}
