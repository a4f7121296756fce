import type { Progress } from '../../solvers/analysis.ts';
import { RunMonitor } from '../jobs/monitor.ts';
import { runAll, type RunStore } from '../jobs/run-all.ts';
import type { RunOptions } from '../jobs/run-model.ts';
import { ModelError } from '../model/document.ts';
import type { LoadedModel } from '../model/load.ts';
import { printable } from './summary.ts';

const LOG_INTERVAL = 2000;
const SIGNALS = ['SIGINT', 'SIGTERM'];

/** Solves with progress on standard error: one line rewritten on a terminal, a line now and then in a log. */
export async function solveInTerminal(given: LoadedModel, options: RunOptions, store?: RunStore) {
  const { stderr } = process;
  const monitor = new RunMonitor();
  let printedAt = -Infinity;
  function onProgress(progress: Progress): void {
    monitor.note(progress);
    const line = printable(`${String(Math.floor(100 * progress.fraction)).padStart(3)} %  ${progress.stage}`);
    if (stderr.isTTY) stderr.write(`\r${line}\x1b[K`);
    else if (performance.now() - printedAt > LOG_INTERVAL) {
      printedAt = performance.now();
      stderr.write(`${line}\n`);
    }
  }
  const cancel = new AbortController();
  const abort = () => cancel.abort();
  for (const signal of SIGNALS) process.on(signal, abort);
  const started = new Date();
  const { input, outcome } = await runAll(given, { ...options, signal: cancel.signal, onProgress }, store);
  for (const signal of SIGNALS) process.off(signal, abort);
  if (stderr.isTTY) stderr.write('\r\x1b[K');
  if (outcome.status === 'refused') throw new ModelError([outcome.problem]);
  return { input, outcome, started, log: monitor.lines.join('\n') };
}
