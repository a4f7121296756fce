// A layer of tendons or bars as a row of elastoplastic beam elements, tied to the concrete by bond at its nodes.
// A node has three dofs: its displacements along x and y, and its slope times the length of an element.
import type { MovingLeastSquares } from '../../meshfree/moving-least-squares.ts';
import { FibrePoint } from '../../sections/law.ts';
import { isotropicUpdate } from '../../sections/steel-laws.ts';
import type { Beam, Layer } from './beam.ts';

export const PER_NODE = 3;
/** Two Gauss points along an element, each with a fibre half a radius above the axis and one below. */
const FIBRES = 4;
const GAUSS = 1 / Math.sqrt(3);
/** An element is at most this share of the length over which elastic bond decays. */
const BOND_RESOLUTION = 0.5;
const MOST_PER_SPACING = 4;

export function elementCount({ columns, spacing }: Beam, { steel, diameter, bond }: Layer): number {
  const decay = Math.sqrt((steel.E * diameter) / (4 * bond.slope));
  return columns * Math.min(MOST_PER_SPACING, Math.ceil(spacing[0] / (BOND_RESOLUTION * decay)));
}

function pointWith(states: number): FibrePoint {
  const point = new FibrePoint();
  // An explicit step is never taken back, so the old state is overwritten.
  point.old = point.state = new Float64Array(2 * states);
  return point;
}

export class Tendon {
  readonly layer: Layer;
  readonly firstDof: number;
  readonly elements: number;
  readonly elementLength: number;
  /** The shortening by cooling. */
  prestrain = 0;
  /** Of each element, over its section. */
  readonly stresses: Float64Array;
  /** Of each node. */
  readonly slips: Float64Array;
  readonly bondStresses: Float64Array;
  private readonly ruptured: Uint8Array;
  private readonly fibre: FibrePoint;
  private readonly contact: FibrePoint;
  private readonly slide: (point: FibrePoint) => void;
  /** For each node: the surface of steel, and the part of it that is bonded. */
  private readonly surfaces: Float64Array;
  private readonly bondedSurfaces: Float64Array;
  /** The shape functions of the concrete at node i are the entries from `start[i]` to `start[i + 1]`. */
  private readonly start: Int32Array;
  private readonly particles: Int32Array;
  private readonly weights: Float64Array;

  constructor(beam: Beam, layer: Layer, shapes: MovingLeastSquares, firstDof: number) {
    const { length } = beam.input;
    const { bond, bars, diameter, debonded } = layer;
    this.layer = layer;
    this.firstDof = firstDof;
    this.elements = elementCount(beam, layer);
    const l = (this.elementLength = length / this.elements);
    const places = Array.from({ length: this.elements + 1 }, (_, i) => i * l);
    const surfacesWithin = (from: number, to: number) =>
      Float64Array.from(places, (x) => {
        const overlap = Math.min(to, x + l / 2) - Math.max(from, x - l / 2);
        return bars.length * Math.PI * diameter * Math.max(0, overlap);
      });
    this.surfaces = surfacesWithin(0, length);
    this.bondedSurfaces = surfacesWithin(debonded, length - debonded);
    this.stresses = new Float64Array(this.elements);
    this.ruptured = new Uint8Array(this.elements);
    this.slips = new Float64Array(places.length);
    this.bondStresses = new Float64Array(places.length);
    this.fibre = pointWith(FIBRES * this.elements);
    this.contact = pointWith(places.length);
    this.slide = isotropicUpdate({ stress: bond.stress, tangent: () => 0 }, bond.slope);

    const around = places.map((x) => shapes.at(x, layer.level));
    this.start = new Int32Array(places.length + 1);
    around.forEach(({ size }, i) => (this.start[i + 1] = this.start[i] + size));
    this.particles = Int32Array.from(around.flatMap((weights) => [...weights.keys()]));
    this.weights = Float64Array.from(around.flatMap((weights) => [...weights.values()]));
  }

  get dofs(): number {
    return PER_NODE * (this.elements + 1);
  }

  /** Bounds on the stiffness that each of a node's dofs meets, as sums over their rows. */
  get stiffnessBounds(): number[] {
    const { steel, area, diameter, bars, bond } = this.layer;
    const l = this.elementLength;
    const axial = (steel.E * area * bars.length) / l;
    const bending = axial * (diameter / (4 * l)) ** 2;
    const tie = 2 * bond.slope * this.surfaces[1];
    return [4 * axial + tie, 72 * bending + tie, 36 * bending];
  }

  /** Accumulated, as the mean over an element. */
  plasticStrain(element: number): number {
    let sum = 0;
    for (let k = 0; k < FIBRES; k++) sum += this.fibre.state[2 * (FIBRES * element + k) + 1];
    return sum / FIBRES;
  }

  get hasRuptured(): boolean {
    return this.ruptured.includes(1);
  }

  /** Takes the steel to the displacements `u` for good, and adds its internal forces. */
  addSteelForces(u: Float64Array, forces: Float64Array): void {
    const { fibre, elementLength: l, ruptured, stresses } = this;
    const { law, steel, area, bars, diameter } = this.layer;
    const lever = diameter / (4 * l);
    const fibreArea = (area * bars.length) / FIBRES;
    for (let element = 0, a = this.firstDof; element < this.elements; element++, a += PER_NODE) {
      const b = a + PER_NODE;
      const axial = (u[b] - u[a]) / l + this.prestrain;
      // The curvature times l², as its mean and its change to a Gauss point.
      const bend = u[b + 2] - u[a + 2];
      const sway = GAUSS * (6 * (u[a + 1] - u[b + 1]) + 3 * (u[a + 2] + u[b + 2]));
      let force = 0;
      let bendForce = 0;
      let swayForce = 0;
      for (let k = 0; k < FIBRES; k++) {
        const side = k & 1 ? lever : -lever;
        const end = k & 2 ? 1 : -1;
        fibre.offset = 2 * (FIBRES * element + k);
        fibre.strain = axial + (side * (bend + end * sway)) / l;
        law.update(fibre);
        const own = ruptured[element] && fibre.stress > 0 ? 0 : fibreArea * fibre.stress;
        force += own;
        bendForce += own * side;
        swayForce += own * side * end * GAUSS;
      }
      if (this.plasticStrain(element) > steel.rupturePlasticStrain) ruptured[element] = 1;
      stresses[element] = force / (FIBRES * fibreArea);
      forces[a] -= force;
      forces[b] += force;
      forces[a + 1] += 6 * swayForce;
      forces[b + 1] -= 6 * swayForce;
      forces[a + 2] += 3 * swayForce - bendForce;
      forces[b + 2] += 3 * swayForce + bendForce;
    }
  }

  /** Eqs. 54 and 57. Across the steel the bond is elastic, with the initial slope that it has along it. */
  addBondForces(u: Float64Array, forces: Float64Array): void {
    const { contact, start, particles, weights, surfaces, bondedSurfaces } = this;
    const { slope } = this.layer.bond;
    for (let node = 0, dof = this.firstDof; node <= this.elements; node++, dof += PER_NODE) {
      let slip = u[dof];
      let gap = u[dof + 1];
      for (let k = start[node]; k < start[node + 1]; k++) {
        slip -= weights[k] * u[2 * particles[k]];
        gap -= weights[k] * u[2 * particles[k] + 1];
      }
      contact.offset = 2 * node;
      contact.strain = this.slips[node] = slip;
      this.slide(contact);
      const along = bondedSurfaces[node] * contact.stress;
      const across = surfaces[node] * slope * gap;
      this.bondStresses[node] = along / surfaces[node];
      forces[dof] += along;
      forces[dof + 1] += across;
      for (let k = start[node]; k < start[node + 1]; k++) {
        forces[2 * particles[k]] -= weights[k] * along;
        forces[2 * particles[k] + 1] -= weights[k] * across;
      }
    }
  }
}
