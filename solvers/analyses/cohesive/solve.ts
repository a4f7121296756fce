// Fracture along cohesive interfaces, after Segurado and LLorca: a part or a unit cell is opened along its
// interfaces, and loaded under control of the sum of their openings.
import type { SolveContext } from '../../analysis.ts';
import { meshBytes } from '../../fem/memory.ts';
import { tractionLaw } from '../../interfaces/schema.ts';
import { dotProduct } from '../../linalg/small.ts';
import { formatQuantity } from '../../model/format.ts';
import { Workspace } from '../../parallel/workspace.ts';
import type { GeometrySize } from '../../preview/facts.ts';
import type { Result } from '../../results.ts';
import { describeState, stateFields } from '../../solids/describe-mechanics.ts';
import { describePath, pathCurve } from './describe.ts';
import { Film } from './film.ts';
import { OpeningPath } from './path.ts';
import { PathRecord } from './record.ts';
import type { CohesiveModel } from './schema.ts';
import { Specimen } from './specimen.ts';
import { Watch, judge } from './trust.ts';

export { draw } from './draw.ts';

/** The Krylov vectors and their corrections. */
const KEPT_VECTORS = 130;

export function estimateMemory(_model: CohesiveModel, facts: GeometrySize): number | undefined {
  return facts.type === 'mesh' ? meshBytes(facts, 3, 'direct', KEPT_VECTORS) : undefined;
}

function describeSpecimen(film: Film, specimen: Specimen, path: OpeningPath, model: CohesiveModel): void {
  const { cracks, drive, elastic, interfaceShare } = specimen;
  const detail = { detail: true };
  if (model.analysis.cell) {
    const strain = dotProduct(drive.monitor.weights, specimen.displacements(elastic));
    film.quantity('initialModulus', 'Initial slope', 'stress', specimen.loadFactor(1) / strain);
  }
  const energies = model.interfaces.map((entry) => tractionLaw(entry).energy);
  const labels = specimen.layout.interfaces.map(({ name }) => name);
  if (energies.length > 0) {
    film.quantity('fractureEnergies', 'Fracture energy in opening', 'areaEnergy', energies, {
      ...detail,
      labels,
    });
    film.quantity(
      'interfaceShare',
      "The interfaces' share of the first elastic energy",
      'none',
      interfaceShare,
      detail,
    );
  }
  film.quantity('interfaceElements', 'Interface elements', 'none', cracks.elements.length, detail);
  film.quantity('unknowns', 'Unknowns', 'none', drive.reduction.size, detail);
  film.quantity('iterations', 'Iterations', 'none', path.corrector.iterations, detail);
  film.quantity('detours', 'Steps that the sum of all openings could not lead', 'none', path.detours, detail);
}

export function solve(model: CohesiveModel, context: SolveContext): Result {
  using workspace = new Workspace(context.threads);
  const { analysis, geometry } = model;
  context.progress({ stage: 'Meshing and inserting interfaces', fraction: 0 });
  const specimen = new Specimen(model, context, workspace);
  const { mechanics, drive, system } = specimen;
  const { result } = mechanics.session;
  const film = new Film(specimen, geometry.type === 'microstructure');
  const path = new OpeningPath(specimen, analysis);
  const record = new PathRecord(specimen.cracks.sites, path.last);
  const watch = new Watch(specimen);
  const step = () => record.points.length - 1;
  const label = () =>
    `Step ${step()}, at ${formatQuantity(path.last.point.x, drive.curve.x.dimension, context.units)}`;

  function show(): void {
    const { point, u } = path.last;
    film.progress(`step ${step()}`, Math.max(0, path.fraction), {
      note: `${point.iterations} iterations`,
      point: { curve: drive.curve, series: 'Path', x: point.x, y: point.y },
    });
    if (!film.moveTo(point, step())) return;
    film.frame(label(), stateFields(mechanics, u), step());
    film.thin();
    context.checkpoint({ ...result, curves: [{ ...pathCurve(drive, record), section: film.section }] });
  }

  let cause: string | undefined;
  for (show(); !path.ended; show()) {
    cause = step() < analysis.stepLimit ? path.advance() : `${analysis.stepLimit} steps were not enough`;
    if (cause) break;
    record.add(path.last);
    watch.look();
  }

  // The elements may hold an attempt that failed.
  system.residual(path.last.state.x, path.last.state.t);
  mechanics.u = path.last.u;
  mechanics.balance = system.trialForces.balance;
  if (cause) {
    const hint = analysis.control === 'displacement' ? '. A snap-back needs opening control' : '';
    film.stopped(label().toLowerCase(), cause + hint);
  }
  if (step() > 0) describePath(film, drive, record);
  describeState(mechanics, specimen.step, specimen.restraints, film, label(), step());
  describeSpecimen(film, specimen, path, model);
  if (step() > 0) judge(specimen, record, film.section);
  return result;
}
