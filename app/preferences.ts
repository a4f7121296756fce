// What Weft remembers between starts. Losing it is harmless, so no failure here reaches the user.
import envPaths from 'env-paths';
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { writeOutput } from './files.ts';
import { clusterSettings } from './slurm/settings.ts';

export const THEMES = ['system', 'light', 'dark'] as const;

const schema = z.object({
  recent: z.array(z.string()).catch([]),
  theme: z.enum(THEMES).catch('system'),
  cluster: clusterSettings.optional().catch(undefined),
  /** The folders of the jobs that this user has sent to a cluster, with the project that each is for. */
  submissions: z.array(z.object({ folder: z.string(), project: z.string() })).catch([]),
  window: z
    .object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximized: z.boolean() })
    .optional()
    .catch(undefined),
});

export type Preferences = z.output<typeof schema>;

function filePath(): string {
  return join(process.env.WEFT_HOME ?? envPaths('weft', { suffix: '' }).config, 'preferences.json');
}

export function readPreferences(): Preferences {
  try {
    return schema.parse(JSON.parse(readFileSync(filePath(), 'utf8')));
  } catch {
    return schema.parse({});
  }
}

export function rememberSubmission(folder: string, project: string): void {
  savePreferences({ submissions: [...readPreferences().submissions, { folder, project }] });
}

/** Another Weft may have written since, so the file is read again first. */
export function savePreferences(changes: Partial<Preferences>): Preferences {
  const preferences = { ...readPreferences(), ...changes };
  try {
    mkdirSync(dirname(filePath()), { recursive: true });
    writeOutput(filePath(), JSON.stringify(preferences));
  } catch {
    // A read-only home folder only means that nothing is remembered.
  }
  return preferences;
}
