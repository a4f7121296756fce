// The beam in motion, by central differences. Shape functions do not interpolate, so supports and press hold
// weighted means of the particles, each by the force that gives it its speed at the end of the step.
import { apply, inverse, tabulate, type Matrix } from '../../linalg/small.ts';
import type { Weights } from '../../meshfree/moving-least-squares.ts';
import { rise, type Structure } from './structure.ts';
import { PER_NODE } from './tendon.ts';

export class Rig {
  readonly structure: Structure;
  readonly u: Float64Array;
  steps = 0;
  /** The share of the self-weight that acts. */
  gravity = 0;
  /** Drag per mass and speed. It acts on the departure from a running mean over `memory`, and so spares steady motion. */
  damping = 0;
  memory = Infinity;
  /** Upwards, on each plate that is held, in the last step. */
  reactions: number[] = [];
  private readonly v: Float64Array;
  private readonly drift: Float64Array;
  private readonly forces: Float64Array;
  private readonly mobilities: Float64Array;
  private plates: Weights[] = [];
  private inertia: Matrix = [];

  constructor(structure: Structure) {
    this.structure = structure;
    this.mobilities = structure.masses.map((mass) => structure.step / mass);
    [this.u, this.v, this.drift, this.forces] = [0, 1, 2, 3].map(() => structure.masses.map(() => 0));
  }

  /** Holds these plates from now on, where they are. */
  hold(plates: Weights[]): void {
    const mobility = (a: Weights, b: Weights) =>
      [...a].reduce((sum, [i, weight]) => sum + weight * (b.get(i) ?? 0) * this.mobilities[2 * i + 1], 0);
    this.plates = plates;
    this.inertia = inverse(tabulate(plates.length, plates.length, (i, j) => mobility(plates[i], plates[j])));
  }

  /** One step, in which the last plate moves down at `speed`. */
  advance(speed = 0): void {
    const { structure, u, v, drift, forces, mobilities, plates, gravity } = this;
    const { step, weights } = structure;
    structure.respond(u, step, forces);
    const half = (this.damping * step) / 2;
    const [kept, pushed] = [(1 - half) / (1 + half), 1 / (1 + half)];
    const following = step / (step + this.memory);
    for (let i = 0; i < v.length; i++) {
      const departure = v[i] - drift[i];
      v[i] = drift[i] + kept * departure + pushed * mobilities[i] * (gravity * weights[i] - forces[i]);
      drift[i] += following * departure;
    }
    const wanted = plates.map((plate, k) => (k === plates.length - 1 ? -speed : 0) - rise(plate, v));
    const pushes = apply(this.inertia, wanted);
    plates.forEach((plate, k) => {
      for (const [i, weight] of plate) v[2 * i + 1] += weight * pushes[k] * mobilities[2 * i + 1];
    });
    this.reactions = pushes.map((push) => push / pushed);
    for (let i = 0; i < u.length; i++) u[i] += step * v[i];
    this.steps++;
  }

  /** The sum of the internal forces along x or y, over the sum of their sizes. */
  get unbalancedShare(): number {
    const { body, tendons } = this.structure;
    const sums = [0, 0];
    let size = 0;
    const add = (dof: number) => {
      for (const k of [0, 1]) {
        sums[k] += this.forces[dof + k];
        size += Math.abs(this.forces[dof + k]);
      }
    };
    for (let i = 0; i < body.count; i++) add(2 * i);
    for (const { firstDof, elements, layer, stresses } of tendons) {
      for (let i = 0; i <= elements; i++) add(firstDof + PER_NODE * i);
      // At rest the forces on the nodes vanish, while those in the steel do not.
      for (const stress of stresses) size += Math.abs(stress) * layer.area;
    }
    return size && Math.hypot(...sums) / size;
  }

  get kineticEnergy(): number {
    const { masses } = this.structure;
    return this.v.reduce((sum, speed, i) => sum + (masses[i] * speed * speed) / 2, 0);
  }
}
