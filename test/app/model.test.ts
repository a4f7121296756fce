import fc from 'fast-check';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeText } from '../../app/formats/text.ts';
import { ModelDocument, ModelError } from '../../app/model/document.ts';
import { validateModel } from '../../app/model/validate.ts';
import { describeProblem } from '../../solvers/model/problem.ts';
import { LONG, SEEDED, modelText, mutations } from '../support/index.ts';

const clean = modelText();

function read(text, ...assignments) {
  const document = new ModelDocument(text);
  for (const assignment of assignments) document.set(assignment);
  return validateModel(document).data;
}

function complaint(text) {
  try {
    read(text);
  } catch (error) {
    if (error instanceof ModelError) return describeProblem(error.problems[0], 'm');
    throw error;
  }
  return 'accepted';
}

test.each([
  ['E: 3.5 GPa', 'E: 3.5 m', /^m:4: materials.epoxy.E: "3.5 m" is a length, but a stress is needed/],
  ['nu: 0.22', 'nu: 0.5', /^m:5: materials.glass.nu: 0.5 must be below 0.5/],
  ['nu: 0.22', 'Nu: 0.22', /^m:5: materials.glass.Nu: .* Did you mean "nu"/],
  ['nu: 0.22, ', '', /glass: has E, but needs exactly two/],
  ['E: 72 GPa', 'E: 0', /0 must be above 0. For an empty region, use "pore"/],
  ['E: 72 GPa', 'E: .nan', /glass.E: is NaN/],
  ['E: 72 GPa', 'E1: 72 GPa', /nu and E1 belong to different kinds/],
  ['E: 72 GPa, nu: 0.22', 'E1: 9, E2: 8, nu12: 0.3, G12: 2', /also needs one of nu23 or G23/],
  ['E: 72 GPa, nu: 0.22', 'E1: 9, E2: 8, nu12: 0.9, G12: 2, nu23: 0.6', /not positive definite/],
  ['permeability: 30', 'permeability: [1, 2]', /permeability: has 2 values, but 3 are needed/],
  [
    'permeability: 30',
    'permeability: [[1, 0, 0], [0, 1 m, 0], [0, 0, 1]]',
    /permeability\[1\]\[1\]: "1 m" is a length/,
  ],
  ['permeability: 30', 'permeability: -1', /-1 must be positive/],
  ['nu: 0.22', 'nu: 0,22', /^m:5: "0,22" is ambiguous/],
  ['[2 um, 3 um, 4 um]', '[2,5 um, 4 um]', /"2,5 um" is ambiguous/],
  ['1: glass', '1: glas', /^m:7: regions.1: .* Did you mean "glass"/],
  ['1: glass', '0: glass', /"0" is given twice/],
  ['1: glass', 'bright: glass', /"bright" is not a grey value/],
  ['1: glass', '1: { material: glass, orientaton: {} }', /Did you mean "orientation"/],
  ['1: glass', '1: { material: glass, orientation: { axis1: [0, 0, 0] } }', /axis1: has no direction/],
  ['type: image', 'type: imag', /geometry.type: "imag" is not supported. Did you mean "image"/],
  ['homogenize', 'homogenise', /Did you mean "homogenize"/],
  ['homogenize', 'homogenize, properties: [stifness]', /Did you mean "stiffness"/],
  ['homogenize', 'homogenize, load: { temperatureChange: 5 }', /no effect unless "expansion"/],
  ['homogenize', 'homogenize, load: { strain: { xx: 1 }, stress: { xx: 1 } }', /also given as a strain/],
  ['units: mm', 'units: inch', /units: "inch" is not supported/],
  ['weft: 1', 'weft: 2', /format 2 is newer/],
  ['geometry:', 'geometrie:', /Did you mean "geometry"/],
  ['regions:', '---\nregions:', /^m:7: has a second document/],
  ['weft: 1', 'weft: !!js/function f', /not valid YAML/],
])('%s changed to %s is refused with its place', (from, to, message) => {
  expect(complaint(clean.replace(from, to))).toMatch(message);
});

test('an orthotropic material needs more than one axis', () => {
  const text = clean.replace('alpha: 5e-6', 'alpha: [1e-6, 2e-6, 3e-6]');
  expect(
    complaint(text.replace('1: glass', '1: { material: glass, orientation: { axis1: [1, 1, 0] } }')),
  ).toMatch(/needs axis2/);
});

test('alias bombs and deep nesting are refused', () => {
  const levels = [...Array(12).keys()].map(
    (i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`).join(', ')}]`,
  );
  expect(complaint(['a0: &a0 1', ...levels].join('\n'))).toMatch(/aliases/);
  expect(complaint('a: &a { b: *a }')).toMatch(/aliases/);
  expect(complaint(`a: ${'['.repeat(1e5)}`)).toMatch(/nested more than/);
});

test.each([
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text.replaceAll(' um', ' µm'), 'latin1')],
  ['quoted decimal commas', (text) => Buffer.from(text.replace('3.5 GPa', '"3,5 GPa"'))],
  ['the marks of a YAML document', (text) => Buffer.from(`---\n${text}...\n---\n# The end\n`)],
  ['compact JSON', (text) => Buffer.from(JSON.stringify(new ModelDocument(text).data()))],
])('a model saved with %s reads the same', (_, save) => {
  expect(read(decodeText(save(clean)).text)).toEqual(read(clean));
});

test('--set changes one field, also behind an anchor or in a list', () => {
  const shared = clean.replace('epoxy: {', 'epoxy: &resin {').replace(/glass: \{.*/, 'glass: *resin');
  const model = read(
    shared,
    'materials.epoxy.E=4 GPa',
    'geometry.spacing[1]=1',
    'analysis.load.strain.xy=0.01',
  );
  expect([model.materials.epoxy.E, model.materials.glass.E]).toEqual([4000, 3500]);
  expect(model.geometry.spacing).toEqual([0.002, 1, 0.004]);
  expect(model.analysis.load).toEqual({ strain: { xy: 0.01 } });
  expect(() => read(clean, '__proto__.x=1')).toThrow(/no entry/);
});

test('damaged text is accepted or explained, and never crashes the reader', () => {
  for (const bytes of mutations(Buffer.from(clean), 1000))
    expect(complaint(decodeText(bytes).text)).toMatch(/^(accepted|m)/);
});

const EXAMPLES = join(import.meta.dirname, '../../examples');
const examples = LONG
  ? readdirSync(EXAMPLES).filter((name) => name.endsWith('.yaml'))
  : ['carbon-laminate.yaml'];

test.each(examples)('damaged copies of %s are accepted or explained', (name) => {
  for (const bytes of mutations(readFileSync(join(EXAMPLES, name)), 40, 200))
    expect(complaint(decodeText(bytes).text)).toMatch(/^(accepted|m)/);
});

test('any value in any field is accepted or explained', () => {
  const paths = [
    'materials',
    'materials.epoxy.alpha',
    'geometry',
    'geometry.crop',
    'regions',
    'regions.0',
    'analysis.load',
  ];
  const property = fc.property(fc.constantFrom(...paths), fc.jsonValue({ maxDepth: 3 }), (path, value) => {
    const document = new ModelDocument(clean);
    document.set(`${path}=${JSON.stringify(value)}`);
    expect(complaint(document.text)).toMatch(/^(accepted|m)/);
  });
  fc.assert(property, SEEDED);
});
