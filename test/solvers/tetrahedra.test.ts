import { describe, expect, test } from 'vitest';
import { measureOf } from '../../solvers/mesh/mapping.ts';
import { faceOf } from '../../solvers/mesh/mesh.ts';
import { meshParticles } from '../../solvers/mesh/tetra/index.ts';
import { seededRandom } from '../../solvers/random.ts';
import {
  cellOf,
  interfaceNodes,
  leastJacobian,
  particle,
  sortedQualities,
  unmatchedFaces,
  volumeRatios,
} from '../support/tetrahedra.ts';

const COARSE = { elementSize: 0.25, order: 'quadratic' };
const coating = { thickness: 0.08, phase: 2 };
const axis = [1, 2, 3];

const CELLS = {
  'half the box in one sphere, near its own copies': [particle('sphere', [0.5, 0.5, 0.5], 0.4924)],
  'a sphere through lattice vertices': [particle('sphere', [0.5, 0, 0.5], 0.25)],
  'a coated sphere across a corner': [particle('sphere', [0.1, 0.93, 0.04], 0.3, 0.6, { coating })],
  'a prolate spheroid': [particle('spheroid', [0.8, 0.1, 0.4], 0.25, 0.9, { axis })],
  'an oblate spheroid': [particle('spheroid', [0.8, 0.1, 0.4], 0.4, 0.55, { axis })],
  'a fibre with round ends': [particle('capsule', [0.1, 0.6, 0.9], 0.25, 1.1, { axis })],
  'a coated fibre with flat ends': [particle('cylinder', [0.2, 0.5, 0.9], 0.25, 0.5, { axis, coating })],
  'a flat end that lies in a face': [particle('cylinder', [0.5, 0, 0.25], 0.25, 0.5)],
  'a coated continuous fibre': [particle('cylinder', [0.1, 0.5, 0.5], 0.3, 1, { coating })],
};

describe('tetrahedra around particles', () => {
  test.each(Object.entries(CELLS))('fit %s', (_, particles) => {
    const cell = cellOf(particles);
    const mesh = meshParticles(cell, COARSE);
    expect(mesh.warnings).toEqual([]);
    expect(unmatchedFaces(mesh, cell.size)).toBe(0);
    expect(leastJacobian(mesh)).toBeGreaterThan(0.05);
    expect(sortedQualities(mesh)[0]).toBeGreaterThan(0.05);
    expect(interfaceNodes(mesh, cell).missed).toBe(0);
    for (const ratio of volumeRatios(mesh, cell)) expect(Math.abs(ratio - 1)).toBeLessThan(0.003);
  });

  test.each([
    ['touches a face', [0.25, 0, 0.5]],
    ['all but touches a corner', [0.1445, 0.1445, 0.1445]],
  ])('stay valid where a sphere %s', (_, centre) => {
    const cell = cellOf([particle('sphere', centre, 0.25)]);
    const mesh = meshParticles(cell, COARSE);
    expect(unmatchedFaces(mesh, cell.size)).toBe(0);
    expect(leastJacobian(mesh)).toBeGreaterThan(0);
    expect(volumeRatios(mesh, cell)[1]).toBeCloseTo(1, 2);
  });

  test.each([
    ['a sphere in a face, which is moved', [particle('sphere', [0.1, 0.93, 0], 0.38)]],
    ['a coated continuous fibre', CELLS['a coated continuous fibre']],
  ])('follow the equator of %s', (_, particles) => {
    const cell = cellOf(particles);
    const area = Math.PI * 0.38 ** 2;
    const mesh = meshParticles(cell, { ...COARSE, coarsening: 1.5, equators: 2 });
    const faces = [...mesh.groups.find((group) => group.name === 'equators').members].map((face) =>
      faceOf(mesh, face),
    );
    const bothSides = faces.reduce(
      (sum, { type, nodes }) => sum + measureOf(mesh.coordinates, type, nodes),
      0,
    );
    expect(bothSides / (2 * area)).toBeCloseTo(1, 2);
    const heights = faces.flatMap(({ nodes }) => nodes.map((node) => mesh.coordinates[3 * node + 2]));
    expect(Math.max(...heights) - Math.min(...heights)).toBeLessThan(1e-9);
    expect(heights[0]).toBeGreaterThan(0.1);
    expect(unmatchedFaces(mesh, cell.size)).toBe(0);
    expect(leastJacobian(mesh)).toBeGreaterThan(0);
  });

  test('keep two spheres apart wherever they lie, down to a gap of 0.2 % of the radius', () => {
    for (let seed = 0; seed < 3; seed++) {
      const random = seededRandom(seed);
      const centre = [random(), random(), random()];
      const step = (0.3 * (2 + 0.002 * 5 ** seed)) / Math.sqrt(3);
      const centres = [centre, centre.map((x) => (x + step) % 1)];
      const cell = cellOf(centres.map((place) => particle('sphere', place, 0.3)));
      const mesh = meshParticles(cell, COARSE);
      expect(leastJacobian(mesh)).toBeGreaterThan(0);
      expect(interfaceNodes(mesh, cell).joined).toBe(0);
      expect(new Set(mesh.cellParticles)).toEqual(new Set([-1, 0, 1]));
    }
  });

  test.each([
    ['linear', 2, 0.1],
    ['quadratic', 4, 0.16],
  ])('of %s order converge to the volume at rate %i', (order, rate, elementSize) => {
    const cell = cellOf([particle('sphere', [0.31, 0.77, 0.52], 0.36)]);
    const [coarse, fine] = [elementSize, 0.6 * elementSize].map((size) => {
      const mesh = meshParticles(cell, { elementSize: size, order });
      return { error: 1 - volumeRatios(mesh, cell)[1], divisions: Math.ceil(1 / size) };
    });
    const found = Math.log(coarse.error / fine.error) / Math.log(fine.divisions / coarse.divisions);
    expect(Math.abs(found / rate - 1)).toBeLessThan(0.2);
  });

  test('are as good in metres as in micrometres', () => {
    const cell = cellOf([particle('cylinder', [1e-7, 6e-7, 9e-7], 3e-7, 6e-7, { axis })], [1e-6, 1e-6, 1e-6]);
    const mesh = meshParticles(cell, { ...COARSE, elementSize: 2.5e-7 });
    expect(leastJacobian(mesh)).toBeGreaterThan(0.05);
    expect(volumeRatios(mesh, cell)[1]).toBeCloseTo(1, 2);
  });

  test('refuse overlaps and excessive sizes, and warn of what they do not resolve', () => {
    const pair = (distance) =>
      cellOf([0.3, 0.3 + distance].map((x) => particle('sphere', [x, 0.43, 0.61], 0.2)));
    expect(() => meshParticles(pair(0.399), COARSE)).toThrow(/particle \d and particle \d at .* overlap/);
    expect(meshParticles(pair(0.40001), COARSE).warnings.join()).toMatch(/gap between particle/);
    expect(() => meshParticles(pair(0.5), { ...COARSE, elementSize: 1e-3 })).toThrow(/2 million tetrahedra/);
    const sphere = cellOf([particle('sphere', [0.5, 0.5, 0.5], 0.3)]);
    const faceted = meshParticles(sphere, { ...COARSE, order: 'linear' });
    expect(faceted.warnings.join()).toMatch(/The mesh holds .* of "particle"/);
  });
});
