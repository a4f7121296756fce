// What can be refused before the mesh is read.
import { behaviourOf } from '../../materials/behaviour.ts';
import { PORE } from '../../materials/material.ts';
import { required, resolveRegions, type Region } from '../../model/regions.ts';
import { placed } from '../../solids/step.ts';
import { actsIn, refuseIf, validateConditions, validateSupport } from '../../solids/validate.ts';
import { creeps, validateCreep } from './creep.ts';
import { planSteps, type Step } from './plan.ts';
import type { ContinuumModel } from './schema.ts';

function isTimeless(step: Step): boolean {
  const pathFollowing = step.type === 'static' && (step.control ?? 'load') !== 'load';
  return pathFollowing || step.type === 'buckling' || (step.type === 'heat' && !step.duration);
}

function validateSettings(step: Step, earlier: Step[]): void {
  if (step.type === 'static') {
    const { control = 'load', monitor } = step;
    refuseIf(control === 'displacement' && !monitor?.until, 'needs a monitor with "until".', step, 'control');
    refuseIf(
      control === 'load' && monitor?.until !== undefined,
      'needs displacement control or arc length.',
      step,
      'monitor',
      'until',
    );
    refuseIf(monitor?.until === 0, 'must not be 0.', step, 'monitor', 'until');
    const timed = (['duration', 'transition'] as const).find((key) => step[key]);
    refuseIf(control !== 'load' && timed, 'applies to load control only.', step, timed ?? '');
  } else if (step.type === 'heat') {
    const transient = (['scheme', 'accuracy', 'maximumChange'] as const).find((key) => step[key]);
    refuseIf(!step.duration && transient, 'needs a duration.', step, transient ?? '');
    refuseIf(
      step.scheme === 'backwardEuler' && step.accuracy,
      'applies to the bdf2 scheme only.',
      step,
      'accuracy',
    );
  } else if (step.type === 'dynamic') {
    refuseIf(
      step.scheme === 'implicit' && !step.increment,
      'is needed for the implicit scheme.',
      step,
      'increment',
    );
    refuseIf(
      step.scheme === 'explicit' && step.alpha !== undefined,
      'applies to the implicit scheme only.',
      step,
      'alpha',
    );
    refuseIf(
      step.duration > 1e7 * step.increment!,
      'would take more than ten million increments.',
      step,
      'increment',
    );
    refuseIf(step.monitor?.until !== undefined, 'applies to static steps only.', step, 'monitor', 'until');
  } else if (step.preload) {
    const base = earlier.findLast(({ type }) => type === 'static' || type === 'dynamic');
    refuseIf(base?.type !== 'static', 'needs a static step before it.', step, 'preload');
    const large = base?.type === 'static' && base.largeDeformation;
    refuseIf(
      step.type === 'buckling' && large,
      'buckling from a state of large deformation is not supported.',
      step,
      'preload',
    );
  }
}

function requireProperties(region: Region, step: Step): void {
  if (step.type === 'heat') required(region, 'conductivity', 'conductivity');
  else required(region, 'stiffness', 'elastic constants (E and nu, for example)');
  const transient = step.type === 'heat' && step.duration;
  const place = { path: ['materials', region.materialName] };
  if (transient || step.type === 'frequencies' || step.type === 'dynamic')
    required(region, 'density', 'density');
  refuseIf(
    (transient || step.type === 'dynamic') && !region.material.density,
    'needs a density above 0 for this analysis.',
    place,
  );
  const { specificHeat, atTemperature, hyperelastic } = region.input ?? {};
  refuseIf(
    hyperelastic && step.type !== 'heat' && !(step.type === 'static' && step.largeDeformation),
    'is a law for static steps with largeDeformation only.',
    place,
    'hyperelastic',
  );
  refuseIf(
    transient && !specificHeat && !atTemperature?.some((row) => row.specificHeat),
    'needs specificHeat for this analysis.',
    place,
  );
}

export function validate(model: ContinuumModel): void {
  const regions = resolveRegions(model.regions, model.materials).filter(
    ({ materialName }) => materialName !== PORE,
  );
  const steps = planSteps(model);
  if (model.analysis.type === 'steps') {
    refuseIf(model.loads.length > 0, 'belong in the steps.', { path: ['loads'] });
    for (const support of placed(model.supports, ['supports'])) {
      validateSupport(support);
      refuseIf(!steps.some(({ type }) => actsIn(support, type)), 'has no effect in any step.', support);
    }
  }
  steps.forEach((step, i) => {
    validateConditions(step, isTimeless(step));
    validateSettings(step, steps.slice(0, i));
    for (const region of regions) requireProperties(region, step);
  });
  if (creeps(regions)) validateCreep(model, steps);
  const nonlinear = steps.filter((step) => 'largeDeformation' in step) as Step<'static' | 'dynamic'>[];
  for (const step of regions.some(({ input }) => input?.spheroids) ? nonlinear : [])
    refuseIf(
      step.largeDeformation,
      'is not supported for a material with spheroids.',
      step,
      'largeDeformation',
    );
  const switching = nonlinear.find(
    ({ largeDeformation }) => largeDeformation !== nonlinear[0].largeDeformation,
  );
  if (switching && regions.some(({ input }) => behaviourOf(input!).hardening)) {
    refuseIf(
      true,
      'must be the same in all steps, because the two theories of plasticity keep different histories.',
      switching,
      'largeDeformation',
    );
  }
  const heated = steps.some(
    ({ type }, i) => type === 'heat' && steps.slice(i).some((later) => later.type !== 'heat'),
  );
  const needsStart =
    heated ||
    steps.some((step) =>
      step.type === 'heat' ? step.duration : regions.some(({ input }) => input?.atTemperature),
    ) ||
    steps.some(({ loads }) => loads.some(({ type }) => type === 'temperature'));
  refuseIf(
    needsStart && model.initialTemperature === undefined,
    'is needed, because this model depends on it.',
    { path: ['initialTemperature'] },
  );
}
