import { tabulated, type Schedule } from '../../solids/restraints.ts';
import type { ExplicitInput } from './schema.ts';

/** The factor on a load or a displacement over time. */
export function scheduleOf(entry: object, { transition, duration }: ExplicitInput): Schedule {
  const { amplitude } = entry as { amplitude?: number[][] };
  if (amplitude) return tabulated(amplitude);
  if (transition === 'immediate') return () => 1;
  if (transition === 'ramp') return (t) => t / duration;
  return (t) => {
    const s = t / duration;
    return s ** 3 * (10 - 15 * s + 6 * s * s);
  };
}
