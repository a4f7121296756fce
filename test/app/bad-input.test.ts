import { expect, test } from 'vitest';
import { loadModelText } from '../../app/model/load.ts';
import { readingOf } from '../../app/studies/run-study.ts';
import { InputError } from '../../solvers/errors.ts';
import { planCases } from '../../solvers/studies/points.ts';
import { BOMBS, openFile, writeFiles } from '../support/bombs.ts';
import { mutations, scratchFolder } from '../support/index.ts';
import { ply } from '../support/studies.ts';

const CLEAN = 'name,E1 (GPa),force (N/mm)\nlow,120.5,-1500\n"high, Ø",150,100.25\n';
const inputs = [
  { path: 'materials.carbon.E1', column: 'E1' },
  { path: 'analysis.forces.xx', column: 'force' },
];
const study = loadModelText(
  JSON.stringify(ply({ type: 'table', file: 'a.csv', inputs })),
  new Map([['a.csv', Buffer.of()]]),
);

function plan(content) {
  const files = new Map([['a.csv', Buffer.from(content)]]);
  const ofReading = new Set();
  const planned = planCases(study.model.study.settings, readingOf({ ...study, files }, ofReading));
  return { ...planned, warnings: [...ofReading, ...planned.warnings] };
}

test('wide brackets read as plain ones, and a total or an assumed encoding draws a warning', () => {
  expect(plan(CLEAN.replace('(GPa)', '（GPa）'))).toEqual(plan(CLEAN));
  expect(plan(`${CLEAN}Total,270.5,-1399.75`).warnings).toEqual([
    expect.stringMatching(/^"a.csv": Row 4, "Total"/),
  ]);
  expect(plan(Buffer.from(CLEAN, 'latin1')).warnings).toEqual([expect.stringMatching(/Windows-1252/)]);
});

test('damaged copies of a table of cases are read or refused', () => {
  for (const bytes of mutations(Buffer.from(CLEAN), 200)) {
    try {
      expect(plan(bytes).points.flat().every(Number.isFinite)).toBe(true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
});

// `npm run bench -- bombs` times these under a cap on memory.
test.each(BOMBS)('%s: refused', (_, files, message) => {
  expect(() => openFile(writeFiles(scratchFolder(), files()))).toThrow(message);
});
