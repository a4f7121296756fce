// What can be refused in supports and loads before the mesh is read.
import { InputError } from '../errors.ts';
import { norm } from '../linalg/small.ts';
import { isMechanicalSupport, isThermalLoad, type Load, type Support } from './conditions-schema.ts';
import type { LoadStep, Placed } from './step.ts';

export function refuseIf(
  condition: unknown,
  message: string,
  { path }: Placed<unknown>,
  ...keys: string[]
): void {
  if (condition) throw new InputError(message, [...path, ...keys]);
}

export function validateSupport(support: Placed<Support>): void {
  const { fixed, x, y, z, along, displacement, amplitude, temperature } = support;
  const mechanical = isMechanicalSupport(support);
  refuseIf(
    !mechanical && temperature === undefined,
    'holds nothing. Give fixed, x, y, z, along or temperature.',
    support,
  );
  refuseIf(fixed && (x ?? y ?? z ?? along) !== undefined, 'already holds every direction.', support, 'fixed');
  refuseIf(along && norm(along) === 0, 'has no direction.', support, 'along');
  refuseIf(displacement !== undefined && !along, 'needs the direction "along".', support, 'displacement');
  refuseIf(
    amplitude && !mechanical,
    'scales displacements only. Give the temperature as pairs of time and value.',
    support,
    'amplitude',
  );
}

function variesInTime(entry: Load | Support): boolean {
  const { amplitude, temperature, ambient, value } = entry as Record<string, unknown>;
  return [amplitude, temperature, ambient, value].some(
    (given) => Array.isArray(given) && Array.isArray(given[0]),
  );
}

export function actsIn(support: Support, type: string): boolean {
  return type === 'heat' ? support.temperature !== undefined : isMechanicalSupport(support);
}

/** A `timeless` step takes no tables of time. */
export function validateConditions(step: LoadStep, timeless: boolean): void {
  for (const support of step.supports) {
    validateSupport(support);
    refuseIf(
      !actsIn(support, step.type),
      `has no effect in a ${step.type} step. Temperatures that strain a body are loads.`,
      support,
    );
  }
  for (const load of step.loads) {
    refuseIf(
      step.type === 'frequencies',
      'has no effect in a frequencies step. Put it in a static step before, and set preload.',
      load,
    );
    refuseIf(
      isThermalLoad(load) !== (step.type === 'heat'),
      `a ${load.type} load has no effect in a ${step.type} step.`,
      load,
    );
    refuseIf(load.type === 'centrifugal' && norm(load.axis) === 0, 'has no direction.', load, 'axis');
  }
  for (const entry of [...step.supports, ...step.loads])
    refuseIf(timeless && variesInTime(entry), 'varies in time, but this step has no time.', entry);
}
