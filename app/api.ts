// The one contract between the window and the application, whichever host carries it.
import * as z from 'zod';
import type { Progress } from '../solvers/analysis.ts';
import type { UnitSystem } from '../solvers/model/units.ts';
import { FACES } from '../solvers/links/point-state.ts';
import { CELL_TYPES } from '../solvers/mesh/cell-types.ts';
import type { MeshFacts } from '../solvers/preview/facts.ts';
import type { Recipe } from '../solvers/preview/drawn.ts';
import type { Curve, Result } from '../solvers/results.ts';
import type { Problem } from '../solvers/model/problem.ts';
import type { Command } from './commands.ts';
import type { LibraryMaterial } from './materials/library.ts';
import { THEMES, type Preferences } from './preferences.ts';
import { clusterSettings, type ClusterSettings } from './slurm/settings.ts';
import type { SubmissionState } from './slurm/status.ts';
import { ITEM_KINDS, type ItemSummary, type StoredArray, type StoredRun } from './store/records.ts';

export type { ClusterSettings, LibraryMaterial, Problem, SubmissionState };
export type { ReportSettings } from './reports/settings.ts';
export type * from './store/records.ts';

const MOST_FILES = 10_000;

const id = z.int().positive();
const path = z.string().min(1).max(4096);
const name = z.string().trim().min(1).max(200);
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);
const count = z.int().min(0);
const triple = z.tuple([z.number(), z.number(), z.number()]);
/** Keystrokes that follow each other closely are undone as one. */
const typing = z.boolean().optional();
const nothing = z.strictObject({});

/** Every request is checked against its schema before it is served. */
export const requests = {
  state: nothing,
  listFolder: z.strictObject({ path: path.optional() }),
  exists: z.strictObject({ path }),
  createProject: z.strictObject({ path }),
  openProject: z.strictObject({ path }),
  closeProject: nothing,
  setTheme: z.strictObject({ theme: z.enum(THEMES) }),
  importFiles: z.strictObject({ paths: z.array(path).min(1).max(MOST_FILES) }),
  importUploads: z.strictObject({ files: z.array(z.strictObject({ name, bytes })).min(1).max(MOST_FILES) }),
  listExamples: nothing,
  listLibrary: nothing,
  createItem: z.strictObject({
    kind: z.enum(ITEM_KINDS),
    name,
    text: z.string(),
    notes: z.string().optional(),
  }),
  readItem: z.strictObject({ id }),
  saveText: z.strictObject({ id, text: z.string(), typing }),
  saveNotes: z.strictObject({ id, notes: z.string().max(100_000), typing }),
  renameItem: z.strictObject({ id, name }),
  duplicateItem: z.strictObject({ id }),
  deleteItem: z.strictObject({ id }),
  attachPicture: z.strictObject({ id, source: z.union([path, bytes]) }),
  undo: nothing,
  redo: nothing,
  previewItem: z.strictObject({ id }),
  estimateMemory: z.strictObject({
    id,
    geometry: z.discriminatedUnion('type', [
      z.object({ type: z.literal('grid'), size: triple, spacing: triple }),
      z.object({
        type: z.literal('mesh'),
        cells: count,
        nodes: count,
        dimension: count,
        cellName: z.enum(CELL_TYPES.map((type) => type.name)),
      }),
    ]),
  }),
  previewReport: z.strictObject({ id }),
  exportReport: z.strictObject({ id, path }),
  exportModel: z.strictObject({ id, path }),
  exportRun: z.strictObject({ id, path }),
  exportMaterials: z.strictObject({ path }),
  startRun: z.strictObject({ model: id }),
  recoverCell: z.strictObject({
    run: id,
    place: z.strictObject({
      at: z.array(z.number()).min(2).max(3).optional(),
      ply: id.optional(),
      face: z.enum(FACES).optional(),
    }),
    shown: z.strictObject({ dataset: count, frame: count }).optional(),
  }),
  suggestNames: z.strictObject({ id }),
  cancelJob: z.strictObject({ id }),
  readCluster: nothing,
  submitToCluster: z.strictObject({ model: id, settings: clusterSettings }),
  cancelSubmission: z.strictObject({ folder: path }),
  resubmit: z.strictObject({ folder: path, settings: clusterSettings }),
  collectSubmission: z.strictObject({ folder: path }),
  removeSubmission: z.strictObject({ folder: path }),
  readRun: z.strictObject({ id }),
  deleteRun: z.strictObject({ id }),
  readArray: z.strictObject({ array: z.string().max(100) }),
};

export interface JobState {
  id: number;
  model: number;
  progress: Pick<Progress, 'stage' | 'fraction'>;
  /** Its last lines. */
  log: string[];
  curve?: Curve;
}

export interface AppState {
  version: string;
  theme: Preferences['theme'];
  recent: { path: string; name: string }[];
  /** `undo` and `redo` name the edit that they would act on. */
  project?: { path: string; name: string; items: ItemSummary[]; undo?: string; redo?: string };
  /** The first one is running. */
  jobs: JobState[];
}

export interface Folder {
  path: string;
  parent?: string;
  separator: string;
  entries: { name: string; path: string; folder: boolean }[];
}

export interface Preview {
  units?: UnitSystem;
  result?: Result<StoredArray>;
  /** In place of a result: the window meshes this itself. */
  recipe?: Recipe;
  problems: Problem[];
}

export interface Imported {
  id: number;
  /** For a bare mesh, whose unit the user has yet to give. */
  mesh?: MeshFacts;
  /** What had to be assumed or left out. */
  warnings?: string[];
}

export interface Example {
  title: string;
  analysis: string;
  family: string;
  path: string;
  picture?: Uint8Array;
}

export interface Responses {
  state: AppState;
  listFolder: Folder;
  exists: boolean;
  createProject: void;
  openProject: void;
  closeProject: void;
  setTheme: void;
  importFiles: Imported[];
  importUploads: Imported[];
  listExamples: Example[];
  listLibrary: LibraryMaterial[];
  createItem: number;
  readItem: { text: string; problems: Problem[] };
  saveText: Problem[];
  saveNotes: void;
  renameItem: void;
  /** The copy's id. It has no runs. */
  duplicateItem: number;
  deleteItem: void;
  /** The name under which the item now holds the picture. */
  attachPicture: string;
  /** The item that changed, if any did. */
  undo: number | undefined;
  redo: number | undefined;
  previewItem: Preview;
  /** In bytes. Nothing while the model has faults. */
  estimateMemory: { needed: number; free: number } | undefined;
  /** The pages as one SVG. Nothing if a newer request has taken over. */
  previewReport: Uint8Array | undefined;
  /** Exports answer with their warnings. */
  exportReport: string[];
  exportModel: string[];
  exportRun: string[];
  exportMaterials: string[];
  /** Empty if the run was queued. */
  startRun: Problem[];
  /** The model that was made of the cell, whose run is queued. */
  recoverCell: number;
  /** For the fields of a study. */
  suggestNames: Record<'inputs' | 'outputs' | 'curves', string[]>;
  cancelJob: void;
  /** The settings last used, and this project's submissions. */
  readCluster: { settings?: ClusterSettings; submissions: SubmissionState[]; fault?: string };
  /** Empty if Slurm has taken it. */
  submitToCluster: Problem[];
  cancelSubmission: void;
  resubmit: void;
  collectSubmission: { model: number; run: number };
  removeSubmission: void;
  readRun: StoredRun;
  deleteRun: void;
  readArray: Uint8Array;
}

export type Method = keyof typeof requests;
export type Request<M extends Method> = z.output<(typeof requests)[M]>;
export type Handlers = { [M in Method]: (request: Request<M>) => Responses[M] | Promise<Responses[M]> };

/** Errors travel as data, because hosts keep little of a thrown one. */
export type Reply<Value = unknown> = { value: Value } | { error: string };

export type AppEvent =
  | { type: 'state'; state: AppState }
  | { type: 'jobs'; jobs: JobState[] }
  | { type: 'runFinished'; model: number; run: number }
  | { type: 'runRefused'; model: number; problems: Problem[] }
  | { type: 'command'; command: Command }
  | { type: 'failure'; message: string };

export const pathRequest = z.strictObject({
  title: z.string().max(200),
  purpose: z.enum(['open', 'save', 'folder']),
  extensions: z.array(z.string().max(10)).max(30),
});

export type PathRequest = z.output<typeof pathRequest>;

/** What a host gives the window. */
export interface Bridge {
  call(method: Method, request: unknown): Promise<Reply>;
  listen(listener: (event: AppEvent) => void): void;
  /** A native file dialog, where there is one. */
  choosePath?(request: PathRequest): Promise<string | undefined>;
  /** Where a dropped file lies, if the host can tell. */
  pathOf?(file: File): string;
}
