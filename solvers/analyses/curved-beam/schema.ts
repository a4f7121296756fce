// Stability of a laminated beam, arch or ring whose axis is a plane curve.
import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { laminateLinkKey } from '../../links/schema.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { field, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import type { Dimension } from '../../model/units.ts';
import { validate } from './validate.ts';

// prettier-ignore
const MOTIONS = ['x', 'y', 'z', 'normal', 'tangent', 'rotation', 'lateralRotation', 'twist', 'warping'] as const;
export type Motion = (typeof MOTIONS)[number];

const MOST_ENTRIES = 200;

function axisSchema(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const point = list(quantity(reading, 'length'), 2);
  return z.discriminatedUnion('type', [
    object({ type: z.literal('straight'), length: field('Length', 'Along x, from the origin.', length) }),
    object({
      type: z.literal('arc'),
      radius: field('Radius', 'Of the axis.', length),
      angle: field(
        'Angle',
        'Between its ends, which lie on the x axis. 360 degrees close a ring.',
        quantity(reading, 'angle', { above: 0, atMost: 360 }),
      ),
    }),
    object({
      type: z.literal('parabola'),
      span: field('Span', 'Along x, from the origin.', length),
      rise: field('Rise', 'Of the crown, along y.', length),
    }),
    object({
      type: z.literal('spline'),
      points: field(
        'Points',
        'Pairs of x and y that a smooth curve passes.',
        z.array(point).min(2).max(1000),
      ),
    }),
  ]);
}

function sectionSchema(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const name = z.union([z.string(), z.number()]).transform(String).meta({ choices: 'materials' });
  const layer = object({
    material: field('Material', 'One of the materials. Its axis 3 is across the layer.', name),
    thickness: field('Thickness', 'Of this layer.', length),
    angle: optional(
      'Angle',
      "From the beam's axis to material axis 1, in the layer.",
      quantity(reading, 'angle'),
    ),
  });
  return object({
    breadth: field(
      'Breadth',
      'Of every layer: the width of the section, or its depth if they stand side by side.',
      length,
    ),
    layers: field('Layers', 'From the top down, or along z.', z.array(layer).min(1).max(MOST_ENTRIES)),
    from: laminateLinkKey(),
    stacked: field(
      'Stacked',
      'How the layers lie.',
      z.enum(['topToBottom', 'sideBySide']).default('topToBottom'),
    ),
    axisThrough: field(
      'Axis through',
      'The point of the section that supports act on, and that heights are measured from.',
      z.enum(['middle', 'elasticCentre']).default('middle'),
    ),
  });
}

function conditions(reading: Reading) {
  const share = quantity(reading, 'none', { atLeast: 0, atMost: 1, reason: 'It is a share of the length.' });
  const at = field('At', "A share of the axis's length, from 0 to 1.", share);
  const height = optional(
    'Height',
    'Of the load above the axis, towards the top.',
    quantity(reading, 'length'),
  );
  const stretch = {
    from: optional('From', 'A share of the length; 0 by default.', share),
    to: optional('To', 'A share of the length; 1 by default.', share),
    height,
  };
  const vector = (title: string, dimension: Dimension) =>
    field(title, 'Components x, y and, if any, z.', list(quantity(reading, dimension), 2, 3));
  const across = (help: string) => field('Force per length', help, quantity(reading, 'lineLoad'));
  const support = object({
    at,
    type: optional(
      'Type',
      'clamped holds all, warping too. pinned holds the place and the twist. roller also slides along the axis.',
      z.enum(['clamped', 'pinned', 'roller']),
    ),
    hold: optional('Hold', 'Single motions, besides those of the type.', z.array(z.enum(MOTIONS))),
  });
  const load = z.discriminatedUnion('type', [
    object({ type: z.literal('force'), at, value: vector('Force', 'force'), height }),
    object({
      type: z.literal('moment'),
      at,
      value: field('Moment', 'About x, y and z.', list(quantity(reading, 'moment'), 3)),
    }),
    object({
      type: z.literal('distributed'),
      value: vector('Force per length', 'lineLoad'),
      per: field(
        'Per',
        'Length of the axis, or of its span along x.',
        z.enum(['length', 'span']).default('length'),
      ),
      ...stretch,
    }),
    object({
      type: z.literal('normal'),
      value: across('From the top, across the unloaded axis.'),
      ...stretch,
    }),
    object({
      type: z.literal('pressure'),
      value: across('From the top, on the whole axis, and turning with it.'),
    }),
  ]);
  return {
    supports: field('Supports', 'At points of the axis.', z.array(support).min(1).max(MOST_ENTRIES)),
    loads: field('Loads', 'The load factor multiplies them all.', z.array(load).min(1).max(MOST_ENTRIES)),
  };
}

function shape(reading: Reading) {
  const strain = quantity(reading, 'none', { above: 0, atMost: 0.2 });
  const limits = object({
    rotation: field(
      'Rotation',
      'Of a section.',
      quantity(reading, 'angle', { above: 0, atMost: 30 }).prefault(15),
    ),
    axialStrain: field('Axial strain', 'Anywhere in a section.', strain.prefault(0.02)),
    shearStrain: field('Shear strain', 'Anywhere in a section.', strain.prefault(0.1)),
  });
  return {
    materials: materialsSchema(reading),
    axis: axisSchema(reading),
    section: sectionSchema(reading),
    ...conditions(reading),
    analysis: object({
      type: z.literal('curvedBeam'),
      warping: field(
        'Warping',
        'bilinear suits the torsion of a narrow section. cubic adds shear, and quartic the torsion of a stocky one.',
        z.enum(['none', 'bilinear', 'cubic', 'quartic']).default('quartic'),
      ),
      elements: field('Elements', 'Cubic ones, along the whole axis.', z.int().min(2).max(500).default(20)),
      inPlane: field(
        'In plane only',
        'Holds the whole beam against moving sideways and twisting.',
        z.boolean().default(false),
      ),
      wagnerTerms: field(
        'Wagner terms',
        'Includes the axial strain that is quadratic in twist and curvature.',
        z.boolean().default(true),
      ),
      stabilityPoints: field(
        'Stability points',
        'How many to seek on the primary path.',
        z.int().min(1).max(20).default(1),
      ),
      postBuckling: field(
        'Post-buckling',
        'Follows the path beyond the first stability point.',
        z.boolean().default(true),
      ),
      limits: field(
        'Limits',
        "A path ends where it reaches one of these bounds of the theory's range.",
        limits.prefault({}),
      ),
    }),
  };
}

export type CurvedBeamModel = ModelOf<ReturnType<typeof shape>>;

function method({ analysis }: CurvedBeamModel): Method {
  return {
    summary:
      'Cubic elements of a moderate-rotation theory of laminated curved beams follow the equilibrium path under ' +
      'displacement control. Where the tangent stiffness gains a negative pivot, an extended system finds the ' +
      'stability point. It is a limit point if the load does work on its mode, and otherwise a bifurcation.',
    assumptions: [
      'The layers are linear and perfectly bonded. Their strength is not checked.',
      'Axial strains are small, and rotations and shear strains moderate.',
      analysis.warping === 'none'
        ? 'Sections stay plane.'
        : `Sections keep their shape, and warp as a ${analysis.warping} polynomial.`,
      'The beam has no imperfection. All loads grow together, and all but a pressure keep their direction.',
      ...(analysis.inPlane ? ['The beam is held in its plane, so lateral buckling is not looked for.'] : []),
    ],
    citations: [
      'Mascolo, Modano, Amendola and Fraternali (2018), A finite element analysis of the stability of composite ' +
        'beams with arbitrary curvature, Frontiers in Built Environment 4:57, doi:10.3389/fbuil.2018.00057.',
    ],
  };
}

export const curvedBeam: Analysis<ReturnType<typeof shape>> = {
  type: 'curvedBeam',
  title: 'Stability of a laminated curved beam',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Members',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
