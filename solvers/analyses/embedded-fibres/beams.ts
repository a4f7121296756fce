// Torsion-free and Kirchhoff-Love beams. Forces and tangents are the derivatives of their energy.
import { addMatrixProduct, gatherElement } from '../../fem/assembly.ts';
import { elementMatrix, type ElementGroup, type ElementMatrix } from '../../fem/element.ts';
import type { Varying } from '../../linalg/derivatives.ts';
import { lagrange } from '../../mesh/lagrange.ts';
import { gaussLine } from '../../mesh/quadrature.ts';
import { BeamKinematics, type Frames } from './kinematics.ts';
import type { BeamElement } from './layout.ts';
import type { Unknowns } from './unknowns.ts';

const RULE = gaussLine(4);
/** The axial strain is taken here and interpolated, so that a slender beam bends without stretching. */
const STRETCH_POINTS = [0, 0.5, 1];
const STRETCH_WEIGHTS = RULE.points.map(([xi]) => lagrange(STRETCH_POINTS, xi));
const REST = new Float64Array(15);

/** The unknowns of the first node's displacement enter only through the chord. */
const variableOf = (p: number) => (p < 3 ? p : p - 3);
const signOf = (p: number) => (p < 3 ? -1 : 1);

export interface SectionStrains {
  stretch: number;
  /** Changes from the unstrained state, of which the second is a magnitude. */
  torsion: number;
  curvature: number;
}

/** Elements that all have a twist, or all have none. */
export class BeamGroup implements ElementGroup {
  readonly size: number;
  readonly dofs: Int32Array;
  readonly tangent = 'symmetric';
  readonly elements: BeamElement[];
  private readonly large: boolean;
  private readonly frames: Frames;
  private readonly unstrained: BeamKinematics;
  private readonly kinematics: BeamKinematics;
  private readonly matrix: ElementMatrix;
  private readonly rest: { angle: number; curvatures: number[][] }[];

  /** `unstrained` frames are never committed. */
  constructor(
    elements: BeamElement[],
    unknowns: Unknowns,
    frames: Frames,
    unstrained: Frames,
    large: boolean,
  ) {
    this.elements = elements;
    this.large = large;
    this.frames = frames;
    this.size = elements[0].fibre.twists ? 15 : 12;
    this.dofs = Int32Array.from(elements.flatMap((element) => unknowns.ofElement(element)));
    this.matrix = elementMatrix(this.size);
    this.kinematics = new BeamKinematics(frames);
    this.unstrained = new BeamKinematics(unstrained);
    this.rest = elements.map((element) => ({
      angle: this.unstrained.load(element, REST, 0),
      curvatures: RULE.points.map(([xi]) => this.restCurvature(xi)),
    }));
  }

  evaluate(
    element: number,
    u: Float64Array,
    force: Float64Array,
    tangent: boolean,
  ): ElementMatrix | undefined {
    const { matrix, size, large } = this;
    const { d } = this.kinematics;
    const curved = tangent || !large;
    const energy = this.energy(element, large ? u : REST, curved ? 2 : 1);
    for (let p = 0; p < size; p++) {
      if (large) force[p] += signOf(p) * d.slope(energy, variableOf(p));
      for (let q = 0; curved && q < size; q++)
        matrix.values[p * matrix.stride + q] =
          signOf(p) * signOf(q) * d.second(energy, variableOf(p), variableOf(q));
    }
    if (!large) addMatrixProduct(matrix, 1, u, force);
    return tangent ? matrix : undefined;
  }

  commit(): void {
    if (this.large) this.frames.commit();
  }

  /** At places along an element, under all the unknowns. */
  strains(element: number, all: Float64Array, places: number[]): SectionStrains[] {
    const { kinematics, large } = this;
    const { d } = kinematics;
    const beam = this.elements[element];
    const u = new Float64Array(this.size);
    gatherElement(this, element, all, u);
    kinematics.load(beam, large ? u : REST, large ? 0 : 1, this.rest[element].angle);
    this.unstrained.load(beam, REST, 0);
    const change = (strain: Varying, rest = 0) =>
      large
        ? d.value(strain) - rest
        : u.reduce((sum, value, p) => sum + signOf(p) * value * d.slope(strain, variableOf(p)), 0);
    const stretches = STRETCH_POINTS.map((xi) => change(kinematics.stretch(xi)));
    return places.map((xi) => {
      const rest = this.restCurvature(xi);
      const turns = kinematics.curvature(xi).map((strain, k) => change(strain, rest[k]));
      return {
        stretch: lagrange(STRETCH_POINTS, xi).reduce((sum, share, i) => sum + share * stretches[i], 0),
        torsion: beam.fibre.twists ? turns.shift()! : 0,
        curvature: Math.hypot(...turns),
      };
    });
  }

  private restCurvature(xi: number): number[] {
    return this.unstrained.curvature(xi).map((strain) => this.unstrained.d.value(strain));
  }

  private energy(element: number, u: Float64Array, order: 1 | 2): Varying {
    const { kinematics } = this;
    const { d } = kinematics;
    const [beam, rest] = [this.elements[element], this.rest[element]];
    const { EA, EI, GJ } = beam.fibre.family.section;
    const stiffnesses = [EA, beam.fibre.twists ? GJ : EI, EI, EI];
    kinematics.load(beam, u, order, rest.angle);
    const stretches = STRETCH_POINTS.map((xi) => kinematics.stretch(xi));
    const energy = d.constant(0);
    RULE.points.forEach(([xi], q) => {
      const length = RULE.weights[q] * beam.pace(xi);
      const turns = kinematics.curvature(xi).map((strain, k) => d.sum([1], [strain], -rest.curvatures[q][k]));
      [d.sum(STRETCH_WEIGHTS[q], stretches), ...turns].forEach((strain, k) =>
        d.addProduct(energy, (length * stiffnesses[k]) / 2, strain, strain),
      );
    });
    return energy;
  }
}
