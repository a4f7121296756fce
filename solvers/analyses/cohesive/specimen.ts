// Solids, interfaces and loads as the equations of a path. Its parameter t is the load factor in units of that at
// which an elastic specimen would begin to soften, so it is of order 1 whatever loads the model gives.
import type { SolveContext } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { sumForces, type Term } from '../../fem/assembly.ts';
import type { ElementGroup } from '../../fem/element.ts';
import { Equations } from '../../fem/equations.ts';
import { ElementSystem } from '../../fem/system.ts';
import { dotProduct, norm } from '../../linalg/small.ts';
import { AXES } from '../../materials/voigt.ts';
import type { Workspace } from '../../parallel/workspace.ts';
import type { CurvePoint } from '../../results.ts';
import type { Equation } from '../../solids/conditions-schema.ts';
import { Mechanics } from '../../solids/mechanics.ts';
import { Restraints } from '../../solids/restraints.ts';
import { Session } from '../../solids/session.ts';
import { conditionsOf, type LoadStep } from '../../solids/step.ts';
import { added, type State } from '../../stepping/newton.ts';
import { cellDrive } from './cell-drive.ts';
import { Cracks, totalsOf } from './cracks.ts';
import { partDrive, type Drive } from './drive.ts';
import { layOut, type Layout } from './layout.ts';
import { Openings } from './openings.ts';
import type { CohesiveModel } from './schema.ts';

/** A follower load has no stiffness at rest, so the first matrix is that under this load factor. */
const VANISHING = 2 ** -100;
/** The share of the path at which the response is taken to be linear. */
const SLIGHT = 1e-6;
const MOST_CONTACT_ITERATIONS = 60;
const CONTACT_TOLERANCE = 1e-6;

function frontEquations({ split: { body, followers } }: Layout): Equation[] {
  const ids = body.mesh.nodeIds;
  return followers.flatMap(([node, leaders]) =>
    AXES.map((axis): Equation => ({
      terms: [
        [ids[node], axis, -leaders.length],
        ...leaders.map((leader): Equation['terms'][number] => [ids[leader], axis, 1]),
      ],
    })),
  );
}

/** The factors only precondition the true tangent, so half of them will do. */
function asSymmetric(group: ElementGroup): ElementGroup {
  const { size, dofs, tangent } = group;
  return {
    size,
    dofs,
    tangent: tangent === 'none' ? tangent : 'symmetric',
    evaluate: group.evaluate.bind(group),
  };
}

export class Specimen {
  readonly layout: Layout;
  readonly mechanics: Mechanics;
  readonly step: LoadStep;
  readonly restraints: Restraints;
  readonly cracks: Cracks;
  readonly openings: Openings;
  readonly drive: Drive;
  readonly equations: Equations;
  readonly system: ElementSystem;
  /** The elastic state at t = 1, and the share of its energy that the interfaces hold. */
  readonly elastic: State;
  readonly interfaceShare: number;
  private unit = 1;

  constructor(model: CohesiveModel, context: SolveContext, workspace: Workspace) {
    const large = model.analysis.largeDeformation;
    const layout = (this.layout = layOut(model, context));
    const { body, spareNodes } = layout.split;
    const session = new Session({ ...model, body, equations: frontEquations(layout) }, context, workspace);
    const mechanics = (this.mechanics = new Mechanics(session, spareNodes));
    const { dofs } = mechanics;
    mechanics.state.large = large;
    this.step = { type: 'cohesive', ...conditionsOf(model) };
    this.restraints = new Restraints(session, this.step, dofs, mechanics.u, (t) => t);
    this.cracks = new Cracks(layout, dofs, large);
    this.openings = new Openings(layout, this.cracks.elements, dofs);
    this.drive = model.analysis.cell
      ? cellDrive(model, layout, dofs)
      : partDrive(model, mechanics, this.step, this.restraints);
    const groups = this.terms(0).map(({ group }) => asSymmetric(group));
    this.equations = new Equations(workspace, body, dofs, this.drive.reduction, groups, 'direct');
    this.system = new ElementSystem(this.equations, {
      values: (t) => this.valuesAt(t),
      terms: (t) => this.terms(t),
      held: [model.analysis.cell ? 'regions' : 'supports'],
    });
    ({ state: this.elastic, share: this.interfaceShare } = this.solveElastically(model));
  }

  loadFactor(t: number): number {
    return this.unit * t;
  }

  displacements({ x, t }: State): Float64Array {
    return this.drive.reduction.expand(x, this.valuesAt(t));
  }

  /** Weights on the degrees of freedom as weights on a state. */
  gauge(weights: Float64Array): State {
    const prescribed = this.displacements({ x: new Float64Array(this.drive.reduction.size), t: 1 });
    return { x: this.drive.reduction.reduce(weights), t: dotProduct(weights, prescribed) };
  }

  /** The forces of the solids and the interfaces alone. */
  internalForces(u: Float64Array, t: number, balance: Float64Array): Float64Array {
    return added(balance, -1, sumForces(this.loadTerms(t), u).balance);
  }

  pointAt(u: Float64Array, t: number, forces: Float64Array): CurvePoint {
    const { drive } = this;
    return {
      x: drive.abscissa(dotProduct(drive.monitor.weights, u)),
      y: drive.ordinate(this.loadFactor(t), forces),
    };
  }

  loadTerms(t: number): Term[] {
    return this.drive.loads.map((group) => ({ group, factor: this.loadFactor(t) }));
  }

  terms(t: number): Term[] {
    return [...this.mechanics.bodyTerms, ...this.cracks.terms, ...this.loadTerms(t)];
  }

  private valuesAt(t: number): Float64Array {
    return this.drive.values.map((value) => value * this.loadFactor(t));
  }

  /** Also sets the unit of t. */
  private solveElastically({ analysis: { cell } }: CohesiveModel): { state: State; share: number } {
    const { system, cracks, mechanics } = this;
    const { weights, until } = this.drive.monitor;
    this.unit = VANISHING;
    const { values } = system.linearise(new Float64Array(this.drive.reduction.size), 1, 0);
    const [x] = system.solve([values.map((value) => -value / VANISHING)]);
    this.unit = 1;
    const u = this.displacements({ x, t: 1 });
    if (norm(u) === 0)
      throw new InputError('is empty, and no support moves: nothing loads the body.', ['loads']);
    const moved = dotProduct(weights, u);
    if (!(Math.abs(moved) > 1e-9 * norm(weights) * norm(u)))
      throw new InputError('is not moved by the loads.', ['analysis', cell ? 'cell' : 'monitor']);
    if (!cell && moved * until < 0)
      throw new InputError(`${until} lies against the way that the loads move the monitor.`, [
        'analysis',
        'monitor',
        'until',
      ]);

    this.unit = (SLIGHT * until) / moved;
    const small = this.withContact(x.map((value) => this.unit * value));
    const slight = this.displacements({ x: small, t: 1 });
    const inSolids = dotProduct(sumForces(mechanics.bodyTerms, slight).balance, slight) / 2;
    sumForces(cracks.terms, slight);
    const { usage, stored } = totalsOf(cracks.elements);
    const factor = 1 / Math.max(usage, SLIGHT);
    this.unit *= factor;
    return { state: { x: small.map((value) => factor * value), t: 1 }, share: stored / (stored + inSolids) };
  }

  /** The first matrix has all precracks open. Which parts of them close does not depend on the size of the load. */
  private withContact(x: Float64Array): Float64Array {
    const { system, cracks } = this;
    if (!cracks.elements.some(({ precracked }) => precracked)) return x;
    for (let i = 0; i < MOST_CONTACT_ITERATIONS; i++) {
      const { values, scale } = system.residual(x, 1);
      if (norm(values) <= CONTACT_TOLERANCE * scale) break;
      x = added(x, -1, system.solve([system.linearise(x, 1).values])[0]);
    }
    return x;
  }
}
