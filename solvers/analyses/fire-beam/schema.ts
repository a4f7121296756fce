import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { heatingMethod, requireShapes, validateHeating } from '../../fire/method.ts';
import { fireSectionSchema, heatingKeys, thermalKeys } from '../../fire/schema.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';

function materialsSchema(reading: Reading) {
  const { steel, concrete, custom } = thermalKeys(reading);
  const stress = quantity(reading, 'stress', { above: 0 });
  const material = z.discriminatedUnion('type', [
    object({
      ...steel,
      yieldStress: field('Yield stress', 'At 20 °C.', stress),
      E: optional("Young's modulus", 'At 20 °C. 210 GPa by default.', stress),
      coldWorked: optional('Cold-worked', 'For such bars, in place of hot-rolled steel.', z.boolean()),
    }),
    object({
      ...concrete,
      strength: field('Strength', 'In compression at 20 °C, up to 50 MPa.', stress),
      aggregate: field(
        'Aggregate',
        'Of EN 1992-1-2, Table 3.1.',
        z.enum(['siliceous', 'calcareous']).default('siliceous'),
      ),
      creep: field('Creep', "Harmathy's, added to the Eurocode's curve.", z.boolean().default(true)),
      transientStrain: field(
        'Transient strain',
        "Anderberg and Thelandersson's factor, usually 1.8 to 2.35. 0 turns it off.",
        quantity(reading, 'none', { atLeast: 0, atMost: 3 }).prefault(2),
      ),
    }),
    object({
      ...custom,
      E: optional(
        "Young's modulus",
        'At every temperature. Without it the material carries no load.',
        stress,
      ),
      alpha: optional('Thermal expansion', '0 by default.', quantity(reading, 'expansion')),
    }),
  ]);
  return z.record(z.string(), material);
}

function connectionSchema(reading: Reading) {
  const slip = quantity(reading, 'length', { above: 0 });
  const girder = field(
    'Girder',
    'The names of the shapes in the lower layer. The others are the slab.',
    z.array(z.string()).min(1),
  );
  return z.discriminatedUnion('type', [
    object({
      type: z.literal('studs'),
      girder,
      strength: field(
        'Strength',
        'Per length of beam, at 20 °C.',
        quantity(reading, 'lineLoad', { above: 0 }),
      ),
      characteristicSlip: optional(
        'Characteristic slip',
        'At which they carry 63 % of that. 0.8 mm by default.',
        slip,
      ),
      temperatureShare: field(
        'Temperature share',
        'Their temperature over that of the top of the girder, in °C.',
        quantity(reading, 'none', { above: 0, atMost: 1 }).prefault(0.75),
      ),
      ultimateSlip: optional('Ultimate slip', 'At which they break. There is none by default.', slip),
    }),
    object({
      type: z.literal('linear'),
      girder,
      stiffness: field(
        'Stiffness',
        'Shear flow over slip, at every temperature.',
        quantity(reading, 'stress', { atLeast: 0 }),
      ),
    }),
  ]);
}

function shape(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const place = quantity(reading, 'length', { atLeast: 0 });
  const at = field('Place', 'From the left end.', place);
  const support = object({
    type: field('Type', 'A fixed one also holds rotation and slip.', z.enum(['pinned', 'fixed'])),
    at,
  });
  const load = z.discriminatedUnion('type', [
    object({
      type: z.literal('uniform'),
      value: field('Value', 'Downwards.', quantity(reading, 'lineLoad')),
      from: optional('From', 'The left end by default.', place),
      to: optional('To', 'The right end by default.', place),
    }),
    object({ type: z.literal('point'), force: field('Force', 'Downwards.', quantity(reading, 'force')), at }),
  ]);
  return {
    materials: materialsSchema(reading),
    section: fireSectionSchema(reading),
    analysis: object({
      type: z.literal('fireBeam'),
      length: field('Length', 'Of the whole beam.', length),
      supports: optional(
        'Supports',
        'By default a pin at each end. None restrains elongation.',
        z.array(support).min(1).max(20),
      ),
      loads: field(
        'Loads',
        'Constant through the fire. Include the weight of the beam.',
        z.array(load).max(50),
      ),
      connection: optional(
        'Connection',
        'Between girder and slab. Without it nothing slips.',
        connectionSchema(reading),
      ),
      largestDeflection: optional(
        'Largest deflection',
        'Counts as failure. By default a twentieth of the longest span, or a tenth of a cantilever.',
        length,
      ),
      elements: field(
        'Elements',
        'The fewest along the beam. Supports and loads add nodes.',
        z.int().min(1).max(100).default(8),
      ),
      strainPoints: field(
        'Strain points',
        'In each element, for interpolation and quadrature alike.',
        z.int().min(3).max(9).default(5),
      ),
      ...heatingKeys(reading),
    }),
  };
}

export type FireBeamModel = ModelOf<ReturnType<typeof shape>>;
export type BeamInput = FireBeamModel['analysis'];
export type BeamMaterial = FireBeamModel['materials'][string];

function validate(model: FireBeamModel): void {
  validateHeating(model);
  const { length, supports, loads, connection } = model.analysis;
  if (connection) requireShapes(model, connection.girder, ['analysis', 'connection', 'girder']);
  for (const [key, entries] of Object.entries({ supports: supports ?? [], loads })) {
    entries.forEach((entry, i) => {
      const places =
        entry.type === 'uniform' ? { from: entry.from ?? 0, to: entry.to ?? length } : { at: entry.at };
      for (const [name, place] of Object.entries(places))
        if (place > length)
          throw new InputError(`${place} is beyond the length, ${length}.`, ['analysis', key, i, name]);
      if (places.from! >= places.to!)
        throw new InputError('must end to the right of its start.', ['analysis', key, i]);
    });
  }
  if (supports?.every(({ type, at }) => type === 'pinned' && Math.abs(at - supports[0].at) < 1e-3 * length))
    throw new InputError('let the beam turn freely. Give two pins, or a fixed support.', [
      'analysis',
      'supports',
    ]);
  for (const [name, input] of Object.entries(model.materials)) {
    if (input.type === 'custom' && input.alpha !== undefined && !input.E)
      throw new InputError('has no effect without E.', ['materials', name, 'alpha']);
  }
}

function method(model: FireBeamModel): Method {
  const heating = heatingMethod(model);
  return {
    summary:
      `${heating.summary} The beam then follows those temperatures under its constant loads. Its elements ` +
      'interpolate the axial strain of each layer and their common curvature.',
    assumptions: [
      ...heating.assumptions,
      'Displacements are small, the beam is free to lengthen, and it bends about y only. The layers do not part.',
      'Steel and concrete follow the curves of EN 1993-1-2 and EN 1992-1-2, and unload elastically. Concrete carries no tension.',
      'Shear failure, lateral and local buckling, and membrane action are left out.',
    ],
    citations: heating.citations,
  };
}

export const fireBeam: Analysis<ReturnType<typeof shape>> = {
  type: 'fireBeam',
  title: 'Beam in fire',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Members',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
