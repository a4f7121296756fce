// The forms of models and materials, and what their fields need to know.
import type { InjectionKey } from 'vue';
import { analyses, analysisOfType } from '../../solvers/catalog.ts';
import type { Path } from '../../solvers/errors.ts';
import { ELASTIC_KEY } from '../../solvers/links/schema.ts';
import { materialSchema } from '../../solvers/materials/schema.ts';
import { childOf, describeSchema, emptyValue, formOf, isData } from '../../solvers/model/form-schema.ts';
import type { Data, FormSchema } from '../../solvers/model/form-schema.ts';
import { modelForm } from '../../solvers/model/model.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import { valueAt } from '../../solvers/model/path.ts';
import { readData, setValue } from './model-text.ts';

export interface FormContext {
  units(): UnitSystem;
  choices(key: string): string[];
  suggestions(kind: NonNullable<FormSchema['suggestions']>): string[];
  /** The fault of a field or of anything in it. */
  problemAt(path: Path): string | undefined;
  /** The fault of just this field. */
  problemOf(path: Path): string | undefined;
  set(path: Path, value: unknown): void;
  retype(path: Path, type: string): void;
  rename(path: Path, name: string): void;
}

export const FORM: InjectionKey<FormContext> = Symbol('form');

export const MATERIAL_FORM = describeSchema(materialSchema);

export function drawsItself(data: Data | undefined): boolean {
  return analyses.some(({ type, ownPicture }) => ownPicture && type === valueAt(data, ['analysis', 'type']));
}

const modelForms = new Map<unknown, FormSchema>();

export function schemaOfModel(data: Data | undefined): FormSchema | undefined {
  const type = valueAt(data, ['analysis', 'type']);
  const analysis = analysisOfType(type);
  if (analysis && !modelForms.has(type)) {
    const schema = structuredClone(modelForm(analysis));
    schema.properties!.analysis.properties!.type = {
      title: 'Type',
      enum: analyses.map((known) => known.type),
    };
    modelForms.set(type, schema);
  }
  return modelForms.get(type);
}

const SIZE_KEYS = ['elementSize', 'order', 'divisions', 'cell', 'unit', 'resolution'];

/** The keys of a model's geometry that set how finely it is divided. */
export function sizeFields(data: Data | undefined): [string, FormSchema][] {
  if (!isData(data?.geometry)) return [];
  const { properties = {} } = formOf(childOf(schemaOfModel(data) ?? {}, data, 'geometry'), data.geometry);
  return Object.entries(properties).filter(([key]) => SIZE_KEYS.includes(key));
}

/** The fields that make way when a material or a laminate gets a link. */
export function replacedByLink(data: Data | undefined, path: Path, value: unknown): Path[] {
  if (path.at(-1) !== 'from' || !isData(value) || !('model' in value)) return [];
  const holder = path.slice(0, -1);
  return Object.keys(valueAt(data, holder) ?? {})
    .filter((key) => ELASTIC_KEY.test(key) || ['layers', 'symmetric', 'shearFactor'].includes(key))
    .map((key) => [...holder, key]);
}

/** Sets a `type`, drops the keys beside it that the new kind does not have, and adds those that it needs. */
export function retype(
  text: string,
  path: Path,
  type: string,
  schemaOf: (data: Data) => FormSchema | undefined,
): string {
  let changed = setValue(text, path, type);
  const [data, holder] = [readData(changed)!, path.slice(0, -1)];
  const declared = holder.reduce<FormSchema>(
    (schema, key, i) => childOf(schema, valueAt(data, holder.slice(0, i)), key),
    schemaOf(data) ?? {},
  );
  const value = valueAt(data, holder);
  const { properties, required = [] } = formOf(declared, value);
  if (!properties || !isData(value)) return changed;
  for (const key of Object.keys(value).filter((own) => !properties[own]))
    changed = setValue(changed, [...holder, key], undefined);
  for (const key of required.filter((own) => !(own in value)))
    changed = setValue(changed, [...holder, key], emptyValue(properties[key]));
  return changed;
}
