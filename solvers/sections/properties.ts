// Properties of the shapes alone, and elastic stiffnesses with the bars.
import type { Dimension } from '../model/units.ts';
import type { Result } from '../results.ts';
import { extentOf, momentsOf, type Moments, type SectionGeometry } from './geometry.ts';
import type { UniaxialLaw } from './law.ts';
import type { Section } from './section.ts';

/** About the centroid of the shapes, with each material weighted by a property of its law. */
function weightedMoments({ parts, bars }: Section, weightOf: (law: UniaxialLaw) => number): Moments {
  const sum = { area: 0, y: 0, z: 0, yy: 0, zz: 0, yz: 0 };
  const add = (moments: Moments, weight: number) => {
    for (const key of Object.keys(sum) as (keyof Moments)[]) sum[key] += weight * moments[key];
  };
  for (const { edges, law } of parts) add(momentsOf(edges), weightOf(law));
  for (const { y, z, area, law, host } of bars)
    add(
      { area: 1, y, z, yy: y * y, zz: z * z, yz: y * z },
      area * (weightOf(law) - weightOf(parts[host].law)),
    );
  return sum;
}

/** Uncracked. `bending` holds ∫E z², ∫E y² and ∫E yz about `centre`, the elastic centroid. */
export function stiffnessOf(section: Section) {
  const { area, y, z, yy, zz, yz } = weightedMoments(section, ({ modulus }) => modulus);
  return {
    axial: area,
    centre: [y / area, z / area],
    bending: [zz - (z * z) / area, yy - (y * y) / area, yz - (y * z) / area],
  };
}

export function grossMoments({ parts }: SectionGeometry): Moments {
  return momentsOf(parts.flatMap(({ edges }) => [...edges]));
}

function adder(result: Result, section: string) {
  return (key: string, label: string, dimension: Dimension, value: number | number[], rest = {}) =>
    result.quantities.push({ key, label, section, dimension, value, ...rest });
}

export function describeGeometry(result: Result, geometry: SectionGeometry, heading = 'Section properties') {
  const add = adder(result, heading);
  const { parts, bars, centroid, size } = geometry;
  const { area, yy, zz, yz } = grossMoments(geometry);
  const noise = 1e-10 * (yy + zz);
  const [product, difference] = [yz, zz - yy].map((value) => (Math.abs(value) > noise ? value : 0));
  const radius = Math.hypot(difference / 2, product);
  const [left, right] = extentOf(parts, 1, 0);
  const [bottom, top] = extentOf(parts, 0, 1);
  add('area', 'Area', 'area', area, { note: 'Of the shapes, with nothing taken off for bars.' });
  const place = centroid.map((x) => (Math.abs(x) > 1e-10 * size ? x : 0));
  add('centroid', 'Centroid', 'length', place, { labels: ['y', 'z'] });
  add('secondMoments', 'Second moments of area', 'secondMoment', [zz, yy, product], {
    labels: ['Iy', 'Iz', 'Iyz'],
  });
  const principal = [radius, -radius].map((offset) => (yy + zz) / 2 + offset);
  const detail = product === 0;
  add('principalMoments', 'Principal second moments', 'secondMoment', principal, {
    labels: ['I1', 'I2'],
    detail,
  });
  const angle = (Math.atan2(0 - 2 * product, difference) * 90) / Math.PI;
  add('principalAngle', 'Angle from y to axis 1', 'angle', angle, { detail });
  add('sectionModuli', 'Elastic section moduli', 'volume', [zz / top, -zz / bottom, yy / right, -yy / left], {
    labels: ['top', 'bottom', 'right', 'left'],
    detail: true,
  });
  for (const [key, label, tendon] of [
    ['barArea', 'Area of bars', false],
    ['tendonArea', 'Area of tendons', true],
  ] as const) {
    const total = bars.reduce((sum, bar) => sum + (bar.tendon === tendon ? bar.area : 0), 0);
    if (total > 0) add(key, label, 'area', total);
  }
}

export function describeProperties(result: Result, section: Section, heading = 'Section properties'): void {
  describeGeometry(result, section, heading);
  const add = adder(result, heading);
  const { axial, centre, bending } = stiffnessOf(section);
  const note = "Uncracked, with the bars, by each material's initial modulus.";
  add('axialStiffness', 'Axial stiffness', 'force', axial, { note });
  const place = centre
    .map((x, k) => x + section.centroid[k])
    .map((x) => (Math.abs(x) > 1e-10 * section.size ? x : 0));
  add('elasticCentroid', 'Elastic centroid', 'length', place, { labels: ['y', 'z'], detail: true });
  add('bendingStiffness', 'Bending stiffness', 'bendingStiffness', bending, {
    labels: ['EIy', 'EIz', 'EIyz'],
  });
}
