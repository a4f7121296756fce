// The page that lists every key of every model.
import { analyses } from '../solvers/catalog.ts';
import { formatList, formatNumber } from '../solvers/model/format.ts';
import { unitLabel } from '../solvers/model/units.ts';
import { markdownTable } from './markdown.ts';
import { sharedSchemas, type Schema } from './model-schema.ts';

const LIMITS = { above: '>', atLeast: '≥', below: '<', atMost: '≤' };
const WORDS: Record<string, string> = {
  string: 'text',
  boolean: 'true or false',
  integer: 'whole number',
  object: 'keys',
};
const EVERYWHERE = ['weft', 'title', 'units', 'study'];

const code = (text: unknown) => `\`${typeof text === 'string' ? text : JSON.stringify(text)}\``;
const branchesOf = (schema: Schema): Schema[] => schema.oneOf ?? schema.anyOf ?? [];

function numberKind({ dimension, range = {}, minimum, maximum }: Schema): string {
  const unit =
    dimension && [...new Set([unitLabel(dimension, 'SI'), unitLabel(dimension, 'mm')])].join(' or ');
  const bounds: Schema['range'] = { atLeast: minimum!, atMost: maximum!, ...range };
  const limits = Object.entries(LIMITS).flatMap(([key, sign]) =>
    Math.abs(bounds[key]) < Number.MAX_SAFE_INTEGER ? `${sign} ${formatNumber(bounds[key])}` : [],
  );
  return [dimension ? unit || 'number' : 'whole number', ...limits].join(', ');
}

function kindOf(schema: Schema): string {
  if (schema.$ref) return `[${schema.$ref.split('/')[2]}](#part-${schema.$ref.split('/')[2].toLowerCase()})`;
  if (schema.const !== undefined) return code(schema.const);
  if (schema.enum) return formatList(schema.enum.map(code), 'or', 40);
  if (schema.dimension || schema.type === 'integer') return numberKind(schema);
  if (branchesOf(schema).length > 0) return [...new Set(branchesOf(schema).map(kindOf))].join('; or ');
  if (schema.prefixItems) return `(${schema.prefixItems.map(kindOf).join('; ')})`;
  if (schema.items) return `list of ${kindOf(schema.items)}`;
  if (schema.additionalProperties) return `names, each with ${kindOf(schema.additionalProperties)}`;
  return [schema.type ?? []]
    .flat()
    .map((type) => WORDS[type] ?? type)
    .join(' or ');
}

/** A row for each key below a field. */
function rowsOf(schema: Schema, path: string): string[][] {
  const join = (key: string) => (path ? `${path}.${key}` : key);
  if (schema.items) return rowsOf(schema.items, join('#'));
  if (schema.additionalProperties) return rowsOf(schema.additionalProperties, join('*'));
  const kinds = branchesOf(schema);
  if (kinds.length > 0)
    return kinds.flatMap((kind) => {
      const type = kind.properties?.type?.const;
      return rowsOf(kind, type ? `${path}(${type})` : path);
    });
  return Object.entries(schema.properties ?? {}).flatMap(([key, field]) => {
    const usual =
      field.default === undefined ? (schema.required?.includes(key) ? 'needed' : '') : code(field.default);
    const meaning = [field.title && `${field.title}.`, field.description].filter(Boolean).join(' ');
    return [[code(join(key)), kindOf(field), usual, meaning], ...rowsOf(field, join(key))];
  });
}

function section(heading: string, schema: Schema): string {
  const shared = branchesOf(schema).filter(({ $ref }) => $ref);
  const others = shared.length > 0 ? `It may also be ${formatList(shared.map(kindOf), 'or', 40)}.\n\n` : '';
  return `### ${heading}\n\n${others}${markdownTable(['Key', 'Value', 'Default', 'Meaning'], rowsOf(schema, ''))}`;
}

export function referencePage(): string {
  const { models, definitions } = sharedSchemas();
  const keeping = (schema: Schema, common: boolean) => ({
    ...schema,
    properties: Object.fromEntries(
      Object.entries(schema.properties!).filter(([key]) => EVERYWHERE.includes(key) === common),
    ),
  });
  return [
    '# Model reference',
    'Every key of a [model file](model.md). `npm run docs` writes this page and [model.schema.json](model.schema.json) from the schemas that check each model.',
    'In a key, `#` is an entry of a list, `*` a name of your own, and `(block)` the kind that `type: block` chooses. Units are those of bare numbers in `SI` or `mm`, and limits are in SI. Rules that tie several keys together are on the page of each analysis, and not in the JSON Schema.',
    '## Analyses',
    section('Every model', keeping(models[0], true)),
    ...analyses.map(({ title }, i) => section(title, keeping(models[i], false))),
    '## Shared parts',
    ...Object.entries(definitions)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, schema]) => section(`Part: ${name}`, schema)),
  ].join('\n\n');
}
