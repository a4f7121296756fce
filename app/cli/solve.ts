import type { Progress } from '../../solvers/analysis.ts';
import { runAndKeep, type Destination, type Task } from '../jobs/run-and-keep.ts';
import { printable } from './summary.ts';

const LOG_INTERVAL = 2000;
const SIGNALS = ['SIGINT', 'SIGTERM'];

/** Solves with progress on standard error: one line rewritten on a terminal, a line now and then in a log. */
export async function solveInTerminal(task: Task, destination: Destination) {
  const { stderr } = process;
  let printedAt = -Infinity;
  function onProgress(progress: Progress): void {
    const line = printable(`${String(Math.floor(100 * progress.fraction)).padStart(3)} %  ${progress.stage}`);
    if (stderr.isTTY) stderr.write(`\r${line}\x1b[K`);
    else if (performance.now() - printedAt > LOG_INTERVAL) {
      printedAt = performance.now();
      stderr.write(`${line}\n`);
    }
  }
  const clearLine = () => stderr.isTTY && stderr.write('\r\x1b[K');
  const onEnd: Task['onEnd'] = (input, outcome) => {
    clearLine();
    task.onEnd?.(input, outcome);
  };
  const cancel = new AbortController();
  const abort = () => cancel.abort();
  for (const signal of SIGNALS) process.on(signal, abort);
  try {
    return await runAndKeep({ ...task, onEnd }, { ...destination, signal: cancel.signal, onProgress });
  } finally {
    for (const signal of SIGNALS) process.off(signal, abort);
    clearLine();
  }
}
