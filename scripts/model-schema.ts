// One JSON Schema for all models, in which each part that recurs stands once.
import { analyses } from '../solvers/catalog.ts';
import { isData, type Data, type FormSchema } from '../solvers/model/form-schema.ts';
import { MODEL_VERSION, modelForm } from '../solvers/model/model.ts';

export type Schema = FormSchema & {
  $ref?: string;
  range?: Record<string, number>;
  minimum?: number;
  maximum?: number;
};

/** What only the window's forms read. */
const PRIVATE = ['choices', 'suggestions', 'layout', '$schema'];
const NAMED = ['properties', 'additionalProperties', 'items', 'prefixItems', 'anyOf', 'oneOf'];
/** Smaller objects read better where they are used. */
const FEWEST_KEYS = 4;

/** A copy in which `change` has met every schema, the inner ones first. `name` is the key that it stands under. */
function transform(schema: Schema, name: string, change: (schema: Schema, name: string) => Schema): Schema {
  const inner = (value: unknown, key = name): unknown =>
    Array.isArray(value)
      ? value.map((own) => inner(own))
      : isData(value)
        ? transform(value, key, change)
        : value;
  const entries = Object.entries(schema).flatMap(([key, value]) => {
    if (PRIVATE.includes(key)) return [];
    if (key !== 'properties') return [[key, NAMED.includes(key) ? inner(value) : value]];
    return [
      [
        key,
        Object.fromEntries(Object.entries(value as Data).map(([own, field]) => [own, inner(field, own)])),
      ],
    ];
  });
  return change(Object.fromEntries(entries), name);
}

/** A link brings the layers and their materials. */
function withOptionalLinked(schema: Schema): Schema {
  const { from, laminates, section } = schema.properties ?? {};
  const linked = from?.properties?.model
    ? 'layers'
    : laminates || section?.properties?.from
      ? 'materials'
      : '';
  return schema.required ? { ...schema, required: schema.required.filter((key) => key !== linked) } : schema;
}

/** The part of an object or a choice of objects that does not depend on where it is used. */
function bodyOf({
  title: _title,
  description: _description,
  default: _default,
  ...body
}: Schema): string | undefined {
  const keys = [body, ...(body.oneOf ?? [])].flatMap(({ properties = {} }) => Object.keys(properties));
  return keys.length >= FEWEST_KEYS && !body.properties?.weft ? JSON.stringify(body) : undefined;
}

export function sharedSchemas() {
  const whole = analyses.map((analysis) => transform(modelForm(analysis), analysis.type, withOptionalLinked));
  const uses = new Map<string, number>();
  const parents = new Set<string>();
  // A part is counted once for each different object that it stands in.
  function count(schema: Schema): void {
    const body = bodyOf(schema);
    if (body) uses.set(body, (uses.get(body) ?? 0) + 1);
    if (body && parents.has(body)) return;
    if (body) parents.add(body);
    const { properties = {}, additionalProperties, items, prefixItems, anyOf, oneOf } = schema;
    for (const own of [
      Object.values(properties),
      additionalProperties,
      items,
      prefixItems,
      anyOf,
      oneOf,
    ].flat())
      if (own) count(own);
  }
  whole.forEach(count);

  const definitions: Record<string, Schema> = {};
  const names = new Map<string, string>();
  const unshared = (schema: Schema): Schema =>
    transform(schema, '', ({ $ref, ...rest }) =>
      $ref ? { ...unshared(definitions[$ref.split('/')[2]]), ...rest } : rest,
    );
  function share(schema: Schema, key: string): Schema {
    const body = bodyOf(unshared(schema));
    if (!body || !(uses.get(body)! > 1)) return schema;
    const { title, description, default: usual, ...own } = schema;
    if (!names.has(body)) {
      const stem = [key, own.properties?.type?.const].filter(Boolean).join('-');
      let name = stem;
      for (let copy = 2; name in definitions; copy++) name = `${stem}-${copy}`;
      names.set(body, name);
      definitions[name] = own;
    }
    return { $ref: `#/$defs/${names.get(body)}`, title, description, default: usual };
  }
  return { models: whole.map((schema, i) => transform(schema, analyses[i].type, share)), definitions };
}

export function jsonSchema(): object {
  const { models, definitions } = sharedSchemas();
  const ofType = (type: object) => ({
    properties: { analysis: { properties: { type }, required: ['type'] } },
    required: ['analysis'],
  });
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: `A Weft model, format ${MODEL_VERSION}`,
    type: 'object',
    ...ofType({ enum: analyses.map(({ type }) => type) }),
    allOf: analyses.map(({ type }, i) => ({ if: ofType({ const: type }), then: models[i] })),
    $defs: definitions,
  };
}
