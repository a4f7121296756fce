// The child process. The work runs on a thread, which leaves this one free to notice that the parent is gone.
import { Worker } from 'node:worker_threads';
import { entryPoint, type ChildMessage, type Job } from './messages.ts';

const quit = () => process.kill(process.pid, 'SIGKILL');
process.on('disconnect', quit);
// Ctrl+C reaches the whole process group, and it is for the parent to decide what it means.
process.on('SIGINT', () => {});

// One message at a time, so that only one array is ever held twice.
let sending = Promise.resolve();
function send(message: ChildMessage): void {
  sending = sending.then(
    () => new Promise((resolve) => process.send!(message, (error) => (error ? quit() : resolve()))),
  );
}

const worker = new Worker(entryPoint('job-thread'));
worker.on('message', send);
worker.on('error', (error: NodeJS.ErrnoException) => {
  const status = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'out-of-memory' : 'crashed';
  send({ type: 'outcome', outcome: { status, message: error.message } });
});
process.on('message', (job: Job) => worker.postMessage(job));
