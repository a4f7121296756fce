import { mechanicalFields } from '../fem/fields.ts';
import { largestOrdinaryStrain, lockingWarnings } from '../fem/hyperelastic-range.ts';
import { AXES, vonMises } from '../materials/voigt.ts';
import { boundingBox, describeNode } from '../mesh/mesh.ts';
import { formatNumber } from '../model/format.ts';
import type { Field } from '../results.ts';
import type { Mechanics } from './mechanics.ts';
import type { StepReport } from './report.ts';
import { describeSupport, type Restraints } from './restraints.ts';
import type { LoadStep } from './step.ts';

/** Beyond these, the model has left the range of its method. */
const SMALL_DISPLACEMENT = 0.1;
const SMALL_STRAIN = 0.1;
const HOURGLASS_SHARE = 0.1;

export function displacementField({ dofs, session }: Mechanics, u: Float64Array): Field {
  const components = AXES.map((_, c) =>
    dofs.gather(c < session.body.dimensions ? u : [], c, session.body.mesh.nodeIds.length),
  );
  return {
    key: 'displacement',
    label: 'Displacement',
    dimension: 'length',
    kind: 'vector',
    location: 'point',
    components,
  };
}

/** The largest of a value over the entries of some components, and where it is. NaN is passed over. */
export function peakOf(
  components: ArrayLike<number>[],
  measure: (values: Float64Array) => number,
): { value: number; at: number } {
  const one = new Float64Array(components.length);
  const peak = { value: -Infinity, at: 0 };
  for (let i = 0; i < components[0].length; i++) {
    for (let c = 0; c < one.length; c++) one[c] = components[c][i];
    const value = measure(one);
    if (value > peak.value) Object.assign(peak, { value, at: i });
  }
  return peak;
}

export function magnitude(v: Float64Array): number {
  return Math.sqrt(v[0] ** 2 + v[1] ** 2 + v[2] ** 2);
}

export function stateFields(
  mechanics: Mechanics,
  u: Float64Array,
  recovered = mechanicalFields(mechanics.session.domain, mechanics.groups, u),
): Field[] {
  const { state, groups, session } = mechanics;
  const location = 'regionPoint';
  const fields: Field[] = [
    {
      key: 'stress',
      label: 'Stress',
      dimension: 'stress',
      kind: 'stress',
      location,
      components: recovered.stress,
    },
    displacementField(mechanics, u),
    {
      key: 'strain',
      label: state.large ? "Green's strain" : 'Strain',
      dimension: 'none',
      kind: 'strain',
      location,
      components: recovered.strain,
    },
  ];
  if (groups.some(({ plastic }) => plastic)) {
    fields.push({
      key: 'plasticStrain',
      label: 'Plastic strain',
      dimension: 'none',
      kind: 'scalar',
      location,
      components: [recovered.plasticStrain],
    });
  }
  if (session.model.initialTemperature !== undefined) fields.push(temperatureField(state.temperature));
  return fields;
}

export function temperatureField(values: Float64Array): Field {
  return {
    key: 'temperature',
    label: 'Temperature',
    dimension: 'temperature',
    kind: 'scalar',
    location: 'point',
    components: [values],
  };
}

function warnOfRange(
  { session, state, groups }: Mechanics,
  displacement: number,
  strain: number,
  hourglassShare: number,
): void {
  const anyStrain = groups.every(({ plastic, points }) => plastic || points.part.region.input?.hyperelastic);
  for (const warning of lockingWarnings(session.body)) session.warn(warning);
  if (!state.large && displacement > SMALL_DISPLACEMENT * boundingBox(session.body.mesh).size) {
    session.warn(
      "Displacements exceed a tenth of the model's size, which small-deformation theory does not cover.",
    );
  } else if (strain > SMALL_STRAIN && !(state.large && anyStrain)) {
    session.warn(
      `Strains reach ${formatNumber(strain, 2)}, beyond the range of a linear elastic law or of small-strain theory.`,
    );
  }
  if (hourglassShare > HOURGLASS_SHARE) {
    const share = formatNumber(100 * hourglassShare, 2);
    session.warn(
      `Hourglass control holds ${share} % of the energy. Refine the mesh, or use other elements than reduced linear ones.`,
    );
  }
}

/** The state that a static or dynamic step ended in. */
export function describeState(
  mechanics: Mechanics,
  step: LoadStep,
  restraints: Restraints,
  report: StepReport,
  label: string,
  time: number,
): void {
  const { session, u, dofs, groups } = mechanics;
  const { domain, body } = session;
  const recovered = mechanicalFields(domain, groups, u);
  const fields = stateFields(mechanics, u, recovered);
  report.frame(label, fields, time);
  const peak = (
    key: string,
    title: string,
    { dimension, components }: Field,
    measure: (values: Float64Array) => number,
  ) => {
    const { value, at } = peakOf(components, measure);
    const node = at < domain.nodeIds.length ? at : domain.copiedNodes[at - domain.nodeIds.length];
    report.quantity(key, title, dimension, value, {
      note: value > 0 ? `At ${describeNode(body.mesh, node)}.` : undefined,
    });
    return value;
  };
  const displacement = peak('largestDisplacement', 'Largest displacement', fields[1], magnitude);
  peak('largestVonMises', 'Largest von Mises stress', fields[0], vonMises);
  if (fields[3]?.key === 'plasticStrain')
    peak('largestPlasticStrain', 'Largest plastic strain', fields[3], ([value]) => value);
  const axial = dofs.at(body.mesh.nodeIds.length, 2);
  if (axial >= 0) report.quantity('axialStrain', 'Strain along z', 'none', u[axial]);
  const finite = (part: number) => mechanics.state.large && groups[part].plastic;
  const strain = largestOrdinaryStrain(body, domain, recovered.strain.slice(0, 3), finite);
  warnOfRange(mechanics, displacement, strain, recovered.hourglassShare);

  if (step.supports.length === 0) return;
  const reactions = restraints.reactions(mechanics.balance, step.supports.length);
  // What is left of a cancellation is not worth a reader's attention.
  const noise = 1e-9 * mechanics.balance.reduce((sum, value) => sum + Math.abs(value), 0);
  const cleaned = (forces: number[]) => forces.map((force) => (Math.abs(force) > noise ? force : 0));
  const total = AXES.map((_, c) => reactions.reduce((sum, row) => sum + row[c], 0));
  report.quantity('reaction', 'Total reaction', 'force', cleaned(total), { labels: AXES });
  report.table({
    key: 'reactions',
    label: 'Reactions',
    columns: [
      { key: 'support', label: 'Support' },
      ...AXES.map((key) => ({ key, label: key, dimension: 'force' as const })),
    ],
    rows: reactions.map((forces, i) => [describeSupport(step.supports[i], i), ...cleaned(forces)]),
  });
}
