import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIBRARY } from '../../app/materials/library.ts';
import { readMaterial } from '../../app/materials/material-text.ts';
import { readMaterialTable, writeMaterialTable } from '../../app/materials/table.ts';
import { toYaml } from '../../app/model/document.ts';
import { InputError } from '../../solvers/errors.ts';
import { SEEDED, mutations } from '../support/index.ts';

const read = (content) =>
  readMaterialTable(Buffer.from(content)).map(({ name, notes, text }) => ({
    name,
    notes,
    ...readMaterial(text),
  }));
const CLEAN = 'name,E (GPa),nu,density (kg/m3),source\nStahl Ø,210.5,0.3,7850,Test\nHarz,3.5,0.35,,\n';

test('the whole library is valid, and survives a table', () => {
  const items = LIBRARY.map(({ name, source, properties }) => ({
    name,
    notes: source,
    text: toYaml(properties),
  }));
  expect(read(writeMaterialTable(items))).toEqual(
    items.map(({ name, notes, text }) => ({ name, notes, ...readMaterial(text) })),
  );
});

test.each([
  ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['UTF-16 and tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ['quoted decimal commas', CLEAN.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
  ['a title and blank rows', `Our materials, 2026\n\n${CLEAN.replaceAll('\n', '\n,,,,\n')}`],
  ['other letter case, spaces and brackets', CLEAN.replace('name,E (GPa),nu', ' NAME , e [GPa],Nu [-]')],
  [
    'units in the cells',
    CLEAN.replace(' (GPa)', '').replace('210.5', '210500 MPa').replace('3.5', '3.5 GPa'),
  ],
])('a table with %s reads as the clean one', (_, content) => {
  expect(read(content)).toEqual(read(CLEAN));
  expect(read(content)[0]).toMatchObject({ name: 'Stahl Ø', E: 210.5e9, density: 7850 });
});

test.each([
  [CLEAN.replace(' (GPa)', ''), /row 2: E: 210.5 needs a unit/],
  [CLEAN.replace('nu', 'poisson'), /column "poisson" that is not known/],
  [CLEAN.replace('3.5', '3,5'), /row 3 has 6 cells under 5 headings.*decimal comma/],
  [CLEAN.replace('7850', '"7,850"'), /row 2: "7,850" could mean 7.850 or 7850/],
  [CLEAN.replace('0.35', '0.7'), /row 3: nu: 0.7 must be below 0.5/],
  [CLEAN.replace('name', 'title'), /no header row with "name"/],
])('a faulty table is refused with its row and cause', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('any name and source come back, and none is written as a formula', () => {
  const words = fc.stringMatching(/^[=+\-@a-zČµ<#][a-z0-9=+"(),; \n]*[a-z)]$/);
  const property = fc.property(words, words, (name, notes) => {
    const table = writeMaterialTable([{ name, notes, text: 'E: 1 GPa\nnu: 0' }]);
    expect(table.split('\n')[1]).not.toMatch(/^"?[=+\-@]/);
    expect(read(table)).toEqual([{ name, notes, E: 1e9, nu: 0 }]);
  });
  fc.assert(property, { ...SEEDED, numRuns: 60 });
});

test('a damaged table is read or refused, and nothing else', () => {
  for (const bytes of mutations(Buffer.from(CLEAN), 100)) {
    try {
      readMaterialTable(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  }
});

test('an assumed encoding and a row that looks like a total draw a warning', () => {
  const warningsOn = (content) => readMaterialTable(Buffer.from(content))[0].warnings.join();
  expect(warningsOn(CLEAN)).toBe('');
  expect(warningsOn(Buffer.from(CLEAN, 'latin1'))).toMatch(/read as Windows-1252/);
  expect(warningsOn(`${CLEAN}Average,107,0.325,,`)).toMatch(/^Row 4, "Average"/);
});
