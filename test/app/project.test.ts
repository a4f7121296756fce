import Database from 'better-sqlite3';
import {
  copyFileSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runModel } from '../../app/jobs/run-model.ts';
import { loadModelFile, loadModelText } from '../../app/model/load.ts';
import { openDatabase } from '../../app/store/database.ts';
import { MIGRATIONS } from '../../app/store/migrations.ts';
import { Project } from '../../app/store/project.ts';
import { scratchFolder, writeModel } from '../support/index.ts';

const NAME = "'); DROP TABLE models; -- Čas µm";

async function projectWithRun() {
  const folder = scratchFolder();
  const path = join(folder, 'a.weft');
  const input = loadModelFile(writeModel(folder, [24, 20, 16]));
  const outcome = await runModel(input, { fields: true });
  using project = new Project(path, true);
  await project.addRun(
    await project.addItem({ kind: 'model', name: NAME, text: input.document.text, files: input.files }),
    input,
    new Date(),
    outcome,
  );
  return { folder, path, result: outcome.result };
}

test('a copy of the one file holds the model, its image and the run', async () => {
  const { folder, path, result } = await projectWithRun();
  expect(readdirSync(folder).filter((name) => name.startsWith('a.weft'))).toEqual(['a.weft']);
  const copy = join(scratchFolder(), 'mailed.weft');
  copyFileSync(path, copy);
  rmSync(folder, { recursive: true });
  using project = new Project(copy, false);
  expect(project.items()[0].name).toBe(NAME);
  const stored = project.run(1).result;
  const stressOf = ({ datasets }) => datasets[0].frames[0].fields[2].components[3];
  expect(
    Buffer.from(await project.blob(stressOf(stored).array)).equals(
      Buffer.from(stressOf(result).slice().buffer),
    ),
  ).toBe(true);
  const again = await runModel(loadModelText(project.item(1).text, await project.itemFiles(1)), {
    fields: false,
  });
  expect(again.result.quantities).toEqual(stored.quantities);
});

test('an edit makes a run stale, and the run itself cannot change', async () => {
  const { path } = await projectWithRun();
  {
    using project = new Project(path, false);
    project.updateItem(1, { text: 'changed' });
    expect(project.items()[0].runs[0].stale).toBe(true);
    expect(project.run(1).input).toMatch(/^weft: 1/);
  }
  const database = new Database(path);
  expect(() => database.exec("UPDATE runs SET status = 'failed'")).toThrow(/cannot be changed/);
  database.close();
});

test('deleting a run gives its space back', async () => {
  const { path } = await projectWithRun();
  const before = statSync(path).size;
  using project = new Project(path, false);
  project.deleteRun(1);
  expect(statSync(path).size).toBeLessThan(before - 200_000);
  expect((await project.itemFiles(1)).get('cell.raw')).toHaveLength(24 * 20 * 16);
});

test('migrations run in order, and a failing one changes nothing', async () => {
  const { path } = await projectWithRun();
  const before = readFileSync(path);
  const added = [...MIGRATIONS, "ALTER TABLE items ADD COLUMN extra TEXT DEFAULT 'new'"];
  expect(() => openDatabase(path, false, [...added, 'NONSENSE'])).toThrow();
  expect(readFileSync(path).equals(before)).toBe(true);
  const database = openDatabase(path, false, added);
  expect(database.prepare('SELECT name, extra FROM items').get()).toEqual({ name: NAME, extra: 'new' });
  database.close();
  expect(() => new Project(path, false)).toThrow(/newer Weft/);
});

test('a project in use, a cut one and a foreign file are refused and left alone', async () => {
  const { folder, path } = await projectWithRun();
  {
    using _ = new Project(path, false);
    expect(() => new Project(path, false)).toThrow(/open in another Weft/);
  }
  for (const size of [statSync(path).size - 100, 65_536, 40_000, 50, 1, 0]) {
    truncateSync(path, size);
    expect(() => new Project(path, size > 0)).toThrow(/cut short|not a Weft project/);
    expect(statSync(path).size).toBe(size);
  }
  writeFileSync(join(folder, 'notes.weft'), 'plain text');
  expect(() => new Project(join(folder, 'notes.weft'), true)).toThrow(/not a Weft project/);
  expect(readFileSync(join(folder, 'notes.weft'), 'utf8')).toBe('plain text');
});

test('a stored model cannot name a file outside its project', () => {
  const path = writeModel(scratchFolder());
  const text = readFileSync(path, 'utf8').replace('cell.raw', join(path, '../cell.raw'));
  expect(() => loadModelText(text, new Map())).toThrow(/not stored with this model/);
});
