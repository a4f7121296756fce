// An analysis is a schema and a function.
import type * as z from 'zod';
import type { ImageGeometry } from './model/image-geometry.ts';
import type { Place, PointState } from './links/point-state.ts';
import type { Mesh } from './mesh/mesh.ts';
import type { MeshGeometry } from './model/mesh-geometry.ts';
import type { Reading } from './model/schema.ts';
import type { UnitSystem } from './model/units.ts';
import type { GeometrySize } from './preview/facts.ts';
import type { Curve, Dataset, NumberArray, Result } from './results.ts';
import type { VerificationCase } from './verification.ts';
import type { Triple, VoxelGrid } from './voxel/grid.ts';

export interface Progress {
  stage: string;
  /** From 0 to 1. */
  fraction: number;
  /** More for the log. */
  note?: string;
  /** The latest point of a curve that is drawn while the run goes on. */
  point?: { curve: Pick<Curve, 'label' | 'x' | 'y'>; series: string; x: number; y: number };
}

export interface GreyImage extends VoxelGrid {
  values: NumberArray;
  /** The size before cropping. */
  whole: Triple;
  warnings: string[];
}

export interface CsvTable {
  /** Each heading without its unit, and the unit that stood in brackets after it. */
  columns: { name: string; unit: string }[];
  /** Rows that are not blank, with their number as a spreadsheet shows it. */
  rows: { number: number; cells: string[] }[];
  warnings: string[];
}

/** What a solver gets from outside. */
export interface SolveContext {
  units: UnitSystem;
  threads: number;
  /** Bytes of memory that are free. */
  memory: number;
  /** False when nobody will look at fields, so they need not be computed. */
  fields: boolean;
  progress(progress: Progress): void;
  /** What has been reached so far, to be kept if the run ends early. Its arrays must not change afterwards. */
  checkpoint(result: Result): void;
  /** `accept` sees the size before any voxel is decoded, and may refuse it by throwing. */
  readImage(geometry: ImageGeometry, accept: (size: Triple) => void): GreyImage;
  readMesh(geometry: MeshGeometry): Mesh;
  /** A CSV file of the model, from the first row that has the `required` headings. */
  readTable(file: string, required: string[]): CsvTable;
}

export interface Method {
  summary: string;
  assumptions: string[];
  citations: string[];
}

export const FAMILIES = [
  'Microstructure',
  'Nonlinear materials',
  'Solids',
  'Reinforcement and fracture',
  'Plates and shells',
  'Members',
] as const;

export interface Analysis<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** The value of `analysis.type`. */
  type: string;
  title: string;
  /** Where the window lists it. */
  family: (typeof FAMILIES)[number];
  /** The top-level keys of the model, `analysis` among them. */
  shape(reading: Reading): Shape;
  /** Checks across keys that need no file. Throws an InputError. */
  validate(model: ModelOf<Shape>): void;
  /** Set if the input is no scan or mesh with regions. The solver's `draw` then makes its picture. */
  ownPicture?: boolean;
  /** What tells a place in it, if its solver has `stateAt`. */
  placeBy?: ('at' | 'ply')[];
  /** For reports. */
  method(model: ModelOf<Shape>): Method;
  loadSolver(): Promise<Solver<ModelOf<Shape>>>;
  loadCases(): Promise<{ cases: VerificationCase[] }>;
}

export interface Solver<Model> {
  solve(model: Model, context: SolveContext): Result;
  /** The input as one dataset, with any figures that follow from the geometry alone. */
  draw?(model: Model, context: SolveContext): Result;
  /** What a material goes through at a place, in the last frame of a dataset that `solve` gave. */
  stateAt?(model: Model, dataset: Dataset, place: Place): PointState;
  /** The bytes that a run will need, roughly. */
  estimateMemory?(model: Model, geometry: GeometrySize): number | undefined;
}

export type ModelOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;
