// Any of the analyses as a list of steps, each with all its supports and loads.
import type { Load, Support } from '../../solids/conditions-schema.ts';
import { conditionsOf, placed, type Placed } from '../../solids/step.ts';
import { actsIn } from '../../solids/validate.ts';
import type { ContinuumModel, StepInput } from './schema.ts';

type Planned<Input> = Input extends unknown
  ? Placed<Omit<Input, 'supports' | 'loads'>> & { supports: Placed<Support>[]; loads: Placed<Load>[] }
  : never;

export type Step<Type extends StepInput['type'] = StepInput['type']> = Planned<
  Extract<StepInput, { type: Type }>
>;

export function planSteps(model: ContinuumModel): Step[] {
  const { analysis } = model;
  const supports = placed(model.supports, ['supports']);
  if (analysis.type === 'steps') {
    return placed(analysis.steps, ['analysis', 'steps']).map((step) => ({
      ...step,
      supports: [
        ...supports.filter((support) => actsIn(support, step.type)),
        ...placed(step.supports, [...step.path, 'supports']),
      ],
      loads: placed(step.loads, [...step.path, 'loads']),
    }));
  }
  const common = conditionsOf(model);
  // Loads on a frequency analysis are a preload.
  if (analysis.type === 'frequencies' && model.loads.length > 0) {
    return [
      { ...common, type: 'static', largeDeformation: false },
      { ...common, ...analysis, loads: [], preload: true },
    ];
  }
  return [{ ...common, ...analysis, preload: false } as Step];
}
