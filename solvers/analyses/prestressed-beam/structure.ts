// Concrete and steel together: their masses, weights and internal forces, and the step that they allow.
import type { Weights } from '../../meshfree/moving-least-squares.ts';
import { fromSI } from '../../model/units.ts';
import { seededRandom } from '../../random.ts';
import { stableStep } from '../../stepping/second-order.ts';
import type { Beam } from './beam.ts';
import { ConcreteBody } from './concrete-body.ts';
import { PER_NODE, Tendon } from './tendon.ts';

const GRAVITY = 9.80665;
/** Of the stable step, which power iteration approaches from above. */
const SAFETY = 0.85;
/** Of a spacing: displacements so small that every law is elastic, and keeps no trace of them. */
const PROBE = 1e-14;

/** In plane stress. */
export function waveSpeed({ E, nu, density }: { E: number; nu: number; density: number }): number {
  return Math.sqrt(E / (density * (1 - nu * nu)));
}

/** The mean displacement along y that some weights measure. */
export function rise(weights: Weights, u: Float64Array): number {
  let sum = 0;
  for (const [particle, weight] of weights) sum += weight * u[2 * particle + 1];
  return sum;
}

export class Structure {
  readonly beam: Beam;
  readonly body: ConcreteBody;
  readonly tendons: Tendon[];
  readonly masses: Float64Array;
  /** Forces of gravity, from the true masses. The steel counts by what it adds to the concrete in its place. */
  readonly weights: Float64Array;
  readonly step: number;

  constructor(beam: Beam) {
    this.beam = beam;
    this.body = new ConcreteBody(beam);
    let dofs = 2 * this.body.count;
    this.tendons = beam.layers.map((layer) => {
      const tendon = new Tendon(beam, layer, this.body.shapes, dofs);
      dofs += tendon.dofs;
      return tendon;
    });
    this.masses = new Float64Array(dofs);
    this.weights = new Float64Array(dofs);
    this.setMasses();
    this.step = SAFETY * this.longestStep();
  }

  /** Takes all to the displacements `u` for good, and sets `forces` to the internal ones. */
  respond(u: Float64Array, dt: number, forces: Float64Array): void {
    forces.fill(0);
    this.body.addForces(u, dt, forces);
    for (const tendon of this.tendons) {
      tendon.addSteelForces(u, forces);
      tendon.addBondForces(u, forces);
    }
  }

  /** Steel is made as heavy as it must be to vibrate no faster than the particles. */
  private setMasses(): void {
    const { beam, masses, weights } = this;
    const { density } = beam.concrete.input;
    const g = beam.input.selfWeight ? fromSI(GRAVITY, 'acceleration', beam.units) : 0;
    this.body.volumes.forEach((volume, i) => {
      masses.fill(density * volume, 2 * i, 2 * i + 2);
      weights[2 * i + 1] = -g * density * volume;
    });
    const omega = (1.5 * waveSpeed(beam.concrete.input)) / Math.min(...beam.spacing);
    for (const { layer, firstDof, elements, elementLength, stiffnessBounds } of this.tendons) {
      for (let node = 0; node <= elements; node++) {
        const share = node === 0 || node === elements ? 0.5 : 1;
        const volume = layer.area * layer.bars.length * elementLength;
        const dof = firstDof + PER_NODE * node;
        stiffnessBounds.forEach((stiffness, k) => {
          masses[dof + k] =
            share * Math.max(k < 2 ? layer.steel.density * volume : 0, stiffness / omega ** 2);
        });
        weights[dof + 1] = -g * share * (layer.steel.density - density) * volume;
      }
    }
  }

  private longestStep(): number {
    const probe = PROBE * this.beam.spacing[0];
    const roots = this.masses.map(Math.sqrt);
    const stiffness = (x: Float64Array) => {
      const u = x.map((value, i) => value / roots[i]);
      const scale = probe / u.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      const forces = new Float64Array(x.length);
      this.respond(
        u.map((value) => scale * value),
        0,
        forces,
      );
      return forces.map((force, i) => force / (scale * roots[i]));
    };
    // Scaling by the roots of the masses gives the light dofs their share of the random start.
    return stableStep(
      stiffness,
      roots.map(() => 1),
      seededRandom(1),
    );
  }
}
