// Where and when the bonds break, and the stress along a line.
import { describeCell } from '../../mesh/mesh.ts';
import { formatQuantity } from '../../model/format.ts';
import type { Result } from '../../results.ts';
import { frameLabel, overTime, quantitiesOf, timeAxis, type Run } from './describe.ts';
import { centreOf } from './locate.ts';
import type { Element } from './solid.ts';

const SECTION = 'Cracks';
const LINE_FRAMES = 5;

/** The edge of a square or a cube that is as large. */
function sizeOf({ group, element }: Element): number {
  const { type, section } = group.part;
  return (group.volume(element) / section.extent) ** (1 / type.dimension);
}

function warnOfSize(result: Result, { session, history: { firstCrack } }: Run): void {
  const warning = 'The result depends on the element size, because the bonds have no length of their own: ';
  const advice = 'Calibrate peakStrain on a test with the same element size.';
  if (!firstCrack) {
    result.warnings.push(`${warning}a finer mesh may crack where this one does not. ${advice}`);
    return;
  }
  const { units } = session.context;
  const { A, B } = firstCrack.group.law.bonds!;
  const size = sizeOf(firstCrack);
  const [length, energy] = [size, A * B * B * size].map((value) => Number(value.toPrecision(2)));
  result.warnings.push(
    `${warning}where the first crack opens, elements measure ${formatQuantity(length, 'length', units)}, and their ` +
      `bonds take up to ${formatQuantity(energy, 'areaEnergy', units)} of crack. ${advice}`,
  );
}

export function describeCracks(result: Result, run: Run): void {
  const { model, session, history } = run;
  const { samples, firstCrack, bonded } = history;
  if (bonded.length === 0) return;
  const quantity = quantitiesOf(result, SECTION);
  const time = timeAxis(model.analysis);
  warnOfSize(result, run);
  quantity('crackedElements', 'Cracked elements at the end', 'none', samples.at(-1)!.cracked, {
    headline: true,
  });
  if (!firstCrack) return;
  const { mesh } = session.body;
  const note = `In ${describeCell(mesh, firstCrack.group.part.cells[firstCrack.element])}.`;
  quantity('firstCrackTime', 'Time of the first crack', time.dimension, firstCrack.time, {
    headline: true,
    note,
  });
  const place = { labels: ['x', 'y', 'z'], detail: true };
  quantity('firstCrackPlace', 'Place of the first crack', 'length', centreOf(mesh, firstCrack), place);
  quantity('crackElementSize', 'Element size there', 'length', sizeOf(firstCrack));
  result.curves.push({
    key: 'cracking',
    label: 'Cracked elements',
    section: SECTION,
    x: time,
    y: { label: 'Elements', dimension: 'none' },
    series: [overTime(history, 'Cracked', ({ cracked }) => cracked)],
  });
  const healed = Math.max(...samples.map((sample) => sample.healed));
  if (healed > 0) {
    result.warnings.push(
      `Cracks closed again in up to ${healed} elements. The bonds are elastic, so they healed and can carry tension anew.`,
    );
  }
}

export function describeLine(result: Result, run: Run): void {
  const { line, frames, samples, bonded } = run.history;
  if (line.length === 0) return;
  const section = 'Line';
  const chosen = Array.from({ length: LINE_FRAMES }, (_, k) => {
    const time = ((k + 1) * frames.at(-1)!.sample.time) / LINE_FRAMES;
    const gap = (frame: (typeof frames)[number]) => Math.abs(frame.sample.time - time);
    return frames.reduce((nearest, frame) => (gap(frame) < gap(nearest) ? frame : nearest));
  });
  const x = line.map(({ middle }) => middle);
  result.curves.push({
    key: 'lineStress',
    label: 'Stress along the line',
    section,
    x: { label: 'Distance', dimension: 'length' },
    y: { label: 'Largest principal stress', dimension: 'stress' },
    series: [...new Set(chosen)].map(({ sample, lineStress }) => ({
      label: frameLabel(run, sample.time),
      x,
      y: lineStress,
    })),
  });
  if (bonded.length === 0) return;
  const whole = line.reduce((sum, { length }) => sum + length, 0);
  quantitiesOf(result, section)(
    'crackedShare',
    'Cracked share of the line',
    'none',
    samples.at(-1)!.crackLength / whole,
  );
  result.curves.push({
    key: 'crackLength',
    label: 'Cracked length of the line',
    section,
    x: timeAxis(run.model.analysis),
    y: { label: 'Length', dimension: 'length' },
    series: [overTime(run.history, 'Cracked', ({ crackLength }) => crackLength)],
  });
}
