import { parentPort } from 'node:worker_threads';
import type { Progress } from '../../solvers/analysis.ts';
import { indicesWhere, type Cells } from '../../solvers/mesh/mesh.ts';
import { solidSkin } from '../../solvers/mesh/surface-triangles.ts';
import type { NumberArray, Result } from '../../solvers/results.ts';
import { detachArrays } from '../arrays.ts';
import type { ChildMessage, Job } from './messages.ts';
import { failure, performJob } from './perform.ts';

/** Iterations can be far more frequent than anyone could follow. */
const POINT_INTERVAL = 15;

const port = parentPort!;
const post = (message: ChildMessage, transfer: ArrayBuffer[] = []) => port.postMessage(message, transfer);

let lastReport = -Infinity;
function report(progress: Progress): void {
  if (progress.point && performance.now() - lastReport < POINT_INTERVAL) return;
  if (progress.point) lastReport = performance.now();
  post({ type: 'progress', progress });
}

/** The arrays that the parent holds, by their number. */
let sent = new Map<NumberArray, number>();
let count = 0;

/** Sends the arrays that are new. After the `last` result the solver has no more use for them. */
function sendArrays(result: Result, last: boolean): Result<{ array: number }> {
  const numbers = new Map<NumberArray, number>();
  const detached = detachArrays(result, (array) => {
    if (!numbers.has(array)) numbers.set(array, sent.get(array) ?? count++);
    return { array: numbers.get(array)! };
  });
  // A view of something larger is copied first, because sending an array takes its whole buffer away.
  const whole = (array: NumberArray) =>
    array.buffer instanceof ArrayBuffer && array.byteLength === array.buffer.byteLength;
  const fresh = [...numbers]
    .filter(([array]) => !sent.has(array))
    .map(([array, number]) => ({ number, array: last && whole(array) ? array : array.slice() }));
  for (const entry of fresh) post({ type: 'array', ...entry }, [entry.array.buffer as ArrayBuffer]);
  sent = numbers;
  return detached;
}

function addSkins({ datasets }: Result): void {
  for (const { domain } of datasets) {
    if (domain.type !== 'mesh') continue;
    const cells = indicesWhere(domain.cellIds.length, () => true);
    domain.skin ??= solidSkin(domain as Cells, domain.nodeIds.length, cells);
  }
}

const memory = () => ({ peak: 1024 * process.resourceUsage().maxRSS, held: process.memoryUsage.rss() });

port.on('message', async (job: Job) => {
  try {
    const checkpoint = (reached: Result) => post({ type: 'checkpoint', result: sendArrays(reached, false) });
    const found =
      job.kind === 'case'
        ? await (await import('../studies/perform-case.ts')).performCase(job)
        : await performJob(job, { progress: report, checkpoint });
    if (job.kind === 'solve' && job.checkpoints) addSkins(found);
    const result = sendArrays(found, true);
    post({ type: 'outcome', outcome: { status: 'done', result }, memory: memory() });
  } catch (error) {
    post({ type: 'outcome', outcome: failure(error), memory: memory() });
  }
});
