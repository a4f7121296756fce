// How a specimen is held and loaded, and what its curve shows. One factor scales all loads and prescribed motion.
import { sumForces, type Term } from '../../fem/assembly.ts';
import type { Reduction } from '../../fem/constraints.ts';
import type { Curve } from '../../results.ts';
import type { Mechanics } from '../../solids/mechanics.ts';
import type { Restraints } from '../../solids/restraints.ts';
import type { LoadStep } from '../../solids/step.ts';
import type { CohesiveModel } from './schema.ts';

export interface Drive {
  reduction: Reduction;
  /** How many of the meshed body make the whole, whose areas and energies are reported. */
  copies: number;
  /** The prescribed values and the loads at a factor of 1. */
  values: Float64Array;
  loads: Term['group'][];
  /** The path ends where weights · u is `until`. */
  monitor: { weights: Float64Array; until: number };
  curve: Pick<Curve, 'label' | 'x' | 'y'>;
  /** The curve's x, from the monitored displacement. */
  abscissa(displacement: number): number;
  /** Its y, from the load factor and the internal forces. */
  ordinate(factor: number, forces: Float64Array): number;
}

export function partDrive(
  { analysis }: CohesiveModel,
  mechanics: Mechanics,
  step: LoadStep,
  restraints: Restraints,
): Drive {
  const { direction, until, on } = analysis.monitor!;
  const weights = mechanics.monitorWeights({ monitor: analysis.monitor, path: step.path })!;
  const loads = step.loads.flatMap((load) => mechanics.loadGroups(load, analysis.largeDeformation));
  const values = restraints.values(1);
  const { reduction } = restraints;
  const watched = [...weights.keys()].filter((dof) => weights[dof] > 0);
  const moved = reduction.expand(new Float64Array(reduction.size), values);
  const applied = sumForces(
    loads.map((group) => ({ group, factor: 1 })),
    new Float64Array(weights.length),
  ).balance;
  const largest = applied.reduce((most, force) => Math.max(most, Math.abs(force)), 0);
  // Gravity also acts on the monitored nodes, but their share of it means nothing.
  const distributed = step.loads.some(({ type }) => type === 'gravity' || type === 'centrifugal');
  const loaded = watched.some(
    (dof) => moved[dof] !== 0 || (!distributed && Math.abs(applied[dof]) > 1e-9 * largest),
  );
  const place = typeof on === 'string' ? ` of ${on}` : '';
  return {
    reduction,
    copies: 1,
    values,
    loads,
    monitor: { weights, until: until! },
    curve: {
      label: 'Load over displacement',
      x: { label: `Displacement${place} along ${direction}`, dimension: 'length' },
      y: loaded ? { label: 'Force', dimension: 'force' } : { label: 'Load factor', dimension: 'none' },
    },
    abscissa: (displacement) => displacement,
    ordinate: (factor, forces) => (loaded ? watched.reduce((sum, dof) => sum + forces[dof], 0) : factor),
  };
}
