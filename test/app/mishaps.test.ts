// The application is killed, or meets a full or read-only disk.
import Database from 'better-sqlite3';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readFileSync,
  rmSync,
  statSync,
  watch,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { Project } from '../../app/store/project.ts';
import { referencesIn } from '../../app/arrays.ts';
import { seededRandom } from '../../solvers/random.ts';
import { LONG, childrenOf, scratchFolder, writeModel } from '../support/index.ts';
import { serve } from '../support/served.ts';
import { ply } from '../support/studies.ts';

const MOMENTS = LONG ? 200 : 2;
const [SCAN, STUDY, NOTES] = [1, 2, 3];

const studyText = (seed) =>
  JSON.stringify(
    ply({
      type: 'sampling',
      cases: 60,
      seed,
      inputs: [
        { path: 'materials.carbon.E1', distribution: { type: 'normal', mean: '135 GPa', deviation: '5 %' } },
      ],
      outputs: ['thickness'],
    }),
  );

function livingIn(group) {
  const { stdout } = spawnSync('ps', ['-A', '-o', 'pgid=,stat='], { encoding: 'utf8' });
  return stdout.split('\n').filter((line) => Number.parseInt(line) === group && !line.includes('Z'));
}

/** Resolves once the project's file has been written to so many times, which is in the middle of a commit. */
function writes(path, count, signal) {
  return new Promise((resolve) => watch(path, { signal }, () => --count === 0 && resolve()));
}

/** A copy is checked, so that the application itself meets what the kill has left. */
async function checkCopy(path, copy, known) {
  for (const end of ['', '-journal']) if (existsSync(path + end)) copyFileSync(path + end, copy + end);
  {
    using project = new Project(copy, false);
    const items = project.items();
    // What was under way may or may not have arrived, but only whole.
    for (const [id, notes] of known.notes) expect(notes).toContain(project.item(id).notes);
    known.notes.forEach((_, id) => known.notes.set(id, [project.item(id).notes]));
    const runs = items.flatMap((item) => item.runs.map(({ id }) => id));
    expect(runs).toEqual(expect.arrayContaining([...known.runs]));
    expect(runs.filter((id) => known.deleted.has(id))).toEqual([]);
    for (const { result } of runs.map((id) => project.run(id)))
      for (const { array } of result ? referencesIn(result) : []) await project.blob(array);
  }
  const database = new Database(copy);
  expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
  expect(database.pragma('foreign_key_check')).toEqual([]);
  database.close();
}

test(
  `${MOMENTS} kills during edits, runs and saves lose nothing`,
  { timeout: 60_000 * MOMENTS },
  async () => {
    const folder = scratchFolder();
    const path = join(folder, 'a.weft');
    const known = { notes: new Map([[NOTES, ['']]]), runs: new Set(), deleted: new Set() };
    const counts = { edits: 0, inCommit: 0, withSolver: 0, solverFirst: 0 };

    async function editForEver({ call }, random, pause) {
      for (;;) {
        const notes = `${counts.edits} `.padEnd(99_000 * random() ** 3, String(random()));
        known.notes.get(NOTES).push(notes);
        await call('saveNotes', { id: NOTES, notes });
        known.notes.set(NOTES, [notes]);
        counts.edits++;
        if (known.runs.size > 3) {
          const [id] = known.runs;
          known.runs.delete(id);
          await call('deleteRun', { id });
          known.deleted.add(id);
        }
        await sleep(pause);
      }
    }

    for (let moment = 0; moment < MOMENTS; moment++) {
      const random = seededRandom(moment + 1);
      await using app = await serve([path]);
      const { call, events } = app;
      if (moment === 0) {
        await call('importFiles', { paths: [writeModel(folder, [16, 12, 10])] });
        await call('createItem', { kind: 'model', name: 'Study', text: '' });
        await call('createItem', { kind: 'material', name: 'Steel', text: 'E: 200 GPa\nnu: 0.3' });
      }
      events.on('runFinished', ({ run }) => known.runs.add(run));
      const during = ['study', 'edits', 'run', 'edits', 'save'][moment % 5];
      const over = new AbortController();
      if (during === 'study') await call('saveText', { id: STUDY, text: studyText(moment) });
      if (during !== 'edits')
        expect(await call('startRun', { model: during === 'study' ? STUDY : SCAN })).toEqual([]);
      // Without edits beside it, the next write is that of the run.
      const editing =
        during !== 'save' && editForEver(app, random, during === 'edits' ? 0 : 100).catch((error) => error);
      if (during === 'edits') await writes(path, Math.ceil(30 * random()), over.signal);
      else if (during === 'save') await writes(path, 1, over.signal);
      else {
        const begun = (job) => !job || job.progress.fraction > 0;
        if (random() < 0.7) while (!begun((await call('state')).jobs[0])) await sleep(50);
        await sleep(300 * random() ** 2);
        const solvers = childrenOf(app.pid);
        counts.withSolver += Number(solvers.length > 0);
        if (solvers.length > 0 && moment % 10 < 5) {
          const stored = once(events, 'runFinished');
          spawnSync('kill', ['-KILL', ...solvers.map(String)]);
          counts.solverFirst++;
          if ((await call('state')).jobs.length > 0 && random() < 0.5) await stored;
        }
      }
      if (during === 'save' && random() < 0.5) await sleep(20 * random());
      await app.stop('SIGKILL');
      over.abort();
      if (editing) expect((await editing).message).toMatch(/fetch failed|terminated/);
      await vi.waitFor(() => expect(livingIn(app.pid)).toEqual([]), { timeout: 20_000, interval: 200 });
      counts.inCommit += Number(statSync(`${path}-journal`, { throwIfNoEntry: false })?.size > 0);
      await checkCopy(path, join(folder, 'copy.weft'), known);
      if (LONG && moment % 20 === 19)
        console.log(`${moment + 1} kills`, { ...counts, runs: known.runs.size + known.deleted.size });
    }
  },
);

const KEPT = join(import.meta.dirname, '../fixtures/projects/0.1.0.weft');
const [MOUNT, SKIN] = ['mount -t tmpfs -o size=1m none "$0" && exec "$@"', 4];
const withSmallDisk = (folder) => ['unshare', '-rm', 'sh', '-c', MOUNT, folder];
/** Only Linux has these namespaces. */
const possible = spawnSync('unshare', [...withSmallDisk('/mnt').slice(1), 'true']).status === 0;

test.skipIf(!possible)(
  'a full disk is named, harms nothing, and work goes on once there is room',
  async () => {
    const folder = scratchFolder();
    await using app = await serve([], withSmallDisk(folder));
    const { call } = app;
    const inside = (name) => `/proc/${app.pid}/root${join(folder, name)}`;
    const fill = (spare) => {
      writeFileSync(inside('spare'), Buffer.alloc(spare));
      expect(() => writeFileSync(inside('filler'), Buffer.alloc(2e6), { flag: 'a' })).toThrow(/ENOSPC/);
      rmSync(inside('spare'));
    };
    const FULL = /the disk is full/;
    copyFileSync(KEPT, inside('a.weft'));
    await call('openProject', { path: join(folder, 'a.weft') });
    await call('deleteItem', { id: 1 });
    const before = readFileSync(inside('a.weft'));

    const failure = once(app.events, 'failure');
    fill(70_000);
    await expect(call('saveNotes', { id: SKIN, notes: 'x'.repeat(1e5) })).rejects.toThrow(FULL);
    await expect(call('createProject', { path: join(folder, 'new.weft') })).rejects.toThrow(FULL);
    await call('startRun', { model: SKIN });
    fill(0);
    expect((await failure)[0].message).toMatch(/The run was not saved.*the disk is full/);
    await expect(call('startRun', { model: SKIN })).rejects.toThrow(FULL);
    await expect(call('exportMaterials', { path: join(folder, 'a.csv') })).rejects.toThrow(FULL);
    await call('closeProject');
    expect(readFileSync(inside('a.weft')).equals(before)).toBe(true);

    rmSync(inside('filler'));
    await call('createProject', { path: join(folder, 'new.weft') });
    await call('openProject', { path: join(folder, 'a.weft') });
    await call('saveNotes', { id: SKIN, notes: 'saved' });
    expect((await call('state')).project.items.map(({ notes }) => notes)).toEqual(['', '', 'saved', '', '']);
  },
);

test.skipIf(!possible)('a read-only project can be read, and one in use is refused', async () => {
  const path = join(scratchFolder(), 'a.weft');
  copyFileSync(KEPT, path);
  // Outside its own namespace even root must heed permissions.
  await using app = await serve([], ['unshare', '--user']);
  const { call } = app;
  {
    using _ = new Project(path, false);
    await expect(call('openProject', { path })).rejects.toThrow(/open in another Weft/);
  }
  for (const [place, mode] of [
    [path, 0o444],
    [join(path, '..'), 0o555],
  ]) {
    chmodSync(place, mode);
    await call('openProject', { path });
    expect((await call('readRun', { id: 1 })).status).toBe('done');
    await expect(call('saveNotes', { id: SKIN, notes: 'x' })).rejects.toThrow(/read-only/);
    await expect(call('startRun', { model: SKIN })).rejects.toThrow(/read-only/);
    await call('closeProject');
    chmodSync(place, 0o755);
  }
  expect(readFileSync(path).equals(readFileSync(KEPT))).toBe(true);
});
