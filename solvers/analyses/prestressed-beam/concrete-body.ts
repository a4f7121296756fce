// The concrete as rows of particles, numbered up each column. Particle i moves by dofs 2i and 2i + 1.
import { MovingLeastSquares, combine, type Weights } from '../../meshfree/moving-least-squares.ts';
import { stencilsOf, type Cell, type Stencils } from '../../meshfree/nodal-integration.ts';
import type { Beam } from './beam.ts';
import { ConcretePoints } from './concrete-points.ts';
import { scatterField } from './scatter.ts';
import type { Plate } from './schema.ts';

/** In spacings. So small a support keeps cracks narrow, and flanges apart from the web. */
const SUPPORT = 1.5;
const SAMPLES_PER_SPACING = 4;

export function cellsOf({ columns, rows, spacing: [dx], input }: Beam): Cell[] {
  return Array.from({ length: columns + 1 }, (_, i) => {
    const [left, right] = [Math.max(0, (i - 0.5) * dx), Math.min(input.length, (i + 0.5) * dx)];
    return rows.map(({ bottom, top }) => ({ left, right, bottom, top }));
  }).flat();
}

export class ConcreteBody {
  readonly count: number;
  readonly shapes: MovingLeastSquares;
  readonly points: ConcretePoints;
  readonly volumes: Float64Array;
  /** The scatter: factors on the stress. */
  readonly factors: Float64Array;
  private readonly beam: Beam;
  private readonly stencils: Stencils;
  /** The second differences of both displacements. */
  private readonly ripples: Float64Array;

  constructor(beam: Beam) {
    const { rows, spacing, height } = beam;
    const cells = cellsOf(beam);
    const places = cells.map((_, i) => [
      Math.floor(i / rows.length) * spacing[0],
      (i % rows.length) * spacing[1],
    ]);
    this.beam = beam;
    this.count = cells.length;
    this.shapes = new MovingLeastSquares(places, [SUPPORT * spacing[0], SUPPORT * spacing[1]]);
    this.stencils = stencilsOf(this.shapes, cells);
    this.points = new ConcretePoints(beam.concrete, this.count);
    this.ripples = new Float64Array(2 * this.count);
    this.volumes = Float64Array.from(
      cells,
      ({ left, right, bottom, top }, i) => (right - left) * (top - bottom) * rows[i % rows.length].width,
    );
    const { deviation = 0, correlationLength = height / 10, seed = 1 } = beam.input.scatter ?? {};
    const factorAt = deviation > 0 ? scatterField(deviation, correlationLength, seed) : () => 1;
    this.factors = Float64Array.from(places, ([x, y]) => factorAt(x, y));
  }

  /** The mean over a plate at the height y. */
  meanOver({ at, width }: Plate, y: number): Weights {
    const count = Math.ceil((SAMPLES_PER_SPACING * width) / this.beam.spacing[0] - 1e-6);
    return combine(
      Array.from({ length: count }, (_, k) => [
        1 / count,
        this.shapes.at(at + width * ((k + 0.5) / count - 0.5), y),
      ]),
    );
  }

  /** Takes the concrete to the displacements `u` for good, and adds its internal forces. */
  addForces(u: Float64Array, dt: number, forces: Float64Array): void {
    this.findStrains(u);
    this.points.advance(dt);
    this.spreadStresses(forces);
  }

  private findStrains(u: Float64Array): void {
    const { start, particles, weights } = this.stencils;
    const { ripples, count } = this;
    const { strains } = this.points;
    for (let cell = 0; cell < count; cell++) {
      let xx = 0;
      let yy = 0;
      let shear = 0;
      let rippleX = 0;
      let rippleY = 0;
      for (let k = start[cell], end = start[cell + 1]; k < end; k++) {
        const dof = 2 * particles[k];
        const ux = u[dof];
        const uy = u[dof + 1];
        const dx = weights[3 * k];
        const dy = weights[3 * k + 1];
        const second = weights[3 * k + 2];
        xx += dx * ux;
        yy += dy * uy;
        shear += dy * ux + dx * uy;
        rippleX += second * ux;
        rippleY += second * uy;
      }
      strains[3 * cell] = xx;
      strains[3 * cell + 1] = yy;
      strains[3 * cell + 2] = shear / 2;
      ripples[2 * cell] = rippleX;
      ripples[2 * cell + 1] = rippleY;
    }
  }

  private spreadStresses(forces: Float64Array): void {
    const { start, particles, weights } = this.stencils;
    const { ripples, count, volumes, factors } = this;
    const { stresses, soundness } = this.points;
    const { input, concrete, spacing } = this.beam;
    const penalty = (input.stabilisation * concrete.input.E) / (spacing[0] * spacing[1]);
    for (let cell = 0; cell < count; cell++) {
      const weight = volumes[cell] * factors[cell];
      const xx = weight * stresses[3 * cell];
      const yy = weight * stresses[3 * cell + 1];
      const xy = weight * stresses[3 * cell + 2];
      // The penalty fades with damage, or it would hold the cracks shut.
      const stiffness = weight * penalty * soundness[cell];
      const rippleX = stiffness * ripples[2 * cell];
      const rippleY = stiffness * ripples[2 * cell + 1];
      for (let k = start[cell], end = start[cell + 1]; k < end; k++) {
        const dof = 2 * particles[k];
        const dx = weights[3 * k];
        const dy = weights[3 * k + 1];
        const second = weights[3 * k + 2];
        forces[dof] += dx * xx + dy * xy + second * rippleX;
        forces[dof + 1] += dx * xy + dy * yy + second * rippleY;
      }
    }
  }
}
