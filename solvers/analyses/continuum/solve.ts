import type { SolveContext } from '../../analysis.ts';
import { Workspace } from '../../parallel/workspace.ts';
import type { Result } from '../../results.ts';
import { Mechanics } from '../../solids/mechanics.ts';
import { StepReport } from '../../solids/report.ts';
import { Session } from '../../solids/session.ts';
import { bucklingStep } from './buckling-step.ts';
import { dynamicStep } from './dynamic-step.ts';
import { frequenciesStep } from './frequencies-step.ts';
import { heatStep } from './heat-step.ts';
import { planSteps } from './plan.ts';
import type { ContinuumModel } from './schema.ts';
import { staticStep } from './static-step.ts';

export { estimateMemory } from './memory.ts';
export { stateAt } from './point-state.ts';

export function solve(model: ContinuumModel, context: SolveContext): Result {
  using workspace = new Workspace(context.threads);
  context.progress({ stage: 'Reading the mesh', fraction: 0 });
  const session = new Session(model, context, workspace);
  const steps = planSteps(model);
  let mechanics: Mechanics | undefined;
  for (const [index, step] of steps.entries()) {
    const report = new StepReport(session, step.type, index, steps.length);
    if (step.type === 'heat') heatStep(session, step, report);
    else {
      mechanics ??= new Mechanics(session);
      if (step.type === 'static') staticStep(mechanics, step, report);
      else if (step.type === 'dynamic') dynamicStep(mechanics, step, report);
      else if (step.type === 'frequencies') frequenciesStep(mechanics, step, report);
      else bucklingStep(mechanics, step, report);
    }
    if (!session.result.converged) break;
    if (index < steps.length - 1) context.checkpoint(session.result);
  }
  return session.result;
}
