import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { placeOf, resolveFrame } from '../../frames/frame.ts';
import { DIRECTIONS, elementCount, frameKeys, nameIn } from '../../frames/schema.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { sectionGeometry } from '../../sections/geometry.ts';
import { sectionMaterialsSchema } from '../../sections/materials.ts';
import { sectionSchema } from '../../sections/schema.ts';
import { method } from './method.ts';

function pathKeys(reading: Reading) {
  const monitor = object({
    node: field('Node', 'Whose motion is plotted.', nameIn('nodes')),
    direction: field('Direction', 'Of that motion.', z.enum(DIRECTIONS)),
  });
  const until = object({
    loadFactor: optional('Load factor', '1 for the loads as given.', quantity(reading, 'none', { above: 0 })),
    displacement: optional('Displacement', 'Of the monitor, with its sign.', quantity(reading, 'length')),
    rotation: optional('Rotation', 'Of the monitor, with its sign.', quantity(reading, 'angle')),
  });
  return {
    monitor: optional('Monitor', 'For the load-deflection curve. By default the largest motion.', monitor),
    until: field('Until', 'The path ends at the first of these, or else at collapse.', until.prefault({})),
    postBuckling: field('After buckling', 'Follows the buckled branch.', z.boolean().default(false)),
    unload: field('Unload', 'Takes the load factor back to 0 at the end.', z.boolean().default(false)),
    arcLength: field(
      'Arc length',
      'The longest step, as a share of the path so far.',
      quantity(reading, 'none', { atLeast: 0.002, atMost: 0.2 }).prefault(0.05),
    ),
    maximumSteps: field('Step limit', 'Along the path.', z.int().min(1).max(1e5).default(3000)),
  };
}

function shape(reading: Reading) {
  return {
    materials: sectionMaterialsSchema(reading),
    sections: field(
      'Sections',
      'By name. Members bend about their y axis.',
      z.record(z.string(), sectionSchema(reading)),
    ),
    ...frameKeys(reading),
    analysis: object({
      type: z.literal('frame'),
      theory: field(
        'Theory',
        'Exact for displacements of any size, or with equilibrium on the unloaded shape.',
        z.enum(['exact', 'firstOrder']).default('exact'),
      ),
      sway: optional(
        'Sway imperfection',
        'The initial lean towards x, as a slope such as 0.005.',
        quantity(reading, 'none', { atLeast: -0.05, atMost: 0.05 }),
      ),
      ...pathKeys(reading),
      history: field(
        'History',
        'Fibres remember plastic strain. Without it they unload along the curve of first loading.',
        z.boolean().default(true),
      ),
      elements: field('Elements', 'In each member.', elementCount().default(4)),
      curvatureNodes: field('Curvature nodes', 'In each element.', z.int().min(2).max(12).default(5)),
      quadrature: field(
        'Quadrature',
        "Lobatto's has points at the ends of elements, where hinges mostly form.",
        z.enum(['lobatto', 'gauss']).default('lobatto'),
      ),
      quadraturePoints: optional(
        'Quadrature points',
        'By default as many as curvature nodes. More make hinges too strong.',
        z.int().min(2).max(16),
      ),
      layers: optional(
        'Layers',
        'Over the height of a section with history. 40 by default.',
        z.int().min(4).max(1000),
      ),
    }),
  };
}

export type FrameModel = ModelOf<ReturnType<typeof shape>>;
export type Settings = FrameModel['analysis'];

function validateEnd({ nodes, analysis: { monitor, until } }: FrameModel): void {
  if (monitor) placeOf('node', monitor.node, Object.keys(nodes), ['analysis', 'monitor', 'node']);
  for (const key of ['displacement', 'rotation'] as const) {
    if (until[key] === undefined) continue;
    const path = ['analysis', 'until', key];
    if (until[key] === 0) throw new InputError('0 is where the path starts.', path);
    if (monitor && (monitor.direction === 'rotation') === (key === 'rotation')) continue;
    const direction = key === 'rotation' ? 'rotation' : 'x or y';
    throw new InputError(`needs analysis.monitor, with the direction ${direction}.`, path);
  }
}

function validate(model: FrameModel): void {
  const { materials, sections, analysis } = model;
  for (const [name, section] of Object.entries(sections))
    sectionGeometry(section, Object.keys(materials), ['sections', name]);
  resolveFrame(model, Object.keys(sections));
  validateEnd(model);
  const { curvatureNodes, quadraturePoints, history, theory } = analysis;
  const refuse = (key: keyof Settings, cause: string) => {
    throw new InputError(cause, ['analysis', key]);
  };
  if (quadraturePoints && quadraturePoints < curvatureNodes)
    refuse(
      'quadraturePoints',
      `${quadraturePoints} points cannot determine ${curvatureNodes} curvature nodes: the element would be singular.`,
    );
  if (!history && analysis.layers)
    refuse('layers', 'are not used without history, where sections are integrated exactly.');
  if (!history && analysis.unload)
    refuse('unload', 'needs history; without it the frame only retraces its path.');
  if (theory === 'firstOrder' && analysis.postBuckling) refuse('postBuckling', 'needs the exact theory.');
}

export const frame: Analysis<ReturnType<typeof shape>> = {
  type: 'frame',
  title: 'Plane frame',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Members',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
