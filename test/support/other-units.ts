// A model in the other system of units, and how far two results are from the same physics.
import { loadModelText } from '../../app/model/load.ts';
import { analyses } from '../../solvers/catalog.ts';
import { mapQuantities } from '../../solvers/model/form-schema.ts';
import { modelForm } from '../../solvers/model/model.ts';
import { convertUnits, isBare, parseQuantity } from '../../solvers/model/units.ts';

const NOISE = 1e-7;

/** Text may hold units, and NaN marks a place without a value: both are passed over. */
function largest(values) {
  let most = 0;
  for (const value of values) if (Number.isFinite(value)) most = Math.max(most, Math.abs(value));
  return most;
}

function largestGap(values, others, factor) {
  let most = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i]) || Number.isFinite(others[i]))
      most = Math.max(most, Math.abs(values[i] - factor * others[i]));
  }
  return most;
}

/** Bare numbers are converted. Numbers with a unit, mesh files and linked models stay as they are. */
export function inOtherUnits({ document, model, files }) {
  const [from, to] = [model.units, model.units === 'SI' ? 'mm' : 'SI'];
  const form = modelForm(analyses.find(({ type }) => type === model.type));
  const data = mapQuantities(form, document.data(), (value, dimension) =>
    isBare(value) ? convertUnits(parseQuantity(value, dimension, from), dimension, from, to) : value,
  );
  if (data.geometry?.type === 'mesh') data.geometry.unit ??= from === 'SI' ? 'm' : 'mm';
  return loadModelText(JSON.stringify({ ...data, units: to }), files);
}

/** Every list of values in a result that has a dimension. */
function* listsOf({ quantities, tables, curves, datasets }) {
  for (const { key, dimension, value } of quantities) yield { name: key, dimension, values: [value].flat(2) };
  for (const { key, columns, rows } of tables)
    for (const [j, { key: column, dimension }] of columns.entries())
      yield { name: `table ${key}.${column}`, dimension, values: rows.map((row) => row[j]) };
  for (const curve of curves.filter(({ convergence }) => !convergence))
    for (const axis of ['x', 'y']) {
      const values = [...curve.series, ...(curve.marks ?? [])].flatMap((points) => points[axis]);
      yield { name: `curve ${curve.key}.${axis}`, dimension: curve[axis].dimension, values };
    }
  // A mode has no sign, and a unit cube is as large as the unit.
  for (const { label, frames } of datasets.filter(({ modes, label }) => !modes && label !== 'Unit cube'))
    for (const { key, dimension, components } of frames.at(-1).fields) {
      const values = new Float64Array(components.length * components[0].length);
      components.forEach((component, c) => values.set(component, c * component.length));
      yield { name: `field ${label}.${key}`, dimension, values };
    }
}

/**
 * The lists of values that differ by more than `tolerance` times their largest.
 * A list that is only rounding error is measured by the others of its dimension.
 */
export function differences(result, units, other, otherUnits, tolerance) {
  const own = [...listsOf(result)];
  const others = [...listsOf(other)];
  if (own.length !== others.length) return [`${own.length} lists against ${others.length}`];
  const sizes = own.map(({ values }) => largest(values));
  return own.flatMap(({ name, dimension, values }, k) => {
    const theirs = others[k].values;
    if (theirs.length !== values.length) return [`${name}: ${values.length} values against ${theirs.length}`];
    const factor = convertUnits(1, dimension ?? 'none', otherUnits, units);
    const floor = NOISE * largest(sizes.filter((_, j) => own[j].dimension === dimension));
    const [gap, size] = [largestGap(values, theirs, factor), Math.max(sizes[k], floor)];
    return gap <= tolerance * size ? [] : [`${name}: ${gap / size}`];
  });
}
