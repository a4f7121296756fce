import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { MOST_CUT_YARNS, resolveFabric } from './fabric.ts';

function shape(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const force = quantity(reading, 'force', { above: 0 });
  const tension = quantity(reading, 'lineLoad', { atLeast: 0 });
  return {
    fabric: field(
      'Fabric',
      'The loaded yarns run along x. The cross yarns and the slit run along y.',
      object({
        yarnSpacing: field('Yarn spacing', 'From one loaded yarn to the next.', length),
        breakingLoad: field('Breaking load', 'Of one loaded yarn.', force),
        yarnStiffness: optional('Yarn stiffness', 'EA of one loaded yarn, with its crimp pulled out.', force),
        shearStiffness: optional(
          'Shear stiffness',
          'Of the coating: its shear modulus times its thickness.',
          tension,
        ),
        crossSpacing: optional('Cross spacing', 'From one cross yarn to the next.', length),
        slipForce: optional(
          'Slip force',
          'At which a yarn slips at one crossover. Without it or a slit tolerance, nothing slips.',
          force,
        ),
        slitTolerance: optional(
          'Slit tolerance',
          'In place of the slip force: the dimensionless breaking load, fitted to tests at this cross tension.',
          quantity(reading, 'none', { above: 0 }),
        ),
      }),
    ),
    slit: field(
      'Slit',
      'Give its length or the number of yarns that it cuts.',
      object({
        length: optional('Length', 'It is taken to cut as many yarns as this length can.', length),
        cutYarns: optional('Cut yarns', 'Odd or even.', z.int().min(1).max(MOST_CUT_YARNS)),
      }),
    ),
    analysis: object({
      type: z.literal('fabricTearing'),
      tension: optional(
        'Tension',
        'The service load per width along x. Adds the reserve factor and the longest slit that it tolerates.',
        quantity(reading, 'lineLoad', { above: 0 }),
      ),
      crossTension: optional('Cross tension', 'The constant load per width along y.', tension),
      steps: field('Steps', 'Equal load steps up to tearing.', z.int().min(1).max(100).default(10)),
      longestSlit: optional(
        'Longest slit',
        'Where the curve of residual strength ends. Four times the slit by default.',
        length,
      ),
      heldYarn: optional(
        'Held yarn',
        'Holds this yarn, counted from the centre, as if there were no slit. The sheet is infinite by default.',
        z.int().min(4).max(5000),
      ),
    }),
  };
}

export type FabricModel = ModelOf<ReturnType<typeof shape>>;

function method({ fabric }: FabricModel): Method {
  const slips = fabric.slipForce !== undefined || fabric.slitTolerance !== undefined;
  return {
    summary:
      'In a shear-lag model the yarns carry the tension, and the coating and the taut cross yarns pass the load ' +
      'of the cut yarns to their neighbours. ' +
      (slips
        ? 'The first intact yarn at each tip slips under a constant force, which lowers its stress concentration. '
        : "Nothing slips, so the stress concentration is Hedgepeth's. ") +
      'Tearing begins when the first or the second intact yarn reaches its breaking load.',
    assumptions: [
      'One straight slit lies across the loaded yarns, far from edges and seams.',
      'The yarns are straight, linear elastic and equally strong, and the coating does not wrinkle.',
      ...(slips ? ['Only the first intact yarn slips, and the load only rises.'] : []),
      'The result is the first rupture of a yarn. Whether the tear then runs is not found.',
    ],
    citations: [
      'T. A. Godfrey, J. N. Rossettos and S. E. Bosselman, The onset of tearing at slits in stressed coated ' +
        'plain weave fabrics, Journal of Applied Mechanics 71 (2004) 879, doi:10.1115/1.1794165.',
    ],
  };
}

export const fabricTearing: Analysis<ReturnType<typeof shape>> = {
  type: 'fabricTearing',
  title: 'Tearing of a slit fabric',
  shape,
  validate: resolveFabric,
  ownPicture: true,
  method,
  family: 'Reinforcement and fracture',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
