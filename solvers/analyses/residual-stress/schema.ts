// The stress that cooling leaves in a metal-matrix composite.
import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { behaviourOf } from '../../materials/behaviour.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { meshGeometries } from '../../model/mesh-geometry.ts';
import { regionsSchema, required, resolveRegions } from '../../model/regions.ts';
import { field, object, optional, quantity, type Range, type Reading } from '../../model/schema.ts';
import { cylinderCells, dimensionsOf } from './cylinder-cell.ts';

export const MOST_STEPS = 100_000;

function settings(reading: Reading) {
  const temperature = quantity(reading, 'temperature', { above: 0 });
  const time = quantity(reading, 'time', { above: 0 });
  const number = (range: Range, usual: number) => quantity(reading, 'none', range).prefault(usual);
  const face = (axis: string) =>
    optional(axis, `The face at the high end of ${axis}.`, z.enum(['plane', 'free', 'fixed']));
  const adaptive = object({
    type: z.literal('adaptive'),
    delta: field(
      'Accuracy δ',
      'The change of plastic rate times the step may reach δ s0 / E. Smaller is more accurate.',
      number({ atLeast: 1e-5, atMost: 1 }, 0.1),
    ),
    plasticIncrement: field('Plastic increment', 'The largest in one step.', number({ atLeast: 1e-6 }, 1e-3)),
    first: optional('First step', '1/6400 of the cooling by default.', time),
    cut: field(
      'Cut',
      'A rejected step is taken again to reach this share of the limit.',
      number({ atLeast: 0.1, atMost: 0.95 }, 0.85),
    ),
    growthShape: field(
      'Growth shape',
      'Higher values let steps grow faster near the limit.',
      number({ atLeast: -50, atMost: 50 }, 1),
    ),
  });
  const fixed = object({ type: z.literal('fixed'), size: field('Size', 'Of each step.', time) });
  return object({
    type: z.literal('residualStress'),
    from: field('From', 'The temperature at which the cell is free of stress.', temperature),
    to: field('To', 'The temperature at the end.', temperature),
    coolingRate: field('Cooling rate', 'Constant.', quantity(reading, 'temperatureRate', { above: 0 })),
    outerFaces: optional(
      'Outer faces',
      'Each stays plane without a net force (the default), is free, or is fixed along its normal.',
      object({ x: face('x'), y: face('y'), z: face('z') }),
    ),
    phi: field(
      'Weight Φ',
      "Of a step's end: 0 is explicit, and 1 linearly implicit.",
      number({ atLeast: 0, atMost: 1 }, 0.65),
    ),
    stepping: field(
      'Stepping',
      'How time steps are chosen.',
      z.discriminatedUnion('type', [adaptive, fixed]).prefault({ type: 'adaptive' }),
    ),
    crossCheckSteps: field(
      'Cross-check steps',
      'The cell is solved again by backward Euler in this many equal steps. 0 leaves that out.',
      z.int().min(0).max(MOST_STEPS).default(40),
    ),
  });
}

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading, ['anand']),
    geometry: z.discriminatedUnion('type', [...cylinderCells(reading), ...meshGeometries(reading)]),
    regions: regionsSchema(reading),
    analysis: settings(reading),
  };
}

export type ResidualModel = ModelOf<ReturnType<typeof shape>>;
export type Settings = ResidualModel['analysis'];

export function durationOf({ from, to, coolingRate }: Settings): number {
  return (from - to) / coolingRate;
}

function validateGeometry({ geometry, analysis: { outerFaces = {} } }: ResidualModel): void {
  if (geometry.type !== 'fibreCell' && geometry.type !== 'shortCylinderCell') {
    const flat = (['plane', 'thickness'] as const).find((key) => geometry[key]);
    if (flat) throw new InputError('is not supported: the cell must be a solid.', ['geometry', flat]);
    return;
  }
  dimensionsOf(geometry);
  const held = (['x', 'y'] as const).find((axis) => (outerFaces[axis] ?? 'free') !== 'free');
  if (geometry.outline === 'round' && held)
    throw new InputError(`cannot be "${outerFaces[held]}": the wall of a round cell is free.`, [
      'analysis',
      'outerFaces',
      held,
    ]);
  if (outerFaces.z === 'free' && !geometry.aspectRatio)
    throw new InputError('is needed for a fibre with a free end.', ['geometry', 'aspectRatio']);
}

function validate(model: ResidualModel): void {
  const { from, to, stepping } = model.analysis;
  if (!(to < from))
    throw new InputError(`${to} K must be below the ${from} K of "from".`, ['analysis', 'to']);
  if (stepping.type === 'fixed' && durationOf(model.analysis) > MOST_STEPS * stepping.size)
    throw new InputError(`${stepping.size} would take more than ${MOST_STEPS} steps.`, [
      'analysis',
      'stepping',
      'size',
    ]);
  validateGeometry(model);
  const regions = resolveRegions(model.regions, model.materials);
  for (const region of regions) {
    required(region, 'stiffness', 'elastic constants (E and nu, for example)');
    required(region, 'expansion', 'alpha');
    const key = (['element', 'thickness', 'area'] as const).find((candidate) => region[candidate]);
    if (key)
      throw new InputError('is not used: this analysis chooses its elements.', ['regions', region.key, key]);
    if (region.input && behaviourOf(region.input).hardening)
      throw new InputError(
        'has a yield stress, which the forward-gradient method cannot take. Give anand, or use a static analysis.',
        ['materials', region.materialName],
      );
  }
  if (!regions.some(({ input }) => input?.anand))
    throw new InputError('need a material with the law anand, as the matrix.', ['regions']);
}

function method({ analysis: { stepping, crossCheckSteps } }: ResidualModel): Method {
  return {
    summary: [
      "The matrix flows by Anand's law. Its plastic rate is linearised about the start of each time step",
      '(forward gradient), so that a step is one linear solve. Linear hexahedra take their mean change of volume (B-bar).',
      stepping.type === 'adaptive'
        ? 'A step is repeated shorter if the plastic rate or strain changes too much, and otherwise the next is longer.'
        : 'The steps are equal.',
      ...(crossCheckSteps ? ["The same mesh is solved again by backward Euler and Newton's method."] : []),
    ].join(' '),
    assumptions: [
      'The temperature is uniform and falls at a constant rate, from a state without stress. No load acts.',
      'The low sides of the mesh along x, y and z are planes of symmetry.',
      "Strains are small. The matrix's elasticity is in rate form, so a change of modulus alone changes no stress.",
      'The reinforcement stays elastic and perfectly bonded.',
      'The results hold at the moment that cooling ends. The matrix goes on relaxing after it.',
      'Peaks at sharp corners and free ends grow as the mesh is refined.',
    ],
    citations: [
      'F. Teixeira-Dias and L. F. Menezes, Numerical aspects of finite element simulations of residual stresses in metal matrix composites, Wiley, 2001.',
    ],
  };
}

export const residualStress: Analysis<ReturnType<typeof shape>> = {
  type: 'residualStress',
  title: 'Residual stress after cooling',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Nonlinear materials',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
