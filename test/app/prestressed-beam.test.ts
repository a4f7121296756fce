import { expect, test } from 'vitest';
import { beamOf } from '../../solvers/analyses/prestressed-beam/beam.ts';
import { ConcretePoints } from '../../solvers/analyses/prestressed-beam/concrete-points.ts';
import { Structure } from '../../solvers/analyses/prestressed-beam/structure.ts';
import {
  CONCRETE,
  WIRE,
  beamModel,
  lawOf,
  lintel,
  plates,
} from '../../solvers/analyses/prestressed-beam/verify-models.ts';
import { loadModelText } from '../../app/model/load.ts';
import { dotProduct } from '../../solvers/linalg/small.ts';
import { seededRandom } from '../../solvers/random.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { solveHere } from '../support/in-process.ts';

const prism = (tendon, analysis = {}) =>
  beamModel({ size: [900, 100, 100], tendon }, { spacing: 25, bond: { limit: 17 }, ...analysis });

function structureOf(input) {
  const { model } = loadModelText(JSON.stringify(input), new Map());
  return new Structure(beamOf(model.data, 'mm'));
}

test('a checkerboard of particles has no strain inside, but meets the stabilisation', () => {
  const { body, masses, beam } = structureOf(prism({ prestrain: 0 }));
  const rows = beam.rows.length;
  const u = masses.map((_, dof) => (dof % 2 ? 0 : 1e-6 * (-1) ** Math.floor(dof / 2 / rows)));
  const forces = masses.map(() => 0);
  body.addForces(u, 0, forces);
  const inner = 10 * rows + 2;
  expect(Math.abs(body.points.strains[3 * inner])).toBeLessThan(1e-18);
  // Springs between neighbours would give 4 E b.
  expect(forces[2 * inner] / u[2 * inner]).toBeGreaterThan(29_000 * 100);
});

test('a steel element has the stiffness of a beam, and carries no tension after rupture', () => {
  const { tendons, masses } = structureOf(prism({ prestrain: 0 }));
  const [tendon] = tendons;
  const { firstDof, elementLength: l } = tendon;
  const forcesAt = (dof, value) => {
    const [u, forces] = [masses.map((_, i) => (i === firstDof + dof ? value : 0)), masses.map(() => 0)];
    tendon.addSteelForces(u, forces);
    return forces.subarray(firstDof, firstDof + 6).map((force) => force / value);
  };
  const bending = (2e5 * Math.PI * 7 ** 4) / 64 / l ** 3;
  const inBending = (dof) =>
    Array.from(forcesAt(dof, 1e-6), (force) => Number((force / bending).toFixed(8)) + 0);
  expect(inBending(1)).toEqual([0, 12, 6, 0, -12, 6]);
  expect(inBending(2)).toEqual([0, 6, 4, 0, -6, 2]);
  forcesAt(0, -(0.1 + 1570 / 2e5) * l);
  expect(tendon.stresses[0]).toBeCloseTo(1570, 6);
  for (const strain of [0.21, 0.22]) forcesAt(0, -strain * l);
  expect(tendon.stresses[0]).toBe(0);
});

test('a crack closes under compression, and leaves the direction along it sound', () => {
  const points = new ConcretePoints(lawOf({ plasticShare: 0 }), 1);
  const stressAt = (...strains) => {
    points.strains.set(strains);
    for (let k = 0; k < 3; k++) points.advance(1);
    return points.stresses.map((stress) => stress / 29_000);
  };
  // At 45 degrees.
  expect(Math.max(...stressAt(4e-4, 4e-4, 4e-4).map(Math.abs))).toBeLessThan(1e-10);
  expect(stressAt(1e-5, 1e-5, -1e-5)[0] / 1e-5).toBeCloseTo(1, 2);
  expect(stressAt(-0.78e-5, -0.78e-5, -1.22e-5)[0] / 1e-5).toBeCloseTo(-1, 2);
});

test('the response turns with the strain, and takes work along any straight path', () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 12; trial++) {
    const [mean, radius, angle] = [4e-3 * (random() - 0.6), 3e-3 * random(), 6 * random()];
    const points = new ConcretePoints(lawOf(), 2);
    const [cos, sin] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    const end = [mean + radius, mean - radius, 0, mean + cos, mean - cos, sin];
    for (let step = 1; step <= 200; step++) {
      points.strains.set(end.map((strain) => (strain * step) / 200));
      points.advance(1);
      const [xx, yy, , turnedX, turnedY, turnedShear] = points.stresses;
      expect(turnedX + turnedY).toBeCloseTo(xx + yy, 5);
      expect(turnedShear).toBeCloseTo(((xx - yy) / 2) * Math.sin(angle), 5);
      expect(dotProduct([xx, yy], end)).toBeGreaterThan(-1e-12);
    }
  }
});

test('the cooling is adjusted to an effective prestress, and a sleeve moves the transfer inwards', async () => {
  const tendon = { points: [[0, -10]], prestress: 600 };
  const bonded = await solveHere(prism(tendon));
  const sleeved = await solveHere(prism({ ...tendon, debonded: 100 }));
  for (const result of [bonded, sleeved]) {
    expect(result.warnings).toEqual([]);
    expect(columnOf(result, 'tendons', 'stress')[0] / 600).toBeCloseTo(1, 2.7);
  }
  for (const key of ['transferLength', 'endSlip'])
    expect(columnOf(sleeved, 'tendons', key)[0] / columnOf(bonded, 'tendons', key)[0]).toBeCloseTo(1, 0.8);
  const { x, y } = sleeved.curves.find(({ key }) => key === 'forceAtRelease').series[0];
  expect(Math.max(...y.filter((_, i) => x[i] < 90).map(Math.abs))).toBeLessThan(50);
  expect(valueOf(bonded, 'camber')).toBeGreaterThan(0);
});

test('a run is the same in SI, its frames lie on its curve, and one cut short has no failure load', async () => {
  const mm = (value) => `${value} mm`;
  const plate = (at) => ({ at: mm(at), width: mm(50) });
  const model = beamModel(
    { size: [700, 100, 100].map(mm), tendon: { points: [[0, mm(-15)]], diameter: mm(7), force: 20_000 } },
    {
      supports: [plate(50), plate(650)],
      loads: [plate(350)],
      spacing: mm(25),
      largestDeflection: mm(0.3),
      scatter: { deviation: 0.05 },
      frames: 4,
    },
  );
  const [result, SI] = [await solveHere(model, { fields: true }), await solveHere({ ...model, units: 'SI' })];
  expect(valueOf(SI, 'highestLoad') / valueOf(result, 'highestLoad')).toBeCloseTo(1, 5);
  expect((1000 * valueOf(SI, 'transferLength')) / valueOf(result, 'transferLength')).toBeCloseTo(1, 5);
  expect(() => valueOf(result, 'failureLoad')).toThrow();
  expect(result.warnings).toEqual([expect.stringMatching(/pulls out/)]);

  const { x, y } = result.curves.find(({ key }) => key === 'loadDeflection').series[0];
  for (const { frames, curve } of result.datasets) {
    expect(curve).toBe('loadDeflection');
    for (const { point } of frames) expect(y[x.indexOf(point.x)]).toBe(point.y);
  }
  const [forces] = result.datasets.at(-2).frames[0].fields[0].components;
  expect(Math.max(...forces.filter(Number.isFinite)) / valueOf(result, 'prestressingForce')).toBeCloseTo(
    1,
    2,
  );
});

test('a release that goes wrong says so', async () => {
  const weak = { length: 400, bond: { limit: 2 } };
  expect(await solveHere(prism({ force: 23_000 }, weak))).toMatchObject({
    converged: true,
    warnings: [expect.stringMatching(/does not reach its full prestress/)],
  });
  expect(await solveHere(prism({ prestress: 600 }, weak))).toMatchObject({
    converged: false,
    warnings: [expect.stringMatching(/No cooling/)],
  });
  const eccentric = await solveHere(prism({ points: [[0, -35]], diameter: 10, force: 80_000, cover: 60 }));
  expect(eccentric.warnings).toContain('The concrete cracks at release.');
});

const changed = (change) => {
  const model = lintel({});
  change(model, model.section.tendons[0]);
  return model;
};

test.each([
  [lintel({ supports: plates(150) }), /at least 2/],
  [lintel({ supports: plates(150, 180) }), /overlaps support 1/],
  [lintel({ loads: plates(2390) }), /beyond the beam/],
  [lintel({ loads: [], duration: 1 }), /no effect without loads/],
  [lintel({ spacing: 80 }), /quarter of the height/],
  [lintel({ spacing: 0.5 }), /limit is 300000/],
  [lintel({ duration: 1e4 }), /shorten the duration/],
  [lintel({ duration: 1e-4 }), /a blow/],
  [lintel({}, WIRE), /damagePlasticity concrete/],
  [lintel({}, { ...CONCRETE, strength: '45 GPa' }), /Check their units/],
  [changed((_, tendon) => (tendon.prestress = 900)), /one of force, prestress and prestrain/],
  [changed((_, tendon) => (tendon.force = 60_000)), /yields/],
  [changed((_, tendon) => (tendon.material = 'concrete')), /no hardeningSteel/],
  [changed((_, tendon) => (tendon.points = [[0, -95]])), /needs 0.6 diameters/],
  [changed((_, tendon) => (tendon.debonded = 1200)), /leaves no bond/],
  [changed(({ section }) => delete section.tendons), /at least one tendon or bar/],
  [
    changed(({ section }) => section.shapes.push({ type: 'rectangle', width: 200, height: 4, hole: true })),
    /level without concrete/,
  ],
])('bad input %# is refused', async (model, message) => {
  await expect(solveHere(model)).rejects.toThrow(message);
});
