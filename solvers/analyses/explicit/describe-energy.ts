// The balance of energy, and what it says about the run.
import { formatNumber } from '../../model/format.ts';
import { addCheck, type Result } from '../../results.ts';
import { overTime, quantitiesOf, timeAxis, type Run } from './describe.ts';
import { ENERGIES, type Sample } from './history.ts';

const SECTION = 'Energy';
const LABELS = {
  work: 'Work done',
  kinetic: 'Kinetic',
  stored: 'Elastic',
  plastic: 'Plastic work',
  hourglass: 'Hourglass',
  damped: 'Damped',
};
const BALANCE = 0.01;
const UNRESOLVED = 0.05;
/** Beyond these, the model has left the range of its method. */
const HOURGLASS_SHARE = 0.1;
const INERTIA_SHARE = 0.05;
const ADDED_MASS = 1.01;
const ELASTIC_STRAIN = 0.1;

const internal = ({ stored, plastic, hourglass }: Sample) => stored + plastic + hourglass;
const largest = (samples: Sample[], valueOf: (sample: Sample) => number) => Math.max(...samples.map(valueOf));
const percent = (share: number) => `${formatNumber(100 * share, 2)} %`;

function warnOfRange(result: Result, { solid, history }: Run, massFactor: number, scale: number): void {
  const { samples, firstCrack, peakLoad, driver, elasticStrain } = history;
  const hourglass =
    largest(samples, (sample) => sample.hourglass) / Math.max(largest(samples, internal), 1e-6 * scale);
  if (hourglass > HOURGLASS_SHARE) {
    result.warnings.push(
      `Hourglass control holds ${percent(hourglass)} of the strain energy. Use four or more elements across ` +
        'what bends, and spread loads and supports over several nodes.',
    );
  }
  // A running crack has inertia at any rate of loading.
  const calm = Math.min(firstCrack?.time ?? Infinity, firstCrack && driver ? peakLoad.time : Infinity);
  const before = samples.filter(({ time }) => time <= calm);
  const inertia = largest(before, ({ kinetic, damped }) => kinetic + damped) / largest(before, internal);
  if (massFactor > ADDED_MASS && inertia > INERTIA_SHARE) {
    result.warnings.push(
      `The mass is scaled by ${formatNumber(massFactor, 3)}, and its motion takes ${percent(inertia)} as much ` +
        'energy as the strain does, so the added mass shapes the result. Scale it less.',
    );
  }
  const drag = largest(before, ({ damped }) => damped) / largest(before, internal);
  if (driver && drag > INERTIA_SHARE)
    result.warnings.push(
      `Damping takes ${percent(drag)} as much energy as the strain does, and its drag is part of the load.`,
    );
  if (elasticStrain > ELASTIC_STRAIN)
    result.warnings.push(
      `Elastic strains reach ${formatNumber(elasticStrain, 2)}, beyond the range of a linear law.`,
    );
  const locking = solid.groups.find(({ part: { type, section }, law: { hardening, stiffness } }) => {
    const incompressible = hardening ?? stiffness[0][1] > 8 * stiffness[5][5];
    return incompressible && section.kind !== 'stress' && type.shape !== 'hex' && type.shape !== 'quad';
  });
  if (locking) {
    result.warnings.push(
      `${locking.part.type.name} cells are too stiff where the volume cannot change, as in "${locking.part.region.materialName}". ` +
        'Use hexahedra or quadrilaterals.',
    );
  }
}

export function describeEnergy(result: Result, run: Run): void {
  const { model, solid, history } = run;
  const { samples } = history;
  const quantity = quantitiesOf(result, SECTION);
  const held = (sample: Sample) => sample.kinetic - sample.unresolved + internal(sample) + sample.damped;
  const scale = largest(samples, (sample) => Math.max(held(sample), sample.work + samples[0].kinetic));
  const imbalance = largest(samples, (sample) => Math.abs(held(sample) - held(samples[0]) - sample.work));
  const moved = samples.some(({ work }) => work !== 0) || samples[0].kinetic > 0;
  const share = (energy: number) => (moved ? energy / scale : 0);
  const shown = ENERGIES.filter((key) => key === 'work' || samples.some((sample) => sample[key] !== 0));
  const note = history.bonded.length > 0 ? 'The elastic energy includes that of broken bonds.' : undefined;
  const labels = ENERGIES.map((key) => LABELS[key]);
  quantity(
    'energies',
    'Energies at the end',
    'energy',
    ENERGIES.map((key) => samples.at(-1)![key]),
    { labels, note },
  );
  result.curves.push({
    key: 'energyHistory',
    label: 'Energies',
    section: SECTION,
    x: timeAxis(model.analysis),
    y: { label: 'Energy', dimension: 'energy' },
    series: shown.map((key) => overTime(history, LABELS[key], (sample) => sample[key])),
  });

  const [scaled, mass] = [solid.nodes.masses, solid.nodes.trueMasses].map((masses) =>
    masses.reduce((sum, value) => sum + value),
  );
  quantity('increments', 'Increments', 'none', history.increments, { detail: true });
  quantity('increment', 'Shortest increment', 'waveTime', history.shortestIncrement, { detail: true });
  quantity('massFactor', 'Scaled mass over the true one', 'none', scaled / mass, { detail: true });
  addCheck(result, SECTION, 'Work and energy balance throughout', share(imbalance), BALANCE);
  addCheck(
    result,
    SECTION,
    'The increments resolve the motion: little energy lies in the highest frequencies',
    share(largest(samples, ({ unresolved }) => unresolved)),
    UNRESOLVED,
  );
  warnOfRange(result, run, scaled / mass, scale);
}
