// From the model's families to beam elements, each cut into its segments inside the solid.
import type { SolveContext } from '../../analysis.ts';
import { InputError, atField, within } from '../../errors.ts';
import { dotProduct } from '../../linalg/small.ts';
import type { Locator } from '../../mesh/locate.ts';
import { describePoint, nodesOfCell, positionOf, typeOfCell } from '../../mesh/mesh.ts';
import { segmentsOf, type Segment } from '../../mesh/segments.ts';
import { formatList } from '../../model/format.ts';
import { placed, type Placed } from '../../solids/step.ts';
import { helixCourse, polylineCourse, shifted, type Course } from './courses.ts';
import { ENDS, MOST_ELEMENTS, type FamilyInput } from './fibre-schema.ts';
import { HermiteCurve, type CurvePoint } from './hermite.ts';
import { patternCourses, trimmed } from './patterns.ts';
import { HEADINGS, readPolylines } from './polyline-table.ts';
import type { FibreModel } from './schema.ts';
import { sectionOf, type RoundSection } from './section.ts';
import { nodesAlong, type Limits } from './subdivide.ts';
import { times } from './vectors.ts';

/** Beam elements over the solid's: shorter ones gain nothing, and tend to lock. */
const LENGTH_RATIO = 2.5;
/** The most that an element turns, which keeps the force in a hoop within 1 %; and the most if the model counts them. */
const [USUAL_TURN, MOST_TURN] = [Math.PI / 12, Math.PI / 3];
/** Of the diameter: how far an element may stray from the course. */
const STRAY = 0.1;
const SIZE_SAMPLES = 7;

export type Family = Placed<FamilyInput> & { label: string; section: RoundSection };

export interface FibreNode extends CurvePoint {
  /** Among the nodes of all fibres. */
  index: number;
}

export interface Fibre {
  family: Family;
  name: string;
  straight: boolean;
  closed: boolean;
  /** Whether its sections have a twist of their own, as in a Kirchhoff-Love beam. */
  twists: boolean;
  length: number;
  nodes: FibreNode[];
  elements: BeamElement[];
}

export class BeamElement extends HermiteCurve<FibreNode> {
  readonly fibre: Fibre;
  /** Among the elements of all fibres. */
  readonly index: number;
  readonly segments: Segment[];

  constructor(fibre: Fibre, index: number, from: FibreNode, to: FibreNode, locator: Locator) {
    super(from, to, fibre.straight);
    this.fibre = fibre;
    this.index = index;
    this.segments = segmentsOf(locator, this);
  }
}

export interface Layout {
  families: Family[];
  fibres: Fibre[];
  elements: BeamElement[];
  nodes: FibreNode[];
  warnings: string[];
}

export type Reader = Pick<SolveContext, 'readTable' | 'units'>;

function coursesOf(family: Family, { readTable, units }: Reader, warnings: string[]): Course[] {
  const { diameter } = family;
  switch (family.type) {
    case 'line':
      return [atField(['to'], () => polylineCourse([family.from, family.to], diameter))];
    case 'polyline':
      return [atField(['points'], () => polylineCourse(family.points, diameter, family.bendRadius))];
    case 'helix':
      return [helixCourse(family)];
    case 'file': {
      const table = atField(['file'], () => readTable(family.file, HEADINGS));
      const unread = table.columns.filter(({ name }) => name && !HEADINGS.includes(name.toLowerCase()));
      if (unread.length > 0)
        warnings.push(
          `Columns of "${family.file}" that are not read: ${formatList(unread.map(({ name }) => `"${name}"`))}.`,
        );
      const polylines = atField(['file'], () => readPolylines(table, units), `"${family.file}" `);
      return [...polylines].map(([name, points]) => ({
        ...atField(
          ['file'],
          () => polylineCourse(points, diameter, family.bendRadius),
          `the fibre "${name}" `,
        ),
        name,
      }));
    }
    default:
      return patternCourses(family);
  }
}

function copiesOf(family: Family, originals: Course[], locator: Locator): Course[] {
  const { count, step } = family.repeat ?? { count: 1, step: [0, 0, 0] };
  if (count * originals.length > MOST_ELEMENTS)
    throw new InputError(`makes ${count * originals.length} fibres; the limit is ${MOST_ELEMENTS}.`, [
      'repeat',
    ]);
  const copies = Array.from({ length: count }, (_, i) =>
    originals.map((course) => shifted(course, times(i, step))),
  ).flat();
  if (family.type !== 'grid' && family.type !== 'ply') return copies;
  const kept = copies.flatMap((course) => trimmed(course, locator, family.diameter));
  if (kept.length === 0) throw new InputError('has no fibre inside the solid.');
  return kept;
}

/** The mean distance between the solid's nodes along a course, or NaN if no sample of it is inside. */
export function solidSpacing(locator: Locator, points: CurvePoint[]): number {
  const { mesh } = locator;
  const spacings = points.flatMap(({ position, tangent }) => {
    const cell = locator.locate(position);
    if (cell < 0) return [];
    const along = Array.from(nodesOfCell(mesh, cell), (node) => dotProduct(positionOf(mesh, node), tangent));
    return [(Math.max(...along) - Math.min(...along)) / typeOfCell(mesh, cell).order];
  });
  return spacings.reduce((sum, spacing) => sum + spacing, 0) / spacings.length;
}

function limitsOf(
  { elements, elementLength, diameter }: Family,
  { pieces }: Course,
  locator: Locator,
): Limits {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (elements) return { length: length / elements, turn: MOST_TURN, stray: Infinity };
  // Uneven shares do not fall on the faces of a regular mesh, where rounding would choose the cell.
  const samples = pieces.flatMap(({ at }) =>
    Array.from({ length: SIZE_SAMPLES }, (_, i) => at((i + Math.SQRT1_2) / SIZE_SAMPLES)),
  );
  const longest = elementLength ?? (LENGTH_RATIO * solidSpacing(locator, samples) || length / SIZE_SAMPLES);
  return { length: longest, turn: USUAL_TURN, stray: STRAY * diameter };
}

function addFibre(layout: Layout, family: Family, course: Course, name: string, locator: Locator): void {
  const { straight = false, closed = false } = course;
  const subject = `the fibre that starts at ${describePoint(course.pieces[0].at(0).position)}`;
  if (!straight && family.beam === 'torsionFree')
    throw new InputError(`"torsionFree" is for straight fibres, but ${subject} is curved.`, ['beam']);
  const end = ENDS.find((key) => family[key]);
  if (closed && end) throw new InputError(`${subject} is a closed loop, and has no ${end}.`, [end]);
  let total = layout.elements.length;
  const accept = (count: number) => {
    if ((total += count) <= MOST_ELEMENTS) return;
    throw new InputError(`brings the beam elements to more than the limit of ${MOST_ELEMENTS}.`);
  };
  const points = nodesAlong(course, limitsOf(family, course, locator), accept);
  const nodes = points
    .slice(0, closed ? -1 : undefined)
    .map((point, i) => ({ ...point, index: layout.nodes.length + i }));
  const twists = !straight || family.beam === 'kirchhoffLove';
  const fibre: Fibre = { family, name, straight, closed, twists, length: 0, nodes, elements: [] };
  for (let i = 0; i < points.length - 1; i++) {
    const element = new BeamElement(
      fibre,
      layout.elements.length,
      nodes[i],
      nodes[(i + 1) % nodes.length],
      locator,
    );
    fibre.elements.push(element);
    fibre.length += element.length;
    layout.elements.push(element);
  }
  for (const node of nodes) layout.nodes.push(node);
  layout.fibres.push(fibre);
}

export function layOut(
  model: Pick<FibreModel, 'fibres' | 'materials'>,
  locator: Locator,
  reader: Reader,
): Layout {
  const families = placed(model.fibres, ['fibres']).map((family, i) => ({
    ...family,
    label: family.name ?? `${family.type} ${i + 1}`,
    section: sectionOf(family, model.materials),
  }));
  const layout: Layout = { families, fibres: [], elements: [], nodes: [], warnings: [] };
  for (const family of families) {
    within(family.path, () => {
      const courses = copiesOf(family, coursesOf(family, reader, layout.warnings), locator);
      courses.forEach((course, i) => {
        const own = course.name !== undefined && !family.repeat ? course.name : i + 1;
        addFibre(
          layout,
          family,
          course,
          courses.length > 1 ? `${family.label}, ${own}` : family.label,
          locator,
        );
      });
    });
  }
  return layout;
}

export function endNodes({ nodes }: Fibre): Record<(typeof ENDS)[number], FibreNode> {
  return { start: nodes[0], end: nodes[nodes.length - 1] };
}
