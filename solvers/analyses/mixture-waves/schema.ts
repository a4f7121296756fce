import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { curve, field, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { compositeOf } from './composite.ts';

const materialName = z.union([z.string(), z.number()]).transform(String).meta({ choices: 'materials' });

function transientSchema(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const time = quantity(reading, 'waveTime', { atLeast: 0 });
  const cellProbe = object({
    radius: field('Radius', 'Over that of the cell.', quantity(reading, 'none', { atLeast: 0, atMost: 1 })),
    angle: field(
      'Angle',
      'From axis 2, along which a wave across the fibres runs.',
      quantity(reading, 'angle'),
    ),
  });
  return object({
    direction: field('Direction', 'Of the load, relative to the fibres.', z.enum(['along', 'across'])),
    depth: field('Depth', 'From the loaded face to the rear face.', length),
    width: optional('Width', 'Between free sides, in plane strain. Without one the wave is plane.', length),
    loadedWidth: optional('Loaded width', 'A strip in the middle of the face; all of it by default.', length),
    rear: field('Rear face', 'Free, or on a smooth rigid wall.', z.enum(['free', 'fixed']).default('free')),
    pressure: optional(
      'Pressure',
      'Pairs of time and pressure on the face. A time given twice makes a jump.',
      curve(time, quantity(reading, 'stress')),
    ),
    velocity: optional(
      'Velocity',
      'In place of a pressure: pairs of time and velocity of the face, into the body.',
      curve(time, quantity(reading, 'speed')),
    ),
    duration: field('Duration', 'From rest.', quantity(reading, 'waveTime', { above: 0 })),
    elementSize: optional('Element size', 'A sixth of the cell radius by default.', length),
    probes: optional(
      'Probes',
      'Each is a depth and, with a width, a distance from the centre line. Mid-depth and the rear by default.',
      z
        .array(list(quantity(reading, 'length', { atLeast: 0 }), 1, 2))
        .min(1)
        .max(10),
    ),
    cellProbes: optional(
      'Places in the cell',
      'Where each probe also records von Mises stress and plastic strain.',
      z.array(cellProbe).max(10),
    ),
    cellPoints: optional(
      'Integration points',
      'Rings in the matrix and rays in half a cell: 4 and 6 by default, 4 and 3 for a plane wave along the fibres.',
      list(z.int().min(3).max(24), 2),
    ),
    resolvedRefinement: optional(
      'Resolved model',
      'The fineness of the cross-check with meshed fibres; 0 leaves it out. It is 1 by default for a plane wave.',
      z.int().min(0).max(8),
    ),
    frames: field('Frames', 'Of the animation, after the first.', z.int().min(1).max(500).default(40)),
  });
}

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading),
    composite: field(
      'Composite',
      'Parallel fibres along axis 1, in a hexagonal array.',
      object({
        fibre: field('Fibre', 'One of the materials, with a density.', materialName),
        matrix: field('Matrix', 'One of the materials, with a density.', materialName),
        fraction: field(
          'Fibre fraction',
          'By volume.',
          quantity(reading, 'none', { atLeast: 0.01, atMost: 0.9 }),
        ),
        cellRadius: field(
          'Cell radius',
          "Of a circle with the area that falls to one fibre: the fibre's radius over the root of its fraction.",
          quantity(reading, 'length', { above: 0 }),
        ),
      }),
    ),
    analysis: object({
      type: z.literal('mixtureWaves'),
      waveNumbers: field(
        'Wave numbers',
        'Times the cell radius, for the table of phase speeds. The curves end at the largest.',
        z
          .array(quantity(reading, 'none', { atLeast: 0.001, atMost: 4 }))
          .min(1)
          .max(100)
          .default([0.01, 0.5, 1, 2]),
      ),
      transient: optional('Transient', 'A specimen that is struck on one face.', transientSchema(reading)),
    }),
  };
}

export type WaveModel = ModelOf<ReturnType<typeof shape>>;
export type Transient = NonNullable<WaveModel['analysis']['transient']>;

export function refusal(message: string, ...keys: (string | number)[]): InputError {
  return new InputError(message, ['analysis', 'transient', ...keys]);
}

function validateTransient(transient: Transient): void {
  const { depth, width, loadedWidth, pressure, velocity, probes = [] } = transient;
  const load = pressure ?? velocity;
  if (!load || (pressure && velocity)) throw refusal('needs exactly one of pressure and velocity.');
  if (load.every(([, value]) => value === 0))
    throw refusal('is zero at all times.', pressure ? 'pressure' : 'velocity');
  if (loadedWidth && !(width && loadedWidth <= width))
    throw refusal(`${loadedWidth} needs a width that is at least as large.`, 'loadedWidth');
  if (width && transient.resolvedRefinement)
    throw refusal('is for plane waves only, and this specimen has a width.', 'resolvedRefinement');
  probes.forEach(([x, y], i) => {
    if (x > depth) throw refusal(`${x} is beyond the depth of ${depth}.`, 'probes', i, 0);
    if (y !== undefined && !(width && y <= width / 2))
      throw refusal(`${y} from the centre line needs a width of at least twice that.`, 'probes', i, 1);
  });
}

export const mixtureWaves: Analysis<ReturnType<typeof shape>> = {
  type: 'mixtureWaves',
  title: 'Waves in a fibre composite',
  shape,
  validate(model) {
    compositeOf(model);
    if (model.analysis.transient) validateTransient(model.analysis.transient);
  },
  ownPicture: true,
  method: () => ({
    summary:
      'Fibre and matrix are two continua in the same place, each with its own displacement, joined by an ' +
      'interaction force and by five amplitudes of motion within the cell. Their stresses follow from a mixed ' +
      'statement on two concentric cylinders. Harmonic waves give the dispersion curves, and central differences ' +
      'the transient.',
    assumptions: [
      'Fibres are parallel, perfectly bonded and in a hexagonal array.',
      'Strains are small. Plasticity is that of von Mises, with hardening and without effects of rate or heat.',
      'Waves are longer than about three cell radii. The dispersion curves are those of the elastic phases.',
    ],
    citations: [
      'H. Murakami, T. J. Impelluso and G. A. Hegemier, Development of a mixture model for nonlinear wave ' +
        'propagation in fiber-reinforced composites.',
    ],
  }),
  family: 'Nonlinear materials',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
