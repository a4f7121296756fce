import { stencilsOf } from '../../meshfree/nodal-integration.ts';
import { compareNumber, type Comparison, type VerificationCase } from '../../verification.ts';
import { bondLaw } from './bond-law.ts';
import { ConcretePoints } from './concrete-points.ts';
import { logNormal, scatterField } from './scatter.ts';
import { waveSpeed } from './structure.ts';
import { INDEPENDENT, METHOD as method, jitteredParticles, lawOf, strengthOf } from './verify-models.ts';

const formula = (quantity: string, computed: number, reference: number) =>
  compareNumber(quantity, computed, reference, 1e-4, INDEPENDENT);

function lawCase(name: string, compare: () => Comparison[]): VerificationCase {
  return { method, name, compare: () => Promise.resolve(compare()) };
}

const curves = lawCase('damage and plasticity of concrete, Eqs. 11, 17 and 30', () => {
  const law = lawOf();
  const { nu } = law.input;
  const kappa = (x: number, y: number) => law.compressiveStrain(x - nu * y, y - nu * x, -nu * (x + y));
  return [
    ...[
      [1e-4, 0.065606],
      [2e-4, 0.431263],
      [2.45e-4, 0.632121],
      [4e-4, 0.97748],
    ].map(([k, damage]) => formula(`damage at ${k}`, 1 - law.continuity(k), damage)),
    formula('strain at the tensile strength', law.peakStrain, 1.6797e-4),
    formula('κ in tension', kappa(1, 0), 0.999883),
    formula('κ in compression', kappa(-1, 0), 0.076183),
    formula('κ in equal biaxial compression', kappa(-1, -1), 0.066276),
    formula('κ in compression 1 : 0.5', kappa(-1, -0.5), 0.059567),
    compareNumber(
      'elastic strain at the strength',
      law.peakStrain / kappa(-1, 0),
      2.205e-3,
      2.5e-4,
      INDEPENDENT,
    ),
    ...[
      [1e-3, 3.55662e-4],
      [2e-3, 1.27798e-3],
      [1e-2, 8.5835e-3],
    ].map(([k, q]) => formula(`qp at ${k}`, law.plasticStrain(k), q)),
    compareNumber('wave speed of concrete (m/s)', waveSpeed(law.input) / 1e3, 3563, 1.5e-4, INDEPENDENT),
    formula('wave speed of steel (m/s)', waveSpeed({ E: 2e5, nu: 0, density: 7.8e-9 }) / 1e3, 5064),
  ];
});

const strengths = lawCase('strengths of a point with the whole stress update', () => {
  const law = lawOf();
  const compression = strengthOf(law, -0.003);
  const [equal, half] = [1, 0.5].map((ratio) => strengthOf(law, -0.005, ratio));
  const given = lawOf({ strength: 60, tensileStrength: 4, nu: 0.2 });
  return [
    formula('tension (MPa)', strengthOf(law, 2.2e-4), 3.4656),
    formula('compression (MPa)', compression, 45.49),
    compareNumber(
      'compression against the tests (MPa)',
      compression,
      44.5,
      0.05,
      'Rabczuk and Eibl, Table 2',
    ),
    formula('equal biaxial compression (MPa)', equal, 52.29),
    formula('compression 1 : 0.5 (MPa)', half, 58.18),
    formula('equal biaxial over uniaxial', equal / compression, 1.1495),
    formula('1 : 0.5 over uniaxial', half / compression, 1.2789),
    compareNumber('a given tensile strength (MPa)', strengthOf(given, 3e-4), 4, 1e-4, 'the input'),
    compareNumber('a given strength (MPa)', strengthOf(given, -0.004), 60, 1e-4, 'the input'),
  ];
});

const history = lawCase('delay of damage, and plastic strain', () => {
  const law = lawOf();
  const held = new ConcretePoints(law, 1);
  held.strains.set([2e-4, -2e-4 * law.input.nu, 0]);
  for (let step = 0; step < 50; step++) held.advance(law.delay / 50);

  // Without damage the stress shows the elastic strain, and so the plastic one.
  const sound = lawOf({ damageThreshold: 1, nu: 0.1, crossEffect: 0 });
  const pulled = new ConcretePoints(sound, 1);
  for (let step = 1; step <= 1000; step++) {
    pulled.strains[0] = 2e-6 * step;
    pulled.advance(1);
  }
  const plastic = 2e-3 - (pulled.stresses[0] - 0.1 * pulled.stresses[1]) / sound.input.E;
  return [
    compareNumber(
      'damage after one delay',
      held.crackDamage(0),
      0.431263 * (1 - 1 / Math.E),
      1e-4,
      'Eqs. 35 to 37',
    ),
    formula('plastic strain after a strain of 0.002', plastic, 1.27798e-3),
  ];
});

function bondCase(name: string, cover: number, diameter: number, references: number[]): VerificationCase {
  return lawCase(`bond law of beam ${name}`, () => {
    const concrete = { E: 29_000, nu: 0.22, tensileStrength: 2.83, strength: 44.5 };
    const law = bondLaw({ cover, diameter, ...concrete, limit: Infinity }, 'mm');
    const tiny = 1e-8 * law.peakSlip;
    return Object.entries({
      'cover over diameter': law.coverRatio,
      'peak stress (MPa)': law.stress(law.peakSlip),
      'radial strain at the peak': law.peakStrain,
      'radial strain at the residual': law.residualStrain,
      'Er (MPa)': law.radialModulus,
      k: law.k,
      'stress at half the peak strain (MPa)': law.stress(law.peakSlip / 2),
      'slip at the peak (mm)': law.peakSlip,
      'slip at the residual (mm)': law.residualSlip,
      'residual stress (MPa)': law.stress(2 * law.residualSlip),
      'initial slope (MPa/mm)': law.slope,
    })
      .map(([quantity, value], i) => formula(quantity, value, references[i]))
      .concat(
        compareNumber('slope by differences (MPa/mm)', law.stress(tiny) / tiny, law.slope, 1e-6, 'Eq. 38'),
      );
  });
}

const shapeFunctions = lawCase('moving least squares on irregular particles', () => {
  const { places, shapes } = jitteredParticles(0.35);
  const linear = places.map(([x, y]) => 3 + 2 * x - 5 * y);
  const cells = places
    .filter(([x, y]) => Math.min(x, y) > 0.5 && Math.max(x, y) < 9.5)
    .map(([x, y]) => ({ left: x - 0.5, right: x + 0.4, bottom: y - 0.3, top: y + 0.5 }));
  const { start, particles, weights } = stencilsOf(shapes, cells);
  const errors = cells.map(({ left, top }, cell) => {
    const values = [...shapes.at(left, top)];
    const measure = (k: number) =>
      Array.from(particles.subarray(start[cell], start[cell + 1])).reduce(
        (sum, particle, i) => sum + weights[3 * (start[cell] + i) + k] * linear[particle],
        0,
      );
    return [
      values.reduce((sum, [, value]) => sum + value, -1),
      values.reduce((sum, [particle, value]) => sum + value * linear[particle], 5 * top - 2 * left - 3),
      Math.hypot(measure(0) - 2, measure(1) + 5),
      measure(2),
    ];
  });
  return ['sum of the functions', 'linear field', 'its gradient', 'its stabilisation'].map((name, k) => ({
    quantity: `largest error in ${name}`,
    computed: Math.max(...errors.map((own) => Math.abs(own[k]))),
    reference: 0,
    tolerance: 1e-10,
    source: 'linear completeness',
  }));
});

const scatter = lawCase('log-normal scatter', () => {
  const { mu, sigma } = logNormal(0.2);
  const field = scatterField(0.2, 1, 1);
  const values = Array.from({ length: 4900 }, (_, i) => field(3 * (i % 70), 3 * Math.floor(i / 70)));
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
  return [
    formula('μ', mu, -0.01961),
    formula('σ', sigma, 0.198042),
    // About four standard errors.
    compareNumber('mean of a field', mean, 1, 0.012, 'Rabczuk and Eibl, Section 6.2'),
    compareNumber('its standard deviation', Math.sqrt(variance), 0.2, 0.05, 'Rabczuk and Eibl, Section 6.2'),
  ];
});

export const lawCases = [
  curves,
  strengths,
  history,
  bondCase(
    'I',
    45,
    7,
    [
      6.42857, 29.1043, 3.05775e-3, 5.01872e-3, 23568.2, 2.47612, 23.2273, 0.137517, 0.225709, 5.82086,
      524.048,
    ],
  ),
  bondCase(
    'II',
    35,
    12,
    [2.91667, 14.5183, 1.30231e-3, 2.76494e-3, 22947.2, 2.0584, 10.9917, 0.100405, 0.21317, 2.90367, 297.64],
  ),
  shapeFunctions,
  scatter,
];
