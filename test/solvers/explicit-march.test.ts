import { expect, test } from 'vitest';
import { ExplicitMarch } from '../../solvers/stepping/explicit.ts';

/** Two unit masses and a unit spring between them. */
function pair(rest) {
  const u = new Float64Array(2);
  return {
    masses: Float64Array.of(1, 1),
    u,
    v: new Float64Array(2),
    internalForces: () => Float64Array.of(u[0] - u[1], u[1] - u[0]),
    stableIncrement: () => Math.SQRT2,
    addLoads() {},
    prescriptions: [],
    ...rest,
  };
}

function finish(system, settings) {
  const march = new ExplicitMarch(system, { limit: 1e6, ...settings });
  const start = march.kineticEnergy - march.unresolvedEnergy;
  while (!march.finished) march.advance();
  const stored = (system.u[1] - system.u[0]) ** 2 / 2;
  const kinetic = march.kineticEnergy - march.unresolvedEnergy;
  return { march, imbalance: start + march.work - march.damped - kinetic - stored };
}

const driven = (displacement) => ({ prescriptions: [{ terms: [[0, 1]], displacement }] });

test('a driven mass converges at second order, with the reaction of spring and inertia', () => {
  const [coarse, fine] = [0.02, 0.01].map((longestIncrement) => {
    const system = pair(driven((t) => t ** 3));
    const { march } = finish(system, { duration: 2, longestIncrement });
    const exact = 8 - 12 + 6 * Math.sin(2);
    expect(march.time).toBe(2);
    expect(march.prescribed.reactions[0] / (12 + 8 - exact)).toBeCloseTo(1, 1);
    return system.u[1] - exact;
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
});

test('work, damping and energy balance to rounding, however long the increment', () => {
  const system = pair({ ...driven(Math.sin), addLoads: (t, forces) => (forces[1] += t) });
  const { march, imbalance } = finish(system, { duration: 20, damping: 0.3 });
  expect(march.damped).toBeGreaterThan(1);
  expect(Math.abs(imbalance)).toBeLessThan(1e-12 * march.work);
});

test('the increment follows the stable one, and a march that cannot end fails', () => {
  const stiffening = (factor) => {
    const system = pair({ v: Float64Array.of(1, 1) });
    return { ...system, stableIncrement: () => (system.u[0] > 5 ? factor : 1) };
  };
  expect(finish(stiffening(0.1), { duration: 10 }).march.dt).toBeLessThanOrEqual(0.09);
  expect(() => finish(stiffening(1e-9), { duration: 10 })).toThrow('more than 1000000');
});
