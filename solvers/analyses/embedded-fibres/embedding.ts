// The fibres of a run: their beams, and the ties that couple them to the solid.
import { InputError } from '../../errors.ts';
import type { Body } from '../../fem/body.ts';
import type { Dofs } from '../../fem/dofs.ts';
import type { ElementGroup } from '../../fem/element.ts';
import { largestEntry } from '../../linalg/small.ts';
import { Locator } from '../../mesh/locate.ts';
import { meshDimension } from '../../mesh/mesh.ts';
import { BeamGroup } from './beams.ts';
import { Frames } from './kinematics.ts';
import { layOut, type Fibre, type Layout, type Reader } from './layout.ts';
import { LineCoupling } from './mortar.ts';
import type { FibreModel } from './schema.ts';
import { surfaceMultipliers } from './surface.ts';
import { tieGroups, type Multiplier, type Tie } from './ties.ts';
import { Unknowns } from './unknowns.ts';

/** Over the solid's stiffness. The gap is then about a hundredth of what the solid around the fibre gives way. */
const PENALTY_RATIO = 100;
/** Of the methods that tie single points. */
const MOST_POINTS = 1e6;

export function locatorOf({ mesh, cells }: Body): Locator {
  if (meshDimension(mesh) < 3)
    throw new InputError(`is a ${meshDimension(mesh)}D mesh, but fibres need a 3D solid.`, ['geometry']);
  return new Locator(mesh, cells);
}

function requireFewPoints({ elements }: Layout, { coupling }: FibreModel['analysis']): void {
  const spans = elements.reduce((sum, { segments }) => sum + segments.length, 0);
  const perSpan =
    { mortar: 0, gaussPoints: 1, surface: coupling.pointsAround ?? 16 }[coupling.method] * coupling.points;
  if (spans * perSpan <= MOST_POINTS) return;
  const message = `"${coupling.method}" would tie up to ${spans * perSpan} points; the limit is ${MOST_POINTS}.`;
  throw new InputError(message, ['analysis', 'coupling', 'method']);
}

export class Embedding {
  readonly locator: Locator;
  readonly layout: Layout;
  readonly unknowns: Unknowns;
  /** Of the solid and the fibres together. */
  readonly dofs: Dofs;
  readonly penalty: number;
  readonly multipliers = new Map<Fibre, Multiplier[]>();
  readonly ties: Tie[];
  readonly frames: Frames;
  readonly beams: BeamGroup[];
  /** The beams and the ties. */
  readonly groups: ElementGroup[];

  constructor(model: FibreModel, body: Body, solid: Dofs, reader: Reader) {
    const { coupling, largeDeformation } = model.analysis;
    const locator = (this.locator = locatorOf(body));
    const layout = (this.layout = layOut(model, locator, reader));
    const unknowns = (this.unknowns = new Unknowns(solid, body.mesh.nodeIds.length, layout));
    requireFewPoints(layout, model.analysis);
    const line = new LineCoupling(locator, unknowns, coupling);
    for (const fibre of layout.fibres)
      this.multipliers.set(
        fibre,
        coupling.method === 'surface'
          ? surfaceMultipliers(locator, unknowns, coupling, fibre)
          : line.multipliers(fibre),
      );
    this.dofs = unknowns.dofs();
    this.ties = [...this.multipliers.values()].flat().flatMap(({ ties }) => ties);
    const stiffest = Math.max(...body.parts.map(({ region }) => largestEntry(region.material.stiffness!)));
    this.penalty = coupling.penalty ?? PENALTY_RATIO * stiffest;

    this.frames = new Frames(layout.nodes);
    const unstrained = new Frames(layout.nodes);
    this.beams = [...Map.groupBy(layout.elements, ({ fibre }) => fibre.twists).values()].map(
      (elements) => new BeamGroup(elements, unknowns, this.frames, unstrained, largeDeformation),
    );
    this.groups = [...this.beams, ...tieGroups(this.ties, this.penalty)];
  }
}
