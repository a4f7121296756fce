// The strains of a shear-rigid beam under any displacement and rotation, with their derivatives.
import { History } from '../../fem/element.ts';
import { Derivatives, type Varying, type VaryingVector } from '../../linalg/derivatives.ts';
import { dotProduct } from '../../linalg/small.ts';
import { hermite } from './hermite.ts';
import type { BeamElement, FibreNode } from './layout.ts';
import { leverOf } from './unknowns.ts';
import { normalsOf } from './vectors.ts';

/** A node's frame is its unit tangent, a director across it, and the twist that it had then. */
const FRAME = 7;
/** The cosine of the turn from which a frame is renewed. Until then, rounding cannot strain a fibre at rest. */
const RENEWED = 0.999;

/**
 * The nodes' sections. From a recent balanced state, a section turns with its tangent by the smallest
 * rotation, and then about it by the change of twist. So no total rotation is too large.
 */
export class Frames extends History {
  constructor(nodes: FibreNode[]) {
    super(FRAME * nodes.length);
    for (const { index, tangent } of nodes)
      this.next.set([...tangent, ...normalsOf(tangent)[0]], FRAME * index);
    super.commit();
  }

  override commit(): void {
    const { old, next } = this;
    for (let at = 0; at < old.length; at += FRAME) {
      const cosine = old[at] * next[at] + old[at + 1] * next[at + 1] + old[at + 2] * next[at + 2];
      if (cosine < RENEWED) old.set(next.subarray(at, at + FRAME), at);
    }
  }

  /** The one that twist is measured from. */
  tangent({ index }: FibreNode): number[] {
    return [...this.old.subarray(FRAME * index, FRAME * index + 3)];
  }
}

/**
 * The variables are the change of the chord, the changes of the two tangents, and any twists. Inside an element,
 * a section is that of the first node, turned by the smallest rotation and twisted by a quadratic angle.
 */
export class BeamKinematics {
  readonly d = new Derivatives();
  private readonly frames: Frames;
  private element!: BeamElement;
  /** What the Hermite functions 2 to 4 multiply, by component. */
  private changes: VaryingVector[] = [];
  private first?: { tangent: VaryingVector; director: VaryingVector };
  /** The twist from the first node to the second, and the bulge of the twist between them. */
  private twists: Varying[] = [];

  constructor(frames: Frames) {
    this.frames = frames;
  }

  /**
   * `u` is in the order of Unknowns.ofElement. Returns the angle between the directors of the two nodes, and measures
   * twist from `restAngle`.
   */
  load(element: BeamElement, u: ArrayLike<number>, order: 0 | 1 | 2, restAngle?: number): number {
    const { d } = this;
    const { fibre, nodes } = (this.element = element);
    const perLever = 1 / leverOf(fibre);
    const angular = (p: number) => d.variable(p - 3, perLever * u[p], perLever);
    d.reset(fibre.twists ? 12 : 9, order);
    this.changes = [0, 1, 2].map((k) => [d.variable(k, u[3 + k] - u[k]), angular(6 + k), angular(9 + k)]);
    this.first = undefined;
    if (!fibre.twists) return 0;

    const [first, second] = nodes.map((node, a) => {
      const tangent = d.unit(this.changes.map((own, k) => d.sum([1], [own[1 + a]], node.tangent[k])));
      return { tangent, director: this.director(node, tangent, angular(12 + a)) };
    });
    this.first = first;
    const carried = this.carry(first.director, first.tangent, second.tangent);
    const cos = d.dot(second.director, carried);
    const sin = d.dot(second.director, d.cross(second.tangent, carried));
    const angle = Math.atan2(d.value(sin), d.value(cos));
    const change = angle - (restAngle ?? angle);
    // To second order, an angle changes as the sine of its change.
    const twist = d.sum(
      [d.value(cos), -d.value(sin)],
      [sin, cos],
      Math.atan2(Math.sin(change), Math.cos(change)),
    );
    this.twists = [twist, angular(14)];
    return angle;
  }

  /** The strain of the axis. It is formed from displacements, so that a small one keeps its digits. */
  stretch(xi: number): Varying {
    const { d, element } = this;
    const slope = element.derivative(xi);
    const change = this.derivative(xi, 1, [0, 0, 0]);
    const square = dotProduct(slope, slope);
    const factors = [...slope.map((x) => (2 * x) / square), 1 / square];
    const q = d.sum(factors, [...change, d.dot(change, change)]);
    const ratio = Math.sqrt(1 + d.value(q));
    return d.chain(q, d.value(q) / (1 + ratio), 0.5 / ratio, -0.25 / ratio ** 3);
  }

  /** Per unstrained length. With twist: the torsion and two curvatures of the section. Without: the vector in space. */
  curvature(xi: number): VaryingVector {
    const { d, element, first, twists } = this;
    const pace = element.pace(xi);
    const slope = this.derivative(xi, 1, element.derivative(xi));
    const square = d.dot(slope, slope);
    const factor = d.sum([1 / pace], [d.power(square, -1)]);
    const kappa = d.scaled(factor, d.cross(slope, this.derivative(xi, 2, element.derivative(xi, 2))));
    if (!first) return kappa;

    const tangent = d.scaled(d.power(square, -0.5), slope);
    const carried = this.carry(first.director, first.tangent, tangent);
    const bending = [d.dot(kappa, carried), d.dot(kappa, d.cross(tangent, carried))];
    const [cos, sin] = d.cosineAndSine(d.sum([xi, 4 * xi * (1 - xi)], twists));
    const torsion = d.sum([1 / pace, (4 - 8 * xi) / pace], twists);
    // The smallest rotation from a fixed direction has a torsion of its own.
    d.addProduct(torsion, -1, d.dot(kappa, first.tangent), d.power(d.dot(tangent, first.tangent), -1, 1));
    return [torsion, d.dot(bending, [cos, sin]), d.addProduct(d.times(bending[1], cos), -1, bending[0], sin)];
  }

  /** A derivative of the displacement by xi, plus an offset. */
  private derivative(xi: number, order: number, offset: number[]): VaryingVector {
    const H = hermite(xi, order);
    const factors = [H[1], this.element.length * H[2], this.element.length * H[3]];
    return this.changes.map((own, k) => this.d.sum(factors, own, offset[k]));
  }

  /** Turns a director by the smallest rotation between two unit vectors. It lies across the first. */
  private carry(director: VaryingVector, from: VaryingVector, to: VaryingVector): VaryingVector {
    const { d } = this;
    const share = d.times(d.dot(director, to), d.power(d.dot(from, to), -1, 1));
    return director.map((own, k) =>
      d.addProduct(d.sum([1], [own]), -1, share, d.sum([1, 1], [from[k], to[k]])),
    );
  }

  /** Also notes the frame, for the next commit. */
  private director({ index }: FibreNode, tangent: VaryingVector, twist: Varying): VaryingVector {
    const { d } = this;
    const { old, next } = this.frames;
    const at = FRAME * index;
    const kept = (first: number) => [0, 1, 2].map((k) => d.constant(old[at + first + k]));
    const carried = this.carry(kept(3), kept(0), tangent);
    const across = d.cross(tangent, carried);
    const turn = d.cosineAndSine(d.sum([1], [twist], -old[at + 6]));
    const director = carried.map((own, k) => d.dot([own, across[k]], turn));
    next.set(
      [...tangent, ...director, twist].map((x) => d.value(x)),
      at,
    );
    return director;
  }
}
