// Classical lamination theory: [N; M] = [A B; B D] [strain; curvature] - the resultants of the climate.
import { InputError } from '../../errors.ts';
import { FailureCheck, uncheckedWarnings } from '../../laminates/failure.ts';
import { plyState } from '../../laminates/point-state.ts';
import { CRITERIA, pliesOf, thicknessOf, type Criterion } from '../../laminates/schema.ts';
import {
  climateResultants,
  layersOf,
  plateSection,
  stressAt,
  turning,
  type Layer,
} from '../../laminates/section.ts';
import { apply, inverse, largestEntry } from '../../linalg/small.ts';
import type { Place, PointState } from '../../links/point-state.ts';
import { gaussLine } from '../../mesh/quadrature.ts';
import { formatList } from '../../model/format.ts';
import { addCheck, emptyResult, type Dataset, type Result } from '../../results.ts';
import { heightsIn, stackPicture, type Profile } from './picture.ts';
import { PLANE_LABELS, type LaminateModel } from './schema.ts';
import { describeStiffness } from './stiffness.ts';

const ENVELOPE_DIRECTIONS = 180;
const PLY_LABELS = ['11', '22', '12'];
const criteria = Object.keys(CRITERIA) as Criterion[];

function prepare({ materials, laminate, analysis }: LaminateModel) {
  const layers = layersOf(pliesOf(laminate), materials);
  const section = plateSection(layers, laminate.shearFactor);
  const climate = { temperatureChange: analysis.temperatureChange ?? 0, moisture: analysis.moisture ?? 0 };
  const compliance = inverse(section.stiffness);
  const loads = [analysis.forces, analysis.moments].flatMap((given) =>
    PLANE_LABELS.map((label) => given?.[label] ?? 0),
  );
  return {
    layers,
    section,
    climate,
    compliance,
    loads,
    residual: apply(compliance, climateResultants(section, climate)),
  };
}

type State = ReturnType<typeof prepare>;

export function draw(model: LaminateModel): Result {
  const { layers, section } = prepare(model);
  const result = emptyResult();
  describeStiffness(result, layers, section);
  result.datasets.push(stackPicture(layers));
  return result;
}

function totalStrain({ compliance, loads, residual }: State): number[] {
  return apply(compliance, loads).map((value, i) => value + residual[i]);
}

export function stateAt(model: LaminateModel, _: Dataset, place: Place): PointState {
  if (place.at) throw new InputError('A laminate is the same everywhere. Give only a ply.');
  const state = prepare(model);
  return plyState(state.layers, totalStrain(state), state.climate, place);
}

/** Integrates the stresses again, by another rule. */
function checkBalance(
  result: Result,
  { layers, loads, section, climate }: State,
  stress: (layer: Layer, z: number) => number[],
): void {
  const h = thicknessOf(layers);
  const sums = loads.map(() => 0);
  for (const layer of layers) {
    const { points, weights } = gaussLine(layer.graded ? 60 : 2);
    points.forEach(([x], q) => {
      const z = layer.bottom + x * (layer.top - layer.bottom);
      const force = stress(layer, z).map((value) => value * weights[q] * (layer.top - layer.bottom));
      [...force, ...force.map((value) => z * value)].forEach((value, i) => (sums[i] += value));
    });
  }
  const size = (resultants: number[]) =>
    largestEntry([resultants.map((value, i) => (i < 3 ? value : value / h))]);
  const breach =
    size(sums.map((value, i) => value - loads[i])) /
      (size(loads) + size(climateResultants(section, climate))) || 0;
  addCheck(
    result,
    'Stresses',
    'The ply stresses add up to the loads',
    breach,
    layers.some(({ graded }) => graded) ? 1e-3 : 1e-9,
  );
}

function describeStresses(result: Result, state: State): Profile[] {
  const { layers, climate } = state;
  const section = 'Stresses';
  const strain = totalStrain(state);
  const stress = (layer: Layer, z: number) => stressAt(layer, z, strain, climate);
  const own = (layer: Layer, z: number) => apply(turning(layer.angle), stress(layer, z));
  checkBalance(result, state, stress);
  if (!strain.some(Boolean)) return [];
  result.quantities.push(
    {
      key: 'strain',
      label: 'Strain of the middle surface',
      section,
      dimension: 'none',
      value: strain.slice(0, 3),
      labels: PLANE_LABELS,
    },
    {
      key: 'curvature',
      label: 'Curvature',
      section,
      dimension: 'curvature',
      value: strain
        .slice(3)
        .map((value) =>
          Math.abs(value) * thicknessOf(layers) < 1e-12 * largestEntry([strain.slice(0, 3)]) ? 0 : value,
        ),
      labels: PLANE_LABELS,
    },
  );
  result.tables.push({
    key: 'plies',
    label: "Stresses in each ply's own axes",
    section,
    columns: [
      { key: 'ply', label: 'Ply' },
      { key: 'angle', label: 'Angle', dimension: 'angle' },
      { key: 'face', label: 'Face' },
      ...PLY_LABELS.map((label) => ({ key: `stress${label}`, label, dimension: 'stress' as const })),
    ],
    rows: layers.flatMap((layer, i) =>
      (['bottom', 'top'] as const).map((face) => [i + 1, layer.angle, face, ...own(layer, layer[face])]),
    ),
  });
  const places = layers.flatMap((layer) => heightsIn(layer).map((z) => ({ layer, z })));
  result.curves.push({
    key: 'stressProfile',
    label: 'Through the thickness',
    section,
    x: { label: 'Stress', dimension: 'stress' },
    y: { label: 'z', dimension: 'length' },
    series: PLANE_LABELS.map((label, k) => ({
      label,
      x: places.map(({ layer, z }) => stress(layer, z)[k]),
      y: places.map(({ z }) => z),
    })),
  });
  return PLY_LABELS.map((label, k) => ({
    key: `stress${label}`,
    label: `Stress ${label}`,
    dimension: 'stress',
    valueAt: (ply, z) => own(layers[ply], z)[k],
  }));
}

function describeFailure(
  result: Result,
  { materials, analysis }: LaminateModel,
  { layers, climate, compliance, loads, residual }: State,
): void {
  const section = 'Failure of the first ply';
  const check = new FailureCheck(layers, materials);
  if (!check.possible) return;
  result.warnings.push(...uncheckedWarnings(layers, materials));
  const under = (criterion: Criterion, resultants: number[]) =>
    check.first(criterion, apply(compliance, resultants), residual, climate);
  const found = criteria.map((criterion) => under(criterion, loads));
  const failing = (most: number) =>
    formatList(criteria.filter((_, i) => found[i].reserve <= most).map((criterion) => CRITERIA[criterion]));
  if (failing(0)) result.warnings.push(`Temperature and moisture alone fail a ply, by ${failing(0)}.`);
  else if (failing(1))
    result.warnings.push(
      `A ply fails under these loads, by ${failing(1)}. The stresses are those of an undamaged laminate.`,
    );
  if (loads.some(Boolean)) {
    const value = found.map(({ reserve }) => reserve);
    result.quantities.push({
      key: 'reserveFactors',
      label: 'Reserve factor',
      section,
      dimension: 'none',
      value,
      labels: Object.values(CRITERIA),
      hidden: true,
      headline: true,
    });
    result.tables.push({
      key: 'failure',
      label: 'By each criterion',
      section,
      columns: [
        { key: 'criterion', label: 'Criterion' },
        { key: 'reserve', label: 'Reserve factor', dimension: 'none' },
        { key: 'ply', label: 'Ply' },
        { key: 'mode', label: 'Mode' },
      ],
      rows: found.map(({ reserve, ply, mode }, i) => [CRITERIA[criteria[i]], reserve, ply, mode]),
      note: 'The factor multiplies the forces and moments, and not the temperature or the moisture.',
    });
  }

  const [a, b] = analysis.envelope
    .split('-')
    .map((label) => PLANE_LABELS.findIndex((known) => known === label));
  const forces = (x: number, y: number) => loads.map((_, i) => (i === a ? x : i === b ? y : 0));
  // Rays are spread in proportion to the strengths along the two axes, or a slender envelope would get few.
  const reach = (x: number, y: number) =>
    under('maximumStress', forces(x, y)).reserve + under('maximumStress', forces(-x, -y)).reserve || 1;
  const [width, height] = [reach(1, 0), reach(0, 1)];
  const rays = Array.from(
    { length: ENVELOPE_DIRECTIONS + 1 },
    (_, i) => (2 * Math.PI * i) / ENVELOPE_DIRECTIONS,
  ).map((turn) => [width * Math.cos(turn), height * Math.sin(turn)]);
  const onlyThese = loads.every((value, i) => !value || i === a || i === b) && loads.some(Boolean);
  result.curves.push({
    key: 'envelope',
    label: 'Envelope, with no other load',
    section,
    x: { label: `Force ${PLANE_LABELS[a]}`, dimension: 'lineLoad' },
    y: { label: `Force ${PLANE_LABELS[b]}`, dimension: 'lineLoad' },
    series: criteria.map((criterion) => {
      const reserves = rays.map(([x, y]) => under(criterion, forces(x, y)).reserve);
      return {
        label: CRITERIA[criterion],
        x: rays.map(([x], i) => x * reserves[i]),
        y: rays.map(([, y], i) => y * reserves[i]),
      };
    }),
    marks: onlyThese ? [{ label: 'Load', x: loads[a], y: loads[b] }] : [],
  });
}

export function solve(model: LaminateModel): Result {
  const state = prepare(model);
  const result = emptyResult();
  describeStiffness(result, state.layers, state.section);
  describeFailure(result, model, state);
  const profiles = describeStresses(result, state);
  result.datasets.push(stackPicture(state.layers, profiles));
  return result;
}
