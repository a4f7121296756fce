/** Entry n takes a project from format n to n + 1. Released entries never change; add a new one. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE blobs (
    hash TEXT PRIMARY KEY,
    bytes INTEGER NOT NULL,
    width INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE blob_chunks (
    hash TEXT NOT NULL REFERENCES blobs ON DELETE CASCADE,
    position INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (hash, position)
  ) STRICT;

  CREATE TABLE models (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    text TEXT NOT NULL
  ) STRICT;

  CREATE TABLE model_files (
    model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
    name TEXT NOT NULL,
    hash TEXT NOT NULL REFERENCES blobs,
    PRIMARY KEY (model, name)
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
    input_hash TEXT NOT NULL,
    version TEXT NOT NULL,
    started TEXT NOT NULL,
    seconds REAL NOT NULL,
    status TEXT NOT NULL,
    message TEXT NOT NULL,
    analysis TEXT NOT NULL,
    units TEXT NOT NULL,
    input TEXT NOT NULL,
    result BLOB
  ) STRICT;

  -- An input file has its name; an array of the result has none.
  CREATE TABLE run_blobs (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    name TEXT,
    hash TEXT NOT NULL REFERENCES blobs
  ) STRICT;

  CREATE INDEX runs_by_model ON runs (model);
  CREATE INDEX run_blobs_by_run ON run_blobs (run);
  CREATE INDEX run_blobs_by_hash ON run_blobs (hash);
  CREATE INDEX model_files_by_hash ON model_files (hash);

  CREATE TRIGGER runs_are_immutable BEFORE UPDATE ON runs
  BEGIN SELECT RAISE(ABORT, 'A run cannot be changed.'); END;
  `,
  `ALTER TABLE models ADD COLUMN notes TEXT NOT NULL DEFAULT '';`,
  `
  ALTER TABLE models RENAME TO items;
  ALTER TABLE items ADD COLUMN kind TEXT NOT NULL DEFAULT 'model';
  ALTER TABLE items ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE model_files RENAME TO item_files;
  ALTER TABLE item_files RENAME COLUMN model TO item;
  ALTER TABLE runs ADD COLUMN log TEXT NOT NULL DEFAULT '';
  `,
  `
  -- The finished cases of a model's study, from which it resumes.
  CREATE TABLE cases (
    item INTEGER NOT NULL REFERENCES items ON DELETE CASCADE,
    key TEXT NOT NULL,
    record TEXT NOT NULL,
    PRIMARY KEY (item, key)
  ) STRICT;

  -- A row's later columns lie behind its result, so lists of runs are read from here.
  CREATE INDEX runs_by_input ON runs (model, input_hash, status, version, started, seconds);
  `,
];
