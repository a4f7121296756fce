// How far a result can be trusted.
import { dotProduct } from '../../linalg/small.ts';
import { describePoint, positionOf } from '../../mesh/mesh.ts';
import { formatNumber } from '../../model/format.ts';
import { addCheck } from '../../results.ts';
import { pointsOf, readingAt, stateAt, type CrackElement } from './cracks.ts';
import type { PathRecord } from './record.ts';
import type { Specimen } from './specimen.ts';

const BALANCE = 1e-5;
/** Of the work of the loads. The steps miss a little of it, as chords of the curve. */
const ENERGY = 0.02;
/** Of the elastic energy. */
const SOFT_INTERFACES = 0.1;
/** Of an element's size. */
const FAR_SLIP = 0.5;

/** A front that cannot move keeps its last element shut, however fine the mesh. */
function spansWholeZone(element: CrackElement): boolean {
  const { group, upper, lower, precracked } = element;
  if (precracked || upper.some((node, a) => node === lower[a])) return false;
  const points = pointsOf(element);
  return (
    points.some((point) => stateAt(group, point, 'damage') >= 1) &&
    points.some((point) => stateAt(group, point, 'usage') < 1)
  );
}

function slidesFar(element: CrackElement): boolean {
  const { group } = element;
  const points = pointsOf(element);
  const size = Math.sqrt(2 * points.reduce((sum, point) => sum + readingAt(group, point, 'area'), 0));
  return points.some(
    (point) => readingAt(group, point, 'opening') < 0 && readingAt(group, point, 'slip') > FAR_SLIP * size,
  );
}

/** Looks at each step for what the interface elements cannot follow, and warns of the first place. */
export class Watch {
  private readonly specimen: Specimen;
  private readonly faults = new Map([
    [
      spansWholeZone,
      'one element reaches from unsoftened to broken, so the curve may oscillate and lie too high. Use smaller elements, or a lower strength with the same energy.',
    ],
    [
      slidesFar,
      'closed faces have slid by more than half an element. Contact acts only between points that began together.',
    ],
  ]);

  constructor(specimen: Specimen) {
    this.specimen = specimen;
  }

  look(): void {
    const { cracks, mechanics } = this.specimen;
    const { session } = mechanics;
    for (const [shows, message] of this.faults) {
      const element = cracks.elements.find(shows);
      if (!element) continue;
      session.warn(`At ${describePoint(positionOf(session.body.mesh, element.upper[0]))}, ${message}`);
      this.faults.delete(shows);
    }
  }
}

export function judge(
  { mechanics, interfaceShare, layout }: Specimen,
  record: PathRecord,
  section: string,
): void {
  const { session, groups, state } = mechanics;
  const { points, last, work } = record;
  const worst = points.reduce((most, { residual }) => Math.max(most, residual), 0);
  addCheck(session.result, section, 'The forces balance at every free node, in every step', worst, BALANCE);
  if (!state.large && !groups.some(({ plastic }) => plastic)) {
    const accounted = dotProduct(last.forces, last.u) / 2 + last.point.totals.dissipated;
    const label = 'The work of the loads is the stored and the dissipated energy';
    addCheck(session.result, section, label, Math.abs(accounted / work - 1), ENERGY);
  }
  if (interfaceShare > SOFT_INTERFACES) {
    session.warn(
      `Before any damage, the interfaces hold ${formatNumber(100 * interfaceShare, 2)} % of the elastic energy. They make the body that much softer than a bonded one.`,
    );
  }
  if (layout.interfaces.some(({ input }) => input.integration === 'subtriangles')) {
    session.warn(
      'Subtriangles share a uniform traction among their nodes otherwise than quadratic solids do, so the stresses beside them are disturbed.',
    );
  }
}
