// Projects that this Weft has not just written: kept from a release, damaged, or made to do harm.
import { decode, encode } from '@msgpack/msgpack';
import Database from 'better-sqlite3';
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { referencesIn } from '../../app/arrays.ts';
import { composeReport } from '../../app/reports/compose.ts';
import { storedReport } from '../../app/reports/from-project.ts';
import { writeHtml } from '../../app/reports/write-html.ts';
import { Project } from '../../app/store/project.ts';
import { InputError } from '../../solvers/errors.ts';
import { png } from '../support/bombs.ts';
import { LONG, modelText, mutations, scratchFolder } from '../support/index.ts';
import { openWorkbench } from '../support/studies.ts';

// Each was saved by the release that it is named after, and is never written again.
const KEPT = join(import.meta.dirname, '../fixtures/projects');
const FIRST = join(KEPT, '0.1.0.weft');
const [SCAN, SKIN, STUDY, REPORT] = [2, 4, 5, 6];

function copyOf(original, change = undefined) {
  const path = join(scratchFolder(), 'copy.weft');
  copyFileSync(original, path);
  if (!change) return path;
  const database = new Database(path);
  if (typeof change === 'string') database.exec(change);
  else change(database);
  database.close();
  return path;
}

const withResult = (change) => (database) => {
  const run = database.prepare('SELECT * FROM runs WHERE id = 1').get();
  const values = Object.values({ ...run, result: change(decode(run.result)) });
  database.prepare(`REPLACE INTO runs VALUES (${values.map(() => '?')})`).run(values);
};

async function readAll(path) {
  using project = new Project(path, false);
  for (const { id, runs } of project.items()) {
    await project.itemFiles(id);
    project.journal(id).read();
    for (const run of runs) {
      const { result } = project.run(run.id);
      await project.runFiles(run.id);
      if (result) await project.loadResult(result);
    }
  }
}

test.each(readdirSync(KEPT))(
  'the project %s gives every item, run and array, and its report',
  async (name) => {
    const path = copyOf(join(KEPT, name));
    const { workbench, call } = await openWorkbench(path);
    const { items } = workbench.state().project;
    expect(items.map(({ kind, name, sources, runs }) => [kind, name, sources, runs.length])).toEqual([
      ['material', 'Epoxy', [], 0],
      ['model', 'Scan', [], 1],
      ['model', 'Carbon fibre cell', [], 1],
      ['model', 'Quasi-isotropic skin', [3], 1],
      ['model', 'Ply study', [], 1],
      ['report', 'Design note', [], 0],
    ]);
    for (const { id } of items) expect((await call('readItem', { id })).problems).toEqual([]);
    const results = [];
    for (const { id, status, stale } of items.flatMap(({ runs }) => runs)) {
      expect([status, stale]).toEqual(['done', false]);
      results.push((await call('readRun', { id })).result);
    }
    const arrays = results.flatMap(referencesIn);
    expect(arrays).toHaveLength(48);
    for (const { array } of arrays) expect(await call('readArray', { array })).toBeInstanceOf(Uint8Array);
    expect(results[3].tables[0].rows.map((row) => row.slice(0, 2))).toEqual([
      ['low', 120_000],
      ['mean', 135_000],
      ['high', 150_000],
    ]);
    await workbench.close();

    using project = new Project(path, false);
    expect(
      project
        .journal(STUDY)
        .read()
        .map(([, { status }]) => status),
    ).toEqual(['done', 'done', 'done']);
    const source = await storedReport(project, REPORT);
    // Drawing the fields takes seconds.
    if (!LONG) source.settings.sections = ['summary'];
    const report = String(writeHtml(await composeReport(source)));
    for (const { name } of items.slice(1)) expect(report).toContain(name);
    expect(report).toContain('The skin and its ply.');
  },
);

test('damaged copies of a project are read or refused', { timeout: LONG ? 1e6 : undefined }, async () => {
  const original = readFileSync(FIRST);
  // Most of a page is empty, so the damage goes to the bytes that are in use.
  const used = [...original.keys()].filter((at) => original[at] || original[at + 1]);
  const path = copyOf(FIRST);
  for (const damaged of mutations(
    Uint8Array.from(used, (at) => original[at]),
    6,
    2000,
  )) {
    const bytes = Buffer.from(original.subarray(0, used[damaged.length]));
    damaged.forEach((byte, i) => (bytes[used[i]] = byte));
    writeFileSync(path, bytes);
    await readAll(path).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    expect(readFileSync(path).equals(bytes)).toBe(true);
  }
});

const FOR_EVER = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n';
const CHANGED = /another program has changed its tables/;

test.each([
  ['a view in place of a table', `DROP TABLE cases; CREATE VIEW cases (item) AS ${FOR_EVER}`, CHANGED],
  ['a trigger', 'CREATE TRIGGER t AFTER UPDATE ON items BEGIN DELETE FROM runs; END', CHANGED],
  ['a virtual table', 'CREATE VIRTUAL TABLE v USING fts5(a)', CHANGED],
  ['a computed column', 'ALTER TABLE items ADD COLUMN c BLOB AS (zeroblob(id))', CHANGED],
  ['the number of an earlier format', 'PRAGMA user_version = 1', CHANGED],
  [
    'a file that claims 16 GB',
    `UPDATE blobs SET bytes = 4000 << 22; WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 3999) INSERT INTO blob_chunks SELECT hash, i, x'00' FROM n, item_files WHERE item = ${SCAN}`,
    /damaged/,
  ],
  ['a result that claims 2³² entries', withResult(() => Buffer.from('ddffffffff', 'hex')), /damaged/],
  ['a result that is nested without end', withResult(() => Buffer.alloc(1e5, 0x91)), /damaged/],
])('a project with %s is refused', async (_, change, message) => {
  await expect(readAll(copyOf(FIRST, change))).rejects.toThrow(message);
});

test("names in a project reach no file outside it, and none outside an export's folder", async () => {
  const folder = scratchFolder();
  const secret = join(folder, 'secret.yaml');
  writeFileSync(secret, modelText());
  const escaping = (result) => encode({ ...result, tables: [{ ...result.tables[0], key: '../../escaped' }] });
  const path = copyOf(FIRST, (database) => {
    withResult(escaping)(database);
    const rename = database.prepare('UPDATE items SET text = replace(text, ?, ?) WHERE id = ?');
    rename.run('cell.raw', secret, SCAN);
    rename.run('Carbon fibre cell', secret, SKIN);
    rename.run('cases.csv', secret, STUDY);
    database.prepare("UPDATE items SET text = 'runs: [4]\nlogo: ' || ? WHERE id = ?").run(secret, REPORT);
    database.exec("UPDATE item_files SET name = iif(item = 2, '../escaped', '.profile')");
  });
  const { workbench, call } = await openWorkbench(path);
  for (const model of [SCAN, SKIN, STUDY])
    expect((await call('startRun', { model }))[0].message).toMatch(/not stored with|has no model/);
  for (const id of [SCAN, STUDY])
    await expect(call('exportModel', { id, path: join(folder, 'out/a.yaml') })).rejects.toThrow(
      /cannot be exported/,
    );
  await call('exportRun', { id: 1, path: join(folder, 'out') });
  expect(readdirSync(folder)).toEqual(['out', 'secret.yaml']);
  await workbench.close();
  using project = new Project(path, false);
  await expect(composeReport(await storedReport(project, REPORT))).rejects.toThrow(/not stored with/);
});

test.each([
  ['PNG', png(40_000, 40_000, deflateSync(''))],
  ['JPEG', Buffer.from('ffd8ffe000040000ffc0000b08fde8fde801011100', 'hex')],
])('a vast %s does not reach the typesetter', async (_, bytes) => {
  using project = new Project(copyOf(FIRST), false);
  const files = new Map([['logo', bytes]]);
  const id = await project.addItem({ kind: 'report', name: 'r', text: 'runs: [4]\nlogo: logo', files });
  await expect(composeReport(await storedReport(project, id))).rejects.toThrow(/limit of 50 million pixels/);
});
