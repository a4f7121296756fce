// The beam after release: losses, transfer lengths and camber.
import { addCheck, type Result } from '../../results.ts';
import type { Beam } from './beam.ts';
import { adder } from './describe-laws.ts';
import { BROKEN, CRUSHED } from './loading.ts';
import { elasticRelease } from './plane-sections.ts';
import { middleOf, type State } from './state.ts';
import { rise, type Structure } from './structure.ts';

const RELEASE = 'Release';
/** The share of the force in the middle that ends the transfer length. */
const TRANSFERRED = 0.95;
/** Of the bonded length: a longer transfer leaves no stretch of full prestress. */
const LONGEST_TRANSFER = 1 / 3;
const LOSS_ERROR = 0.03;

/** From where the bond starts, at the end that needs more. */
function transferLength(stresses: Float64Array, length: number, debonded: number): number {
  const wanted = TRANSFERRED * middleOf(stresses);
  const ends = [stresses, stresses.toReversed()].map((values) => {
    const i = values.findIndex((stress) => stress >= wanted);
    if (i <= 0) return 0.5;
    return i + 0.5 - (values[i] - wanted) / (values[i] - values[i - 1]);
  });
  return (Math.max(...ends) * length) / stresses.length - debonded;
}

/** Force and slip along the steel. */
export function describeSteel(
  result: Result,
  beam: Beam,
  { steel }: State,
  key: string,
  section: string,
  when: string,
) {
  const x = { label: 'Place', dimension: 'length' } as const;
  const placesOf = (values: Float64Array, offset: number, elements: number) =>
    Array.from(values, (_, i) => ((i + offset) * beam.input.length) / elements);
  result.curves.push({
    key: `force${key}`,
    label: `Force in each tendon and bar ${when}`,
    section,
    x,
    y: { label: 'Force', dimension: 'force' },
    series: beam.layers.map(({ name, area }, i) => {
      const { stresses } = steel[i];
      return {
        label: name,
        x: placesOf(stresses, 0.5, stresses.length),
        y: Array.from(stresses, (s) => s * area),
      };
    }),
  });
  result.curves.push({
    key: `slip${key}`,
    label: `Slip ${when}`,
    section,
    x,
    y: { label: 'Slip', dimension: 'length' },
    series: beam.layers.map(({ name }, i) => {
      const { slips } = steel[i];
      return { label: name, x: placesOf(slips, 0, slips.length - 1), y: [...slips] };
    }),
  });
}

export function describeRelease(result: Result, { beam, body, tendons }: Structure, state: State): void {
  const { length } = beam.input;
  const elastic = elasticRelease(beam);
  const released = tendons.flatMap(({ layer, prestrain }, i) => {
    if (prestrain === 0) return [];
    const { stresses, slips } = state.steel[i];
    const transfer = transferLength(stresses, length, layer.debonded);
    const complete = transfer <= LONGEST_TRANSFER * (length - 2 * layer.debonded);
    const slip = Math.max(slips[0], -slips.at(-1)!) - prestrain * layer.debonded;
    return {
      layer,
      prestrain,
      stress: middleOf(stresses),
      expected: elastic[i].stress,
      transfer,
      complete,
      slip,
    };
  });
  if (released.length === 0) return;

  const add = adder(result, RELEASE);
  const longest = Math.max(...released.map(({ transfer }) => transfer));
  add('transferLength', 'Transfer length', 'length', longest, {
    headline: true,
    note: 'The longest, to 95 % of the force in the middle.',
  });
  const force = released.reduce((sum, { layer, stress }) => sum + stress * layer.area * layer.bars.length, 0);
  add('prestressingForce', 'Prestressing force', 'force', force, {
    headline: true,
    note: 'Of all tendons, in the middle of the weightless beam.',
  });
  const [left, middle, right] = [0, 0.5, 1].map((t) =>
    rise(body.shapes.at(t * length, beam.height / 2), state.u),
  );
  add('camber', 'Camber', 'length', middle - (left + right) / 2, {
    note: 'Of the middle over the ends, weightless.',
  });
  result.tables.push({
    key: 'tendons',
    label: 'Tendons',
    section: RELEASE,
    note: 'In brackets is the number of tendons. Forces are those of one. The slip is that where the bond starts.',
    columns: [
      { key: 'name', label: 'Layer' },
      { key: 'cooling', label: 'Cooling', dimension: 'temperatureDifference' },
      { key: 'bedStress', label: 'In the bed', dimension: 'stress' },
      { key: 'stress', label: 'Released', dimension: 'stress' },
      { key: 'force', label: 'Force', dimension: 'force' },
      { key: 'transferLength', label: 'Transfer', dimension: 'length' },
      { key: 'endSlip', label: 'Slip', dimension: 'length' },
    ],
    rows: released.map(({ layer: { name, bars, steel, area }, prestrain, stress, transfer, slip }) => [
      `${name} (${bars.length})`,
      -prestrain / steel.alpha,
      prestrain * steel.E,
      stress,
      stress * area,
      transfer,
      slip,
    ]),
  });
  describeSteel(result, beam, state, 'AtRelease', RELEASE, 'after release');

  const cracked = state.crackDamage.some((damage) => damage > BROKEN);
  if (cracked) result.warnings.push('The concrete cracks at release.');
  if (state.compressiveDamage.some((damage) => damage > CRUSHED))
    result.warnings.push('The concrete is crushed at release.');
  const short = released.find(({ complete }) => !complete);
  if (short)
    result.warnings.push(
      `${short.layer.name} does not reach its full prestress within a third of the beam, so its transfer length is ` +
        'a lower bound.',
    );
  if (cracked || short) return;
  const gap = Math.max(...released.map(({ stress, expected }) => Math.abs(stress / expected - 1)));
  addCheck(result, RELEASE, 'Elastic plane sections leave the same prestress', gap, LOSS_ERROR);
}
