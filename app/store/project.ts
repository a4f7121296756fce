import { encode } from '@msgpack/msgpack';
import type { Database } from 'better-sqlite3';
import { resolve } from 'node:path';
import { InputError } from '../../solvers/errors.ts';
import { ARRAY_TYPES, type Result } from '../../solvers/results.ts';
import { attachArrays, referencesIn } from '../arrays.ts';
import type { FileSet } from '../formats/file-set.ts';
import type { Ending } from '../jobs/messages.ts';
import { renameLinks } from '../links/places.ts';
import type { LoadedModel } from '../model/load.ts';
import { intactEntry, readRecord, recordText, type Journal } from '../studies/journal.ts';
import { VERSION } from '../version.ts';
import { deleteUnusedBlobs, insertBlob, packFiles, readBlob, type PackedBlob } from './blobs.ts';
import { chainOf, currentHash, linksOfText, type Chain, type StoredModel } from './chain.ts';
import { explainFailure, openDatabase } from './database.ts';
import { inputHash, type FileHashes } from './input-hash.ts';
import type { ItemKind, ItemState, ItemSummary, RunSummary, StoredArray, StoredRun } from './records.ts';
import { decodeResult, packResult } from './stored-result.ts';

export interface NewItem {
  kind: ItemKind;
  name: string;
  text: string;
  notes?: string;
  files?: FileSet;
}

/** A .weft file: materials, models, reports, the files they name, and runs. Every change is one committed transaction. */
export class Project {
  readonly path: string;
  private readonly database: Database;

  constructor(path: string, create: boolean) {
    this.path = resolve(path);
    this.database = openDatabase(this.path, create);
  }

  [Symbol.dispose](): void {
    this.database.close();
  }

  /** A project that cannot be written may still be read. This tries a write, so that no run is made in vain. */
  requireWritable(): void {
    this.guarded(() => {
      try {
        this.database.exec('BEGIN; PRAGMA user_version = 0');
      } finally {
        if (this.database.inTransaction) this.database.exec('ROLLBACK');
      }
    });
  }

  items(): ItemSummary[] {
    type Run = Omit<RunSummary, 'stale'> & { hash: string };
    const models = this.models();
    return this.rows<Omit<ItemSummary, 'runs' | 'sources'>>(
      'SELECT id, kind, name, notes FROM items WHERE NOT deleted',
    ).map((item) => {
      const model = models.find(({ id }) => id === item.id);
      const current = model && currentHash(model, models);
      const names = linksOfText(model?.text ?? '').map(({ name }) => name);
      const runs = this.rows<Run>(
        'SELECT id, started, seconds, status, input_hash AS hash FROM runs WHERE model = ? ORDER BY id',
        item.id,
      );
      return {
        ...item,
        sources: models.filter(({ name }) => names.includes(name)).map(({ id }) => id),
        runs: runs.map(({ hash, ...run }) => ({ ...run, stale: hash !== current })),
      };
    });
  }

  /** A model with those that it is linked to. */
  chain(id: number): Chain {
    return chainOf({ ...this.item(id), id, files: this.fileHashes(id) }, this.models());
  }

  /** The latest converged run of an input by one version of Weft, with or without regard to its model. */
  finishedRun(hash: string, model?: number, version = VERSION): number | undefined {
    const runs = this.rows<{ id: number; model: number }>(
      "SELECT id, model FROM runs WHERE input_hash = ? AND status = 'done' AND version = ? ORDER BY id",
      hash,
      version,
    );
    return runs.findLast((run) => run.model === (model ?? run.model))?.id;
  }

  journal(item: number): Journal {
    const keys = () => this.rows<{ key: string }>('SELECT key FROM cases WHERE item = ?', item);
    return {
      read: () =>
        this.rows<{ key: string; record: string }>(
          'SELECT key, record FROM cases WHERE item = ?',
          item,
        ).flatMap(({ key, record }) => intactEntry(() => [key, readRecord(record)])),
      add: (entries) =>
        this.change(() => {
          const insert = this.database.prepare('INSERT OR REPLACE INTO cases VALUES (?, ?, ?)');
          for (const [key, record] of entries) insert.run(item, key, recordText(record));
        }),
      prune: (used) =>
        this.change(() => {
          for (const { key } of keys())
            if (!used.has(key)) this.execute('DELETE FROM cases WHERE item = ? AND key = ?', item, key);
        }),
    };
  }

  item(id: number): ItemState & { kind: ItemKind } {
    const [item] = this.rows<ItemState & { kind: ItemKind }>(
      'SELECT kind, name, notes, text, deleted FROM items WHERE id = ?',
      id,
    );
    if (!item) throw new InputError('That entry is no longer in the project.');
    return item;
  }

  fileHashes(item: number): FileHashes {
    const rows = this.rows<{ name: string; hash: string }>(
      'SELECT name, hash FROM item_files WHERE item = ?',
      item,
    );
    return rows.map(({ name, hash }) => [name, hash]);
  }

  itemFiles(item: number): Promise<FileSet> {
    return this.readFiles(this.fileHashes(item));
  }

  /** The files as they were when the run was made. */
  runFiles(run: number): Promise<FileSet> {
    const sql = 'SELECT name, hash FROM run_blobs WHERE run = ? AND name IS NOT NULL';
    return this.readFiles(
      this.rows<{ name: string; hash: string }>(sql, run).map(({ name, hash }) => [name, hash]),
    );
  }

  /** With `reuse`, an item that has the same text and files is returned, and none is added. */
  async addItem(
    { kind, name, text, notes = '', files = new Map() }: NewItem,
    reuse = false,
  ): Promise<number> {
    const { blobs, hashes } = await packFiles(files);
    const twins = reuse
      ? this.rows<{ id: number }>('SELECT id FROM items WHERE text = ? AND NOT deleted', text)
      : [];
    const twin = twins.find(({ id }) => inputHash(text, this.fileHashes(id)) === inputHash(text, hashes));
    if (twin) return twin.id;
    return this.change(() => {
      const id = this.insertItem(kind, name, notes, text);
      this.insertFiles(id, blobs, hashes);
      return id;
    });
  }

  async addFiles(item: number, files: FileSet): Promise<void> {
    const { blobs, hashes } = await packFiles(files);
    this.change(() => this.insertFiles(item, blobs, hashes));
  }

  /** The links to a model follow its new name. */
  updateItem(id: number, changes: Partial<ItemState>): void {
    const before = this.item(id);
    const { name, notes, text, deleted } = { ...before, ...changes };
    const others =
      before.kind === 'model' && name !== before.name ? this.models().filter((model) => model.id !== id) : [];
    const sql = 'UPDATE items SET name = ?, notes = ?, text = ?, deleted = ? WHERE id = ?';
    const linking = others.filter((other) => linksOfText(other.text).length > 0);
    if (linking.length > 0 && others.some((other) => other.name === name))
      throw new InputError(`There is a model "${name}" already, and links go by name. Choose another.`);
    this.change(() => {
      this.execute(sql, name, notes, text, deleted, id);
      for (const other of others.some((twin) => twin.name === before.name) ? [] : linking)
        this.execute(
          'UPDATE items SET text = ? WHERE id = ?',
          renameLinks(other.text, new Map([[before.name, name]])),
          other.id,
        );
    });
  }

  duplicateItem(id: number): number {
    const { kind, name, notes, text } = this.item(id);
    return this.change(() => {
      const copy = this.insertItem(kind, name, notes, text);
      this.execute('INSERT INTO item_files SELECT ?, name, hash FROM item_files WHERE item = ?', copy, id);
      return copy;
    });
  }

  deleteRun(id: number): void {
    this.change(() => {
      const lastOfItsModel = 'SELECT model FROM runs GROUP BY model HAVING count(*) = 1 AND max(id) = ?';
      this.execute(`DELETE FROM cases WHERE item IN (${lastOfItsModel})`, id);
      this.execute('DELETE FROM runs WHERE id = ?', id);
      deleteUnusedBlobs(this.database);
    });
  }

  /** Removes deleted items for good, with their runs. */
  purge(): void {
    if (this.rows('SELECT id FROM items WHERE deleted').length === 0) return;
    this.change(() => {
      this.execute('DELETE FROM items WHERE deleted');
      deleteUnusedBlobs(this.database);
    });
  }

  async addRun(
    model: number,
    input: LoadedModel,
    started: Date,
    outcome: Ending,
    log = '',
    seconds = (Date.now() - started.getTime()) / 1000,
  ) {
    const done = outcome.status === 'done';
    const files = await packFiles(input.files);
    const result = outcome.result && (await packResult(outcome.result));
    const { text } = input.document;
    return this.change(() => {
      const id = this.execute(
        `INSERT INTO runs (model, input_hash, version, started, seconds, status, message, analysis, units, input, log, result)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        ...[model, inputHash(text, files.hashes), VERSION, started.toISOString(), seconds],
        ...(done
          ? [outcome.result.converged ? 'done' : 'unconverged', '']
          : [outcome.status, outcome.message]),
        ...[input.model.type, input.model.units, text, log],
        result ? encode(result.stored, { ignoreUndefined: true }) : null,
      );
      for (const blob of [...files.blobs, ...(result?.blobs ?? [])]) insertBlob(this.database, blob);
      const arrays = result?.blobs.map(({ hash }) => [null, hash]) ?? [];
      for (const entry of [...files.hashes, ...arrays])
        this.execute('INSERT INTO run_blobs VALUES (?, ?, ?)', id, ...entry);
      return id;
    });
  }

  run(id: number): StoredRun {
    const [row] = this.rows<Omit<StoredRun, 'result'> & { result: Uint8Array | null }>(
      `SELECT id, model, input_hash AS inputHash, version, started, seconds, status, message, analysis, units, input, log, result
       FROM runs WHERE id = ?`,
      id,
    );
    if (!row) throw new InputError('That run is no longer in the project.');
    return { ...row, result: row.result ? decodeResult(row.result, id) : undefined };
  }

  blob(hash: string): Promise<Uint8Array> {
    return readBlob(this.database, hash).catch((error: unknown) =>
      Promise.reject(explainFailure(this.path, error)),
    );
  }

  /** The result with its arrays. Each is read once, however many frames share it. */
  async loadResult(stored: Result<StoredArray>): Promise<Result> {
    const bytes = new Map<string, ArrayBuffer>();
    for (const { array } of referencesIn(stored))
      if (!bytes.has(array)) bytes.set(array, new Uint8Array(await this.blob(array)).buffer);
    return attachArrays(stored, ({ array, type }) => new ARRAY_TYPES[type](bytes.get(array)!));
  }

  private models(): StoredModel[] {
    return this.rows<Omit<StoredModel, 'files'>>(
      "SELECT id, name, text FROM items WHERE kind = 'model' AND NOT deleted",
    ).map((model) => ({ ...model, files: this.fileHashes(model.id) }));
  }

  private async readFiles(hashes: FileHashes): Promise<FileSet> {
    const files: FileSet = new Map();
    for (const [name, hash] of hashes) files.set(name, await this.blob(hash));
    return files;
  }

  private insertItem(kind: ItemKind, name: string, notes: string, text: string): number {
    const siblings = this.rows<{ name: string }>(
      'SELECT name FROM items WHERE kind = ? AND NOT deleted',
      kind,
    );
    const taken = new Set(siblings.map((item) => item.name));
    let unique = name;
    for (let copy = 2; taken.has(unique); copy++) unique = `${name} (${copy})`;
    return this.execute(
      'INSERT INTO items (kind, name, notes, text) VALUES (?, ?, ?, ?)',
      kind,
      unique,
      notes,
      text,
    );
  }

  private insertFiles(item: number, blobs: PackedBlob[], hashes: FileHashes): void {
    for (const blob of blobs) insertBlob(this.database, blob);
    for (const [name, hash] of hashes)
      this.execute('INSERT OR REPLACE INTO item_files VALUES (?, ?, ?)', item, name, hash);
  }

  private rows<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.guarded(() => this.database.prepare(sql).all(...values) as Row[]);
  }

  private execute(sql: string, ...values: unknown[]): number {
    return Number(this.database.prepare(sql).run(...values).lastInsertRowid);
  }

  private change<T>(action: () => T): T {
    return this.guarded(this.database.transaction(action));
  }

  private guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw explainFailure(this.path, error);
    }
  }
}
