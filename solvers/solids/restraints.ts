// A step's supports and the model's equations, as constraints whose values follow time.
import { InputError, atField, type Path } from '../errors.ts';
import { Reduction, type Constraint } from '../fem/constraints.ts';
import type { Dofs } from '../fem/dofs.ts';
import { norm } from '../linalg/small.ts';
import { Table } from '../materials/table.ts';
import { AXES } from '../materials/voigt.ts';
import { describeNode } from '../mesh/mesh.ts';
import type { Support } from './conditions-schema.ts';
import type { Session } from './session.ts';
import { placed, type Placed, type LoadStep } from './step.ts';

export type Schedule = (t: number) => number;

export function tabulated(pairs: number[][]): Schedule {
  const table = Table.ofPairs(pairs);
  return (t) => table.at(t)[0];
}

/** The times at which some table of the step has a corner. */
export function cornerTimes({ supports, loads }: LoadStep): number[] {
  const tables = [...supports, ...loads].flatMap((entry) =>
    Object.entries(entry)
      .filter(([key]) => key !== 'on')
      .map(([, value]) => value),
  );
  return [
    ...new Set(
      tables.flatMap((value) =>
        Array.isArray(value) && Array.isArray(value[0]) ? (value as number[][]).map(([t]) => t) : [],
      ),
    ),
  ];
}

interface Restraint extends Constraint {
  path: Path;
  /** The place of its support in the step, or -1 for an equation. */
  support: number;
}

/** Nodes that take part only through equations or supports, such as reference nodes. */
export function looseNodes(session: Session, thermal: boolean): number[] {
  return placed(session.model.equations ?? [], ['equations']).flatMap(({ terms, path }) =>
    terms
      .filter(([, component]) => (component === 'temperature') === thermal)
      .map(([id]) => atField(path, () => session.body.selector.nodeWithId(id))),
  );
}

export function directionsOf(
  support: Placed<Support>,
  dimensions: number,
): { direction: number[]; value: number | 'hold' | number[][] }[] {
  const unit = (axis: number) => [0, 1, 2].map((k) => Number(k === axis));
  const found = AXES.flatMap((name, axis) => {
    const value = support.fixed ? 0 : support[name];
    return value === undefined ? [] : [{ direction: unit(axis), value }];
  });
  const { along, displacement = 0 } = support;
  if (along)
    found.push({ direction: [0, 1, 2].map((k) => (along[k] ?? 0) / norm(along)), value: displacement });
  // A plane model does not move along z anyway.
  if (
    dimensions === 2 &&
    found.some(
      ({ direction, value }) =>
        direction[2] !== 0 && (direction[2] !== 1 || (value !== 0 && value !== 'hold')),
    )
  ) {
    throw new InputError('a 2D model cannot be moved along z.', support.path);
  }
  return found.filter(({ direction }) => dimensions === 3 || direction[2] === 0);
}

/** A constraint on unknowns that are not the mesh's, which must not contradict any other. */
export interface ExtraRestraint extends Omit<Restraint, 'value'> {
  target: number;
}

export class Restraints {
  readonly reduction: Reduction;
  private readonly session: Session;
  private readonly dofs: Dofs;
  private readonly all: Restraint[] = [];
  private readonly schedules: Schedule[] = [];

  /** A value without its own table goes from the one in `start` to its target as `ramp` goes from 0 to 1. */
  constructor(
    session: Session,
    step: LoadStep,
    dofs: Dofs,
    start: Float64Array,
    ramp: Schedule,
    extra: ExtraRestraint[] = [],
  ) {
    this.session = session;
    this.dofs = dofs;
    const thermal = step.type === 'heat';
    step.supports.forEach((support, index) => {
      const nodes = session.select(support, 'nodes').filter((node) => dofs.at(node, 0) >= 0);
      if (nodes.length === 0)
        session.warn(
          `A support on ${describeNode(session.body.mesh, session.select(support, 'nodes')[0])} holds no element.`,
        );
      const amplitude = !thermal && support.amplitude && tabulated(support.amplitude);
      for (const { direction, value } of thermal
        ? [{ direction: [1], value: support.temperature! }]
        : directionsOf(support, session.body.dimensions)) {
        const table = Array.isArray(value) && tabulated(value);
        for (const node of nodes) {
          const terms = direction.flatMap((factor, c): Constraint['terms'] =>
            factor === 0 ? [] : [[dofs.at(node, c), factor]],
          );
          const from = terms.reduce((sum, [dof, factor]) => sum + factor * start[dof], 0);
          const target = typeof value === 'number' ? value : from;
          const ramped: Schedule = (t) => from + ramp(t) * (target - from);
          this.schedules.push(
            table || (amplitude && value !== 'hold' ? (t) => target * amplitude(t) : ramped),
          );
          this.all.push({ terms, value: this.schedules.length - 1, path: support.path, support: index });
        }
      }
    });
    for (const { terms, path } of placed(session.model.equations ?? [], ['equations'])) {
      const own = terms.filter(([, component]) => (component === 'temperature') === thermal);
      if (own.length > 0 && own.length < terms.length)
        throw new InputError('mixes temperatures and displacements.', path);
      const resolved = own.map(([id, component, factor]): [number, number] => [
        dofs.at(session.body.selector.nodeWithId(id), dofs.components.indexOf(component)),
        factor,
      ]);
      if (session.body.dimensions === 2 && own.some(([, component]) => component === 'z'))
        throw new InputError('a 2D model has no displacement along z.', path);
      if (own.length > 0) this.all.push({ terms: resolved, path, support: -1 });
    }
    for (const { target, ...restraint } of extra)
      this.all.push({ ...restraint, value: this.schedules.push((t) => target * ramp(t)) - 1 });
    this.reduction = new Reduction(dofs, this.all);
  }

  readonly values = (t: number): Float64Array => {
    const values = Float64Array.from(this.schedules, (schedule) => schedule(t));
    const conflict = this.all[this.reduction.conflict(values)];
    if (!conflict) return values;
    const place = describeNode(this.session.body.mesh, this.dofs.nodeOf[conflict.terms[0][0]]);
    throw new InputError(`contradicts another support or equation at ${place}.`, conflict.path);
  };

  /** Per support, the sum of `balance` on what it holds. What two supports hold counts for the first. */
  reactions(balance: Float64Array, supports: number): number[][] {
    const sums = Array.from({ length: supports }, () => this.dofs.components.map(() => 0));
    const counted = new Set<number>();
    for (const { terms, support } of this.all) {
      for (const [dof] of support < 0 ? [] : terms) {
        if (!counted.has(dof)) sums[support][this.dofs.componentOf[dof]] += balance[dof];
        counted.add(dof);
      }
    }
    return sums;
  }
}

export function describeSupport({ on }: Support, index: number): string {
  return typeof on === 'string' ? on : (on.group ?? `support ${index + 1}`);
}
