// Slurm's own programs. Each gets its words as a list, and no shell ever sees them.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const LONGEST_WAIT = 60_000;

/** Some people keep filters for squeue and scancel in their environment, which would hide a job. */
function environment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([key]) => !/^S(QUEUE|CANCEL)_|^SBATCH_WAIT$/.test(key));
  return { ...Object.fromEntries(kept), ELECTRON_RUN_AS_NODE: '1' };
}

export async function slurm(program: 'sbatch' | 'squeue' | 'scancel', words: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(program, words, { env: environment(), timeout: LONGEST_WAIT })).stdout;
  } catch (error) {
    const { code, stderr, killed } = error as { code?: string; stderr?: string; killed?: boolean };
    if (code === 'ENOENT')
      throw new Error(`Slurm's ${program} is not on this machine. Start Weft on a login node.`, {
        cause: error,
      });
    throw new Error(stderr?.trim() || `${program} ${killed ? 'did not answer' : 'failed'}.`, {
      cause: error,
    });
  }
}
