// These need a cluster: npm run test:slurm
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { ROOT } from '../../app/installation.ts';
import { JobFolder } from '../../app/slurm/job-folder.ts';
import { submissionState, taskState } from '../../app/slurm/status.ts';
import { WEFT, scratchFolder } from '../support/index.ts';
import { openWorkbench, ply, writeModels } from '../support/studies.ts';

const command = (program, ...words) => promisify(execFile)(program, words).catch((error) => error);
const weft = (...words) => command(process.execPath, WEFT, ...words);
const statusesOf = async (job) =>
  (await submissionState(new JobFolder(job))).tasks.map(({ status }) => status);
const soon = (read) => expect.poll(read, { interval: 300, timeout: 100_000 });
const taskId = (job, task) => `${new JobFolder(job).manifest.arrays[task]}_${task}`;

const SAMPLING = {
  type: 'sampling',
  cases: 20,
  inputs: [
    { path: 'materials.carbon.E1', distribution: { type: 'normal', mean: '135 GPa', deviation: '5 %' } },
    { path: 'laminate.layers.0.thickness', distribution: { type: 'uniform', minimum: 0.4, maximum: 0.6 } },
  ],
  outputs: ['strain.xx', 'D.xx.xx'],
};

/** Makes a task hang when it comes to read its finished cases, until the returned function is called. */
async function stall(job, task) {
  const path = join(job, `task-${task}.cases`);
  await command('mkfifo', path);
  return () => command('rm', path);
}

async function submit(...words) {
  const { stdout, stderr } = await weft('slurm', 'submit', ...words);
  expect(stderr).toBe('');
  return stdout.replace(/\n$/, '');
}

async function whileDown(action) {
  await command('scontrol', 'update', 'PartitionName=test', 'State=DOWN');
  const value = await action();
  await command('scontrol', 'update', 'PartitionName=test', 'State=UP');
  return value;
}

const started = (job, task) => soon(() => readLog(job, task)).toContain('has started');
function readLog(job, task) {
  const path = join(job, `${taskId(job, task)}.log`);
  return existsSync(path) ? readFileSync(path, 'utf8') : '';
}

test('killed, requeued and timed-out tasks are told apart, and resubmitted they give the local result', async () => {
  const scratch = scratchFolder();
  const shared = join(scratch, `it's 100%a "$(touch made)"; \`touch made\` -`);
  const model = writeModels(scratch, {
    'ply.yaml': { ...ply(SAMPLING), title: '"; touch made; #\n$(touch made)' },
  });
  const [job, ...releases] = await whileDown(async () => {
    const own = await submit(
      model,
      '--folder',
      shared,
      '--tasks=5',
      '--partition=test',
      '--time=5',
      '--memory=1G',
    );
    expect(await statusesOf(own)).toEqual(Array(5).fill('waiting'));
    expect((await weft('slurm', 'collect', own)).stderr).toMatch(/have not ended/);
    return [own, await stall(own, 1), await stall(own, 2), await stall(own, 3)];
  });
  for (const task of [1, 2, 3]) await started(job, task);
  await command('scontrol', 'update', `JobId=${taskId(job, 3)}`, 'EndTime=now+2');
  const { stdout: pids } = await command('scontrol', 'listpids');
  const { stdout: number } = await command('squeue', '--noheader', '--format=%A', `--jobs=${taskId(job, 1)}`);
  const rows = pids.split('\n').map((line) => line.trim().split(/\s+/));
  process.kill(Number(rows.find((row) => row[1] === number.trim() && row[3] === '0')[0]), 'SIGKILL');
  await command('scontrol', 'requeue', taskId(job, 2));
  await soon(() => statusesOf(job)).toEqual(['done', 'killed', 'requeued', 'timed out', 'done']);
  for (const release of releases) await release();
  await command('scontrol', 'update', `JobId=${taskId(job, 2)}`, 'StartTime=now');

  const { tasks } = JSON.parse((await weft('slurm', 'status', job, '--wait', '--json')).stdout);
  expect(tasks[2]).toMatchObject({ status: 'done', requeued: 1 });
  // Once Slurm has forgotten a job, its logs must say the same.
  expect([1, 3].map((task) => taskState('', readLog(job, task), undefined, false).status)).toEqual([
    'killed',
    'timed out',
  ]);
  const partial = await weft('slurm', 'collect', job, '--json');
  expect(partial.code).toBe(1);
  expect(
    JSON.parse(partial.stdout)
      .tables.cases.slice(0, 5)
      .map(({ status }) => status),
  ).toEqual(['done', 'killed', 'done', 'timed out', 'done']);

  expect((await weft('slurm', 'resubmit', job, '--time=10')).stdout).toBe('Submitted again: 1 and 3\n');
  const [collected, local] = [
    await weft('slurm', 'collect', job, '--wait', '--json'),
    await weft('run', model, '--json'),
  ];
  expect(JSON.parse(collected.stdout).tables.cases).toHaveLength(20);
  expect(collected.stdout).toBe(local.stdout);
  expect([job, shared, scratch, ROOT].filter((folder) => existsSync(join(folder, 'made')))).toEqual([]);
}, 240_000);

test('a chain is submitted from a project, and collected with its fields after Weft was closed', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'chain.weft');
  const first = await openWorkbench(path);
  const [{ id }] = await first.call('importFiles', {
    paths: [join(ROOT, 'examples/linked/quasi-isotropic-skin.yaml')],
  });
  expect(await first.call('submitToCluster', { model: id, settings: { folder } })).toEqual([]);
  await first.workbench.close();

  const { call, workbench } = await openWorkbench(path);
  const submissions = async () => (await call('readCluster')).submissions;
  await soon(submissions).toMatchObject([{ active: false, tasks: [{ status: 'done' }] }]);
  const [{ folder: job }] = await submissions();
  expect(await call('collectSubmission', { folder: job })).toMatchObject({ model: id });
  const { items } = workbench.state().project;
  expect(items.map(({ runs }) => runs)).toMatchObject(Array(2).fill([{ status: 'done', stale: false }]));
  const { result } = await call('readRun', { id: items[0].runs[0].id });
  expect(result.datasets[0].frames[0].fields.map(({ key }) => key)).toContain('stress');
  await call('removeSubmission', { folder: job });
  expect(existsSync(job)).toBe(false);
});

test('a cancelled job says so, and what Slurm refuses leaves nothing behind', async () => {
  const folder = scratchFolder();
  const model = writeModels(folder, { 'ply.yaml': ply(SAMPLING) });
  await whileDown(async () => {
    const job = await submit(model, '--folder', folder, '--tasks=2');
    await weft('slurm', 'cancel', job);
    expect(await statusesOf(job)).toEqual(['cancelled', 'cancelled']);
  });
  const empty = join(folder, 'empty');
  mkdirSync(empty);
  expect((await weft('slurm', 'submit', model, '--folder', empty, '--partition=none')).stderr).toMatch(
    /invalid partition/,
  );
  expect(readdirSync(empty)).toEqual([]);

  writeFileSync(join(folder, 'other'), '');
  const job = await submit(model, '--folder', folder, '--tasks=1', '--program', join(folder, 'other'));
  expect((await weft('slurm', 'status', job, '--wait')).stdout).toMatch(/1 failed .*Permission denied/);
});
