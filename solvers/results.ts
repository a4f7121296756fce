// The vocabulary of results. Viewers, exports and the project store read this and nothing of an analysis.
// Values are in the model's unit system. Types take the array type as a parameter, because a stored result
// holds references where a fresh one holds typed arrays.
import type { Material } from './materials/material.ts';
import type { GeometryFacts } from './preview/facts.ts';
import type { Dimension } from './model/units.ts';
import type { VoxelGrid } from './voxel/grid.ts';

export type NumberArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array;

export const ARRAY_TYPES = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type ArrayType = keyof typeof ARRAY_TYPES;

interface Item {
  /** The name in JSON output and file names. */
  key: string;
  label: string;
  /** The heading it is shown under. */
  section: string;
  note?: string;
  /** Supporting figures, which summaries may fold away. */
  detail?: boolean;
}

export interface Quantity extends Item {
  dimension: Dimension;
  value: number | number[] | number[][];
  /** Names of a vector's entries, or of a matrix's rows and columns. */
  labels?: readonly string[];
  /** For programs only: people see the same figures in a table. */
  hidden?: boolean;
  /** Belongs in a summary. If none is marked, all but the details do. */
  headline?: boolean;
}

export interface Column {
  key: string;
  label: string;
  dimension?: Dimension;
}

export interface Table extends Item {
  columns: Column[];
  rows: (string | number)[][];
}

export interface Axis {
  label: string;
  dimension: Dimension;
  logarithmic?: boolean;
}

export interface CurvePoint {
  x: number;
  y: number;
}

export interface Curve extends Item {
  x: Axis;
  y: Axis;
  series: { label: string; x: number[]; y: number[]; style?: 'dashed' | 'points' }[];
  /** Events, such as first yield. */
  marks?: { label: string; x: number; y: number }[];
  /** A unit is as long on one axis as on the other, as in a polar plot. */
  equalAxes?: boolean;
  /** Shows how the solver converged, and not what it found. */
  convergence?: boolean;
}

/** A law that the result must obey: `value` measures the breach, and `limit` is what is allowed. */
export interface CrossCheck {
  label: string;
  section: string;
  value: number;
  limit: number;
  passed: boolean;
}

export interface Field<Values = NumberArray> {
  key: string;
  label: string;
  dimension: Dimension;
  /** Stress and strain have six components in Voigt order; a strain's shears are engineering shears. */
  kind: 'scalar' | 'vector' | 'stress' | 'strain' | 'category';
  /** A 'regionPoint' field has a value for each side of a border between regions: see MeshDomain. */
  location: 'cell' | 'point' | 'regionPoint';
  /** One array per component. NaN marks places without a value. */
  components: Values[];
  /** For a category: the name of each value. */
  categories?: string[];
  /** If the categories' colours have a meaning: each as rgb(r, g, b), and the few that the legend explains. */
  colours?: { each: string[]; key: { label: string; colour: string }[] };
}

export interface MeshDomain<Values = NumberArray> {
  type: 'mesh';
  /** As in a Mesh. */
  coordinates: Values;
  nodeIds: Values;
  cellTypes: Values;
  cellIds: Values;
  cellStart: Values;
  cellNodes: Values;
  /** Like cellNodes, but each region has its own points: the nodes, then copies of `copiedNodes`. */
  regionNodes: Values;
  copiedNodes: Values;
  /** The boundary faces of the solid cells. Finding them takes seconds in a large mesh, so a stored run has them. */
  skin?: Values;
  /** Per cell. A line with a radius above 0 is a tube. Under a field with values on tubes, the rest is translucent. */
  radii?: Values;
}

export type Domain<Values = NumberArray> = ({ type: 'grid' } & VoxelGrid) | MeshDomain<Values>;

/** Some of the places where a support or a load acts. A direction is a unit vector, or zero. */
export interface Glyphs {
  label: string;
  kind: 'support' | 'load';
  places: { position: number[]; direction: number[] }[];
}

/** Fields on one domain, over steps or modes. */
export interface Dataset<Values = NumberArray> {
  label: string;
  /** Modes have no size and no order in time. */
  modes?: boolean;
  domain: Domain<Values>;
  /** Its cells only draw it, and are no mesh of the analysis. */
  drawn?: boolean;
  /** What it calls x, y and z, if not that. */
  axes?: readonly string[];
  /** A solid that stands in the plane of x and y, and so is first seen with y up. */
  upright?: boolean;
  /** A plot over directions, whose coordinates are no places. */
  polar?: boolean;
  glyphs?: Glyphs[];
  /** Of the input's parts, written beside them. */
  names?: { text: string; position: number[] }[];
  /** The named groups of boundary faces, for picking. */
  surfaces?: { name: string; faces: Values }[];
  /** The key of the curve that the frames' points lie on. It is shown with the picture, and marks the frame on show. */
  curve?: string;
  frames: { label: string; time?: number; point?: CurvePoint; fields: Field<Values>[] }[];
}

export interface Result<Values = NumberArray> {
  converged: boolean;
  warnings: string[];
  quantities: Quantity[];
  tables: Table[];
  curves: Curve[];
  checks: CrossCheck[];
  datasets: Dataset<Values>[];
  /** The effective material, if the analysis finds one. */
  material?: Material;
  /** Only in the picture of an input. */
  geometry?: GeometryFacts;
}

export function emptyResult(): Result {
  return { converged: true, warnings: [], quantities: [], tables: [], curves: [], checks: [], datasets: [] };
}

export function categoryField(label: 'Region' | 'Phase', values: NumberArray, categories: string[]): Field {
  const key = label.toLowerCase();
  return {
    key,
    label,
    dimension: 'none',
    kind: 'category',
    location: 'cell',
    components: [values],
    categories,
  };
}

/** Nothing is added unless every phase has a density. */
export function addDensity(
  result: Result,
  section: string,
  phases: { fraction: number; material: Material }[],
): void {
  const value = phases.reduce((sum, { fraction, material }) => sum + fraction * (material.density ?? NaN), 0);
  if (!(value > 0)) return;
  result.quantities.push({
    key: 'density',
    label: 'Density',
    section,
    dimension: 'density',
    value,
    headline: true,
  });
  result.material = { ...result.material, density: value };
}

export function addCheck(result: Result, section: string, label: string, value: number, limit: number): void {
  const passed = value <= limit;
  result.checks.push({ section, label, value, limit, passed });
  if (!passed) result.warnings.push(`A cross-check failed: ${label}. Do not rely on this result.`);
}
