// Interface elements of no thickness, after Segurado and LLorca. The first half of an element's nodes is the face
// that the normal points to, and the jump is its displacement less that of the second half.
import { History, elementMatrix, type ElementGroup, type ElementMatrix } from '../fem/element.ts';
import { StepFailure } from '../materials/law.ts';
import type { CellMapping } from '../mesh/mapping.ts';
import { InterfacePoint, STATE, STATE_SIZE, type TractionLaw } from './law.ts';

/** What `readings` holds for each point. */
export const READING = { opening: 0, slip: 1, normalTraction: 2, shearTraction: 3, area: 4 } as const;
export const READING_SIZE = 5;

export interface InterfaceElements {
  mapping: CellMapping;
  coordinates: Float64Array;
  /** The nodes of both faces, element after element, and their three degrees of freedom each. */
  connectivity: Int32Array;
  dofs: Int32Array;
  law: TractionLaw;
  /** Takes the normal and the area from the deformed middle surface. */
  large: boolean;
}

export class InterfaceGroup implements ElementGroup {
  readonly size: number;
  readonly dofs: Int32Array;
  readonly tangent = 'unsymmetric';
  readonly elements: InterfaceElements;
  /** Integration points per element. */
  readonly points: number;
  readonly history: History;
  /** Of the last evaluation, point after point. */
  readonly readings: Float64Array;
  private readonly point = new InterfacePoint();
  private readonly matrix: ElementMatrix;
  private readonly slip = new Float64Array(3);
  private readonly traction = new Float64Array(3);
  /** The derivatives of the traction by the jump, and by a turn of the normal. */
  private readonly byJump = new Float64Array(9);
  private readonly byNormal = new Float64Array(9);
  private readonly gradients: Float64Array;

  constructor(elements: InterfaceElements) {
    const { mapping, dofs } = elements;
    this.elements = elements;
    this.size = 6 * mapping.size;
    this.dofs = dofs;
    this.points = mapping.rule.weights.length;
    const count = (this.points * dofs.length) / this.size;
    this.history = new History(STATE_SIZE * count);
    this.readings = new Float64Array(READING_SIZE * count);
    this.matrix = elementMatrix(this.size);
    this.gradients = new Float64Array(3 * mapping.size);
    Object.assign(this.point, { old: this.history.old, state: this.history.next });
  }

  /** Leaves an element nothing but contact, at no cost in energy. */
  precrack(element: number): void {
    for (let q = element * this.points; q < (element + 1) * this.points; q++)
      this.history.old[STATE_SIZE * q + STATE.history] = this.history.old[STATE_SIZE * q + STATE.damage] = 1;
  }

  evaluate(element: number, u: Float64Array, force: Float64Array, tangent: boolean) {
    const { mapping, coordinates, connectivity, large } = this.elements;
    const half = this.size / 2;
    mapping.load(coordinates, connectivity, 2 * element * mapping.size);
    for (let p = 0; large && p < half; p++) mapping.positions[p] += (u[p] + u[half + p]) / 2;
    if (tangent) this.matrix.values.fill(0);
    for (let q = 0; q < this.points; q++) {
      const jacobian = mapping.at(q);
      if (!(jacobian > 0)) throw new StepFailure('an interface element collapsed');
      const area = mapping.rule.weights[q] * jacobian;
      this.respond(element, q, u, area);
      for (let p = 0; p < half; p++) {
        const share = area * mapping.values[q * mapping.size + Math.floor(p / 3)] * this.traction[p % 3];
        force[p] += share;
        force[half + p] -= share;
      }
      if (tangent) this.addStiffness(q, area);
    }
    return tangent ? this.matrix : undefined;
  }

  commit(): void {
    this.history.commit();
  }

  private respond(element: number, q: number, u: Float64Array, area: number): void {
    const { point, slip, traction, readings } = this;
    const { mapping, law } = this.elements;
    const { tangents } = mapping;
    point.opening = point.slipSquared = 0;
    for (let k = 0; k < 3; k++) {
      slip[k] = mapping.interpolate(q, u, k, 3) - mapping.interpolate(q, u, this.size / 2 + k, 3);
      point.opening += slip[k] * tangents[6 + k];
    }
    for (let k = 0; k < 3; k++) point.slipSquared += (slip[k] -= point.opening * tangents[6 + k]) ** 2;
    point.offset = STATE_SIZE * (element * this.points + q);
    law.update(point);
    for (let k = 0; k < 3; k++) traction[k] = point.normal * tangents[6 + k] + point.shear * slip[k];

    const at = READING_SIZE * (element * this.points + q);
    readings[at + READING.opening] = point.opening;
    readings[at + READING.slip] = Math.sqrt(point.slipSquared);
    readings[at + READING.normalTraction] = point.normal;
    readings[at + READING.shearTraction] = point.shear * Math.sqrt(point.slipSquared);
    readings[at + READING.area] = area;
  }

  private differentiate(): void {
    const { point, slip: s, byJump, byNormal } = this;
    const { tangents } = this.elements.mapping;
    for (let i = 0; i < 3; i++) {
      const n = tangents[6 + i];
      const byOpening = n * (point.normalByOpening - point.shear) + s[i] * point.shearByOpening;
      const bySlip = 2 * (n * point.normalBySlip + s[i] * point.shearBySlip);
      for (let j = 0; j < 3; j++) {
        byJump[3 * i + j] = byOpening * tangents[6 + j] + bySlip * s[j];
        byNormal[3 * i + j] = (byOpening - point.opening * bySlip) * s[j];
      }
      byJump[4 * i] += point.shear;
      byNormal[4 * i] += point.normal - point.shear * point.opening;
    }
  }

  /** Moving node b of the middle surface by v turns the normal by -g (n · v), and widens the area by g · v. */
  private addStiffness(q: number, area: number): void {
    const { byJump, byNormal, traction, gradients: g } = this;
    const { mapping, large } = this.elements;
    const { values: K, stride } = this.matrix;
    const { size: nodes, values: N, tangents } = mapping;
    const half = this.size / 2;
    this.differentiate();
    if (large) mapping.gradients(q, g, 0);
    for (let b = 0; b < nodes; b++) {
      for (let i = 0; i < 3; i++) {
        let turning = 0;
        for (let k = 0; k < 3; k++) turning -= byNormal[3 * i + k] * g[3 * b + k];
        for (let j = 0; j < 3; j++) {
          const material = byJump[3 * i + j] * N[q * nodes + b];
          const geometric = (turning * tangents[6 + j] + traction[i] * g[3 * b + j]) / 2;
          for (let a = 0; a < nodes; a++) {
            const weight = area * N[q * nodes + a];
            const at = (3 * a + i) * stride + 3 * b + j;
            K[at] += weight * (geometric + material);
            K[at + half] += weight * (geometric - material);
            K[at + half * stride] -= weight * (geometric + material);
            K[at + half * stride + half] -= weight * (geometric - material);
          }
        }
      }
    }
  }
}
