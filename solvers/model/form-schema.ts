// Reads the JSON Schema of a model as a description of its fields, for forms and reports.
import * as z from 'zod';
import type { Path } from '../errors.ts';
import type { Reading } from './schema.ts';
import type { Dimension } from './units.ts';

export type Data = Record<string, unknown>;

export function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export interface FormSchema {
  type?: string | string[];
  title?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: string[];
  dimension?: Dimension;
  /** The top-level key whose entries are offered. */
  choices?: string;
  /** What is offered while any text may be typed. */
  suggestions?: 'groups' | 'inputs' | 'outputs' | 'curves';
  /** For entries with a few plain keys: each is a row. */
  layout?: 'table';
  properties?: Record<string, FormSchema>;
  required?: string[];
  additionalProperties?: FormSchema | false;
  items?: FormSchema;
  prefixItems?: FormSchema[];
  anyOf?: FormSchema[];
  oneOf?: FormSchema[];
}

/** The structure is the same in every unit system. */
export function describeSchema(build: (reading: Reading) => z.ZodType): FormSchema {
  return z.toJSONSchema(build({ units: 'SI', files: new Set() }), { io: 'input' }) as FormSchema;
}

export function titleOf(key: string, { title }: FormSchema): string {
  return title ?? key[0].toUpperCase() + key.slice(1);
}

export function branchesOf(schema: FormSchema): FormSchema[] {
  return schema.anyOf ?? schema.oneOf ?? [];
}

export function isListOfObjects({ items }: FormSchema): boolean {
  return Boolean(items) && [items!, ...branchesOf(items!)].some(({ type }) => type === 'object');
}

/** Of several forms that a field may take, the one that its value has. */
export function formOf(schema: FormSchema, value: unknown): FormSchema {
  const objects = branchesOf(schema).filter(({ type }) => type === 'object');
  const listed = branchesOf(schema).find(isListOfObjects);
  if (listed && Array.isArray(value)) return { ...schema, ...listed };
  if (objects.length === 0) return schema;
  const plain = branchesOf(schema).find(({ type }) => type !== 'object');
  if (plain && !isData(value)) return { ...plain, title: schema.title, description: schema.description };
  const kinds = objects.map(({ properties }) => properties?.type?.const as string | undefined);
  const chosen = objects[Math.max(0, kinds.indexOf(isData(value) ? (value.type as string) : undefined))];
  if (objects.length === 1) return { ...schema, ...chosen };
  return {
    ...schema,
    ...chosen,
    properties: { ...chosen.properties, type: { title: 'Type', enum: kinds as string[] } },
  };
}

/** The schema of an entry of an object or a list. */
export function childOf(schema: FormSchema, value: unknown, key: Path[number]): FormSchema {
  const form = formOf(schema, value);
  if (!Array.isArray(value)) return form.properties?.[key] ?? (form.additionalProperties || {});
  const lists = [form, ...branchesOf(form)].filter(({ type }) => type === 'array');
  const nested = (list: FormSchema) => (list.items || undefined)?.type === 'array';
  const list = lists.find((candidate) => nested(candidate) === Array.isArray(value[0])) ?? lists[0];
  return list?.prefixItems?.[Number(key)] ?? (list?.items || {});
}

export function dimensionOf(schema: FormSchema): Dimension | undefined {
  const inner = schema.items || branchesOf(schema)[0];
  return schema.dimension ?? (inner && dimensionOf(inner));
}

/** A copy of the value in which `convert` has replaced every quantity. */
export function mapQuantities(
  schema: FormSchema,
  value: unknown,
  convert: (quantity: number | string, dimension: Dimension, path: Path) => unknown,
  path: Path = [],
): unknown {
  const inner = (entry: unknown, key: Path[number]) =>
    mapQuantities(childOf(schema, value, key), entry, convert, [...path, key]);
  if (Array.isArray(value)) return value.map(inner);
  if (isData(value))
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, inner(entry, key)]));
  const dimension = dimensionOf(schema);
  return dimension && (typeof value === 'number' || typeof value === 'string')
    ? convert(value, dimension, path)
    : value;
}

/** The fields that name this entry of a top-level key, such as the uses of a material. */
export function usesOf(
  schema: FormSchema,
  value: unknown,
  choices: string,
  name: string,
  path: Path = [],
): Path[] {
  if (typeof value !== 'object' || value === null)
    return formOf(schema, value).choices === choices && String(value) === name ? [path] : [];
  return Object.entries(value).flatMap(([text, entry]) => {
    const key = Array.isArray(value) ? Number(text) : text;
    return usesOf(childOf(schema, value, key), entry, choices, name, [...path, key]);
  });
}

/** What a field holds when it has just been added. */
export function emptyValue(schema: FormSchema): unknown {
  const form = formOf(schema, undefined);
  if (form.type === 'object') {
    const fixed = Object.entries(form.properties ?? {}).filter(([key]) => form.required?.includes(key));
    return Object.fromEntries(
      fixed.map(([key, inner]) => [key, inner.const ?? (key === 'type' ? inner.enum?.[0] : null)]),
    );
  }
  return isListOfObjects(form) ? [] : form.type === 'boolean' ? true : (form.default ?? null);
}
