import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../../app/installation.ts';
import { listExamples } from '../../app/workbench/examples.ts';
import { jsonSchema } from '../../scripts/model-schema.ts';
import { referencePage } from '../../scripts/reference-page.ts';

const written = (name) =>
  readFileSync(join(ROOT, 'docs', name), 'utf8')
    .replaceAll('\r', '')
    .trim();

test('the generated pages are those of the schemas: npm run docs', () => {
  expect(written('model.schema.json') === JSON.stringify(jsonSchema())).toBe(true);
  expect(written('reference.md')).toBe(referencePage());
});

test('the JSON Schema takes every example, and refuses a misspelt key', () => {
  const validate = new Ajv({ strict: false, inlineRefs: false, code: { optimize: false } }).compile(
    JSON.parse(written('model.schema.json')),
  );
  for (const { path } of listExamples()) {
    const model = parse(readFileSync(path, 'utf8'));
    expect([path, validate(model) || validate.errors]).toEqual([path, true]);
    expect(validate({ ...model, analysis: { ...model.analysis, tolerence: 1 } })).toBe(false);
  }
  expect(validate(parse(readFileSync(join(ROOT, 'examples/linked/quasi-isotropic-skin.yaml'), 'utf8')))).toBe(
    true,
  );
});
