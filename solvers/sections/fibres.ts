// A section as fibres, which can have a history.
import { gaussLine } from '../mesh/quadrature.ts';
import { extentOf } from './geometry.ts';
import { SectionResponse } from './integrate.ts';
import { FibrePoint, type UniaxialLaw } from './law.ts';
import type { Section, StrainPlane } from './section.ts';

/** About the centroid of the shapes. What a bar displaces is a fibre with a negative area. */
export interface Fibre {
  y: number;
  z: number;
  area: number;
  law: UniaxialLaw;
  prestrain: number;
  material: string;
  /** Its part, or for a bar the part around it. */
  part: number;
}

const RULE = gaussLine(2);

/** Two Gauss points in each of the pieces, no longer than `step`, of an interval. */
function samples(from: number, to: number, step: number): { at: number; weight: number }[] {
  const count = Math.max(1, Math.ceil((to - from) / step - 1e-6));
  const length = (to - from) / count;
  return Array.from({ length: count }, (_, i) =>
    RULE.points.map(([t], q) => ({ at: from + (i + t) * length, weight: length * RULE.weights[q] })),
  ).flat();
}

/** The intervals of y in which a part lies at a level. */
export function chordsAt(edges: Float64Array, z: number): number[][] {
  const crossings: number[] = [];
  for (let i = 0; i < edges.length; i += 4) {
    const [y0, z0, y1, z1] = edges.subarray(i, i + 4);
    if (z0 > z !== z1 > z) crossings.push(y0 + ((y1 - y0) * (z - z0)) / (z1 - z0));
  }
  crossings.sort((a, b) => a - b);
  return crossings.flatMap((y, i) => (i % 2 === 1 ? [[crossings[i - 1], y]] : []));
}

/**
 * Cuts the height into at least `layers` strips, with cuts at every corner and at the centroid, and puts two
 * Gauss levels in each. Without `columns`, a fibre spans the part's width, which serves bending about y only.
 */
export function fibresOf({ parts, bars, size }: Section, layers: number, columns?: number): Fibre[] {
  const [bottom, top] = extentOf(parts, 0, 1);
  const [left, right] = extentOf(parts, 1, 0);
  const fibres: Fibre[] = [];
  parts.forEach(({ edges, law, material }, part) => {
    const corners = [...edges.filter((_, i) => i % 4 === 1)];
    if (Math.min(...corners) < 0 && Math.max(...corners) > 0) corners.push(0);
    const cuts = corners.sort((a, b) => a - b).filter((z, i) => i === 0 || z - corners[i - 1] > 1e-9 * size);
    const levels = cuts.slice(1).flatMap((to, i) => samples(cuts[i], to, (top - bottom) / layers));
    for (const { at: z, weight: thickness } of levels) {
      for (const [from, to] of chordsAt(edges, z)) {
        const across = columns
          ? samples(from, to, (right - left) / columns)
          : [{ at: (from + to) / 2, weight: to - from }];
        for (const { at: y, weight } of across)
          fibres.push({ y, z, area: weight * thickness, law, prestrain: 0, material, part });
      }
    }
  });
  for (const { y, z, area, law, prestrain, material, host: part } of bars) {
    fibres.push({ y, z, area, law, prestrain, material, part });
    fibres.push({
      y,
      z,
      area: -area,
      law: parts[part].law,
      prestrain: 0,
      material: parts[part].material,
      part,
    });
  }
  return fibres;
}

/** The same fibres at several stations along a member, each with its own history. */
export class FibreStations {
  /** Of each fibre, at the last evaluation. */
  readonly stresses: Float64Array;
  readonly fibres: Fibre[];
  private readonly point = new FibrePoint();
  private readonly stateSize: number;

  constructor(fibres: Fibre[], stations: number) {
    this.fibres = fibres;
    this.stresses = new Float64Array(fibres.length);
    this.stateSize = fibres.reduce((sum, { law }) => sum + law.stateSize, 0);
    this.point.old = new Float64Array(stations * this.stateSize);
    this.point.state = new Float64Array(stations * this.stateSize);
  }

  /** From the committed history. */
  evaluate(station: number, plane: StrainPlane, response = new SectionResponse()): SectionResponse {
    const { point, fibres, stresses } = this;
    const forces = response.forces.fill(0);
    const tangent = response.tangent.fill(0);
    point.offset = station * this.stateSize;
    for (let i = 0; i < fibres.length; i++) {
      const { y, z, area, law, prestrain } = fibres[i];
      point.strain = plane[0] - plane[1] * z - plane[2] * y + prestrain;
      law.update(point);
      point.offset += law.stateSize;
      stresses[i] = point.stress;
      const force = area * point.stress;
      const stiffness = area * point.tangent;
      forces[0] += force;
      forces[1] -= force * z;
      forces[2] -= force * y;
      tangent[0] += stiffness;
      tangent[1] -= stiffness * z;
      tangent[2] -= stiffness * y;
      tangent[4] += stiffness * z * z;
      tangent[5] += stiffness * y * z;
      tangent[8] += stiffness * y * y;
    }
    tangent[3] = tangent[1];
    tangent[6] = tangent[2];
    tangent[7] = tangent[5];
    return response;
  }

  /** Accepts the last evaluation of every station. If this is never called, the laws are nonlinear elastic. */
  commit(): void {
    this.point.old.set(this.point.state);
  }
}
