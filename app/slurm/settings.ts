// How jobs go to a cluster. These belong to the user: no model or project holds them, since they name a program.
import * as z from 'zod';

const name = (what: string) =>
  z.string().regex(/^\w[\w.,+@-]{0,99}$/, `${what} may hold letters, digits and . , + @ - _`);

export const clusterSettings = z.strictObject({
  /** One that this machine and the nodes both see under this path. */
  folder: z.string('A shared folder is needed.').min(1, 'A shared folder is needed.').max(4096),
  partition: name('A partition').optional(),
  account: name('An account').optional(),
  time: z
    .string()
    .regex(/^(\d+-)?\d+(:\d+){0,2}$/, 'A time limit is minutes, hours:minutes:seconds or days-hours.')
    .optional(),
  memory: z
    .string()
    .regex(/^\d+[KMGT]?$/, 'Memory is a whole number with K, M, G or T, such as 4G.')
    .optional(),
  cores: z.int().min(1).max(256).default(1),
  /** Slurm's arrays hold at most 1001 tasks unless a cluster says otherwise. */
  tasks: z.int().min(1).max(1000).default(100),
  /** The weft command on the nodes, if they cannot run this installation. */
  program: z.string().min(1).max(4096).optional(),
});

export type ClusterSettings = z.output<typeof clusterSettings>;
