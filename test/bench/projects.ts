// A project of 1000 runs, and files that are built to exhaust memory.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { runModel } from '../../app/jobs/run-model.ts';
import { loadModelFile } from '../../app/model/load.ts';
import { Project } from '../../app/store/project.ts';
import { BOMBS, writeFiles } from '../support/bombs.ts';
import { writeModel } from '../support/index.ts';
import { serve } from '../support/served.ts';
import { report } from './measure.ts';

const [MODELS, RUNS] = [20, 1000];
const CAP_KILOBYTES = 1_000_000;

/** The runs repeat one solve, with the fields changed so that no two share their data. */
async function writeRuns(path, input) {
  const outcome = await runModel(input, { fields: true });
  const arrays = outcome.result.datasets[0].frames[0].fields.flatMap(({ components }) => components);
  using project = new Project(path, true);
  for (let i = 0; i < MODELS; i++)
    await project.addItem({ kind: 'model', name: 'Scan', text: input.document.text, files: input.files });
  const bare = statSync(path).size;
  for (let run = 0; run < RUNS; run++) {
    for (const array of arrays) array[0] = run;
    await project.addRun(1 + (run % MODELS), input, new Date(), outcome);
  }
  return bare;
}

export async function benchmarkProjects(folder) {
  const path = join(folder, 'runs.weft');
  const bare = await writeRuns(path, loadModelFile(writeModel(folder, [16, 12, 10])));
  const megabytes = (bytes = statSync(path).size) => `${(bytes / 1e6).toFixed(1)} MB`;
  console.log(`A project of ${RUNS} runs, ${megabytes()}`);
  process.env.WEFT_HOME = folder;
  await using app = await serve();
  async function timed(label, action) {
    const start = performance.now();
    await action();
    report(label, `${((performance.now() - start) / 1000).toFixed(3)} s`);
  }
  await timed('opened and listed', async () => {
    await app.call('openProject', { path });
    const { items } = (await app.call('state')).project;
    if (items.flatMap(({ runs }) => runs).length !== RUNS) throw new Error('Runs are missing.');
  });
  await timed('an edit', () => app.call('saveNotes', { id: 1, notes: 'edited' }));
  await timed('one run deleted', () => app.call('deleteRun', { id: 1 }));
  await timed('the runs of one model deleted', async () => {
    for (let id = 1 + MODELS; id <= RUNS; id += MODELS) await app.call('deleteRun', { id });
  });
  report('size then', megabytes());
  await timed('all other models deleted, and closed', async () => {
    for (let id = 2; id <= MODELS; id++) await app.call('deleteItem', { id });
    await app.call('closeProject');
  });
  report('size then', `${megabytes()}, and ${megabytes(bare)} before the first run`);
}

export function benchmarkBombs(folder) {
  console.log(`Refusals in a process of at most ${CAP_KILOBYTES / 1000} MB, in CPU seconds`);
  const paths = BOMBS.map(([, files], i) => writeFiles(join(folder, String(i)), files()));
  const script = `
    import { openFile } from '${import.meta.resolve('../support/bombs.ts')}';
    for (const path of process.argv.slice(1)) {
      const start = process.cpuUsage();
      try {
        openFile(path);
      } catch ({ message }) {
        const { user, system } = process.cpuUsage(start);
        console.log(JSON.stringify([(user + system) / 1e6, message]));
      }
    }`;
  const command = [process.execPath, '--input-type=module', '-e', script, ...paths];
  const { stdout, stderr } = spawnSync(
    'sh',
    ['-c', `ulimit -d ${CAP_KILOBYTES} && exec "$@"`, 'sh', ...command],
    { encoding: 'utf8' },
  );
  const lines = stdout.split('\n');
  BOMBS.forEach(([label, , expected], i) => {
    const [seconds, message = ''] = JSON.parse(lines[i] || '[]');
    if (!expected.test(message))
      throw new Error(`Not refused as it should be: ${label}. ${message}${stderr}`);
    report(label, `${seconds.toFixed(2)} s`);
  });
}
