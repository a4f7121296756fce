// Models and readings that the verification cases share. All are in millimetres.
import { apply, identity, multiply, type Matrix } from '../../linalg/small.ts';
import { materialAxes } from '../../materials/orientation.ts';
import { Table } from '../../materials/table.ts';
import { AXES } from '../../materials/voigt.ts';
import { cellType } from '../../mesh/cell-types.ts';
import type { Result } from '../../results.ts';
import { blockModel, type Comparison, type RunModel } from '../../verification.ts';

export const INDEPENDENT = 'independent calculation';
export const CLOSED = 'closed form';
/** Thiagarajan and Misra's alumina, and the flow of Thiagarajan, Huang and Hsia's aluminium. */
export const ALUMINA = { stiffness: 2220e3, peakStrain: 0.0025 };
export const FLOW = { a: 25, b: 466, c: 0.003, d: 0.293, viscosity: 5000 };
/** The papers' axis of anisotropy is y. */
export const ALONG_Y = { all: { material: 'one', orientation: { axis1: [0, 1, 0] } } };

export const SQUARE = { size: [1, 1], divisions: [1, 1], cell: 'quad4', plane: 'stress' };
export const CUBE = { size: [1, 1, 1], divisions: [1, 1, 1], cell: 'hex8' };

export function symmetry(dimensions: number): object[] {
  return AXES.slice(0, dimensions).map((axis) => ({ on: `${axis}min`, [axis]: 0 }));
}

/** One element, loaded slowly in about 5000 increments. Its damping is too slight to show in the forces. */
export function oneElement(
  run: RunModel,
  material: object,
  cell: typeof CUBE,
  conditions: object,
  settings = {},
) {
  const slow = { duration: 1, transition: 'smooth', massScaling: { increment: 2e-4 }, damping: 10 };
  const probe = cell.size.map((size) => size / 2);
  const analysis = { type: 'explicit', ...slow, frames: 1, probe, ...settings };
  return run(blockModel({ density: 1e-12, ...material }, cell, { analysis, ...conditions }), {
    fields: true,
  });
}

/** Supports that take the unit cell through deformation gradients, evenly spread over one second. */
export function following(gradients: Matrix[], cell: typeof CUBE): object[] {
  const dimensions = cell.size.length;
  return cellType(dimensions === 3 ? 'hex8' : 'quad4').nodes.flatMap((corner) =>
    AXES.slice(0, dimensions).map((axis, c) => ({
      on: { x: corner[0], y: corner[1], z: corner[2] },
      [axis]: 1,
      amplitude: [identity(3), ...gradients].map((F, k) => [
        k / gradients.length,
        apply(F, corner)[c] - corner[c],
      ]),
    })),
  );
}

/** F, and then a quarter turn of it about z. */
export function turned(F: Matrix): Matrix[] {
  return Array.from({ length: 361 }, (_, k) => multiply(materialAxes({ angle: k / 4 }), F));
}

export function pointTest(run: RunModel, bonds: object, path: object[]): Promise<Result> {
  const analysis = { type: 'materialPoint', material: 'one', largeDeformation: true, path };
  return run({ weft: 1, units: 'mm', materials: { one: { bonds } }, analysis });
}

export function seriesOf(result: Result, key: string, label?: string): { x: number[]; y: number[] } {
  const { series } = result.curves.find((curve) => curve.key === key)!;
  return series.find((own) => label === undefined || own.label === label)!;
}

export function valueAt({ x, y }: { x: number[]; y: number[] }, argument: number): number {
  return Table.ofPairs(x.map((knot, i) => [knot, y[i]])).at(argument)[0];
}

/** The components of a field in the last frame. */
export function lastField(result: Result, key: string): number[][] {
  const { fields } = result.datasets[0].frames.at(-1)!;
  return fields.find((field) => field.key === key)!.components.map((values) => [...values]);
}

export function within(
  quantity: string,
  computed: number,
  reference: number,
  tolerance: number,
  source: string,
): Comparison {
  return { quantity, computed, reference, tolerance, source };
}

export function holds(quantity: string, condition: boolean, source: string): Comparison {
  return {
    quantity: `${quantity} (1 if so)`,
    computed: Number(condition),
    reference: 1,
    tolerance: 0,
    source,
  };
}

/** The values are part of the name, since only their order is compared. */
export function ascending(quantity: string, values: number[], source: string): Comparison {
  const listed = values.map((value) => Number(value.toPrecision(3))).join(' < ');
  return holds(
    `${quantity}: ${listed}`,
    values.every((value, i) => i === 0 || value > values[i - 1]),
    source,
  );
}
