// Periodic tetrahedra that follow the interfaces of particles: refine a lattice, cut it, improve it, curve it.
import { InputError } from '../../errors.ts';
import { solidVolume, withCoating, type ParticleCell } from '../../microstructure/particles.ts';
import { formatNumber } from '../../model/format.ts';
import { describePoint, indicesWhere, type Mesh } from '../mesh.ts';
import { cutLattice } from './cut.ts';
import { clearOfEquators, equatorGroup } from './equators.ts';
import { Gauge } from './gauge.ts';
import { collapseShortEdges, improveQuality } from './improve.ts';
import { straightJacobian } from './jacobian.ts';
import { buildLattice, refineLattice } from './lattice.ts';
import { Middles } from './middles.ts';
import { continuousAxis, Scene } from './scene.ts';
import { Sizing, THINNEST_GAP } from './sizing.ts';
import { MATRIX } from './surface.ts';
import { requireSize, type Tetrahedra } from './tetrahedra.ts';
import { unfold } from './unfold.ts';

export interface TetrahedraSettings {
  /** The spacing of the lattice. Elements are smaller where curvature or gaps need it. */
  elementSize: number;
  order: 'linear' | 'quadratic';
  /** A factor on the sizes that curvature and gaps ask for. */
  coarsening?: number;
  /** An axis. The mesh follows the plane across it through each particle's centre, as the group EQUATORS.
   * The cell is moved along it if one of them would lie in a face of the box. */
  equators?: number;
}

export interface ParticleMesh extends Mesh {
  /** Per cell, the index of the particle whose core or coating it belongs to, or -1 in the matrix. */
  cellParticles: Int32Array;
}

/** A phase whose meshed volume is off by more than this share gets a warning. */
const VOLUME_ERROR = 0.01;

const percent = (share: number) => `${formatNumber(100 * share, 3)} %`;

function divisionsOf({ size }: ParticleCell, elementSize: number): number[] {
  if (size.length !== 3) throw new InputError('must be a 3D cell to be meshed with tetrahedra.');
  if (!(elementSize > 0)) throw new InputError(`an element size of ${elementSize} must be above 0.`);
  // At least four bricks per period, and none more than twice as long as it is wide.
  const spacing = Math.min(elementSize, Math.min(...size) / 2);
  const divisions = size.map((period) => Math.max(4, Math.ceil(period / spacing - 1e-9)));
  requireSize(divisions.reduce((product, count) => product * count, 6));
  return divisions;
}

/** Per particle, the true volumes of its coating and its core. */
function exactVolumes({ size, particles }: ParticleCell): number[] {
  return particles.flatMap((particle) => {
    const along = continuousAxis(particle, size);
    const [outer, core] = [withCoating(particle), particle].map((solid) =>
      solidVolume(along < 0 ? solid : { ...solid, length: size[along] }, 3),
    );
    return [outer - core, core];
  });
}

/** Refuses a mesh that has lost a particle, and warns of phases whose volume is off. */
function checkVolumes(cell: ParticleCell, meshed: Float64Array): string[] {
  const exact = exactVolumes(cell);
  const lost = exact.findIndex((volume, n) => volume > 0 && meshed[n] === 0);
  if (lost >= 0) {
    const place = describePoint(cell.particles[lost >> 1].centre);
    throw new InputError(`cannot be meshed with tetrahedra: the particle at ${place} is too thin.`);
  }
  const box = cell.size[0] * cell.size[1] * cell.size[2];
  const phaseOf = cell.particles.flatMap(({ phase, coating }) => [coating?.phase, phase]);
  return cell.phases.flatMap((name, phase) => {
    const [found, wanted] = [Array.from(meshed), exact].map((volumes) =>
      volumes.reduce((sum, volume, n) => sum + (phaseOf[n] === phase ? volume / box : 0), 0),
    );
    if (Math.abs(found - wanted) <= VOLUME_ERROR * wanted) return [];
    return `The mesh holds ${percent(found)} of "${name}", and the geometry ${percent(wanted)}. Use smaller or quadratic elements.`;
  });
}

function label(cell: ParticleCell, mesh: Tetrahedra, tetrahedra: Int32Array, middles?: Middles) {
  const cellParticles = new Int32Array(tetrahedra.length).fill(-1);
  const phases = new Int32Array(tetrahedra.length);
  const volumes = new Float64Array(2 * cell.particles.length);
  tetrahedra.forEach((t, n) => {
    mesh.load(t);
    const jacobian = straightJacobian(mesh.xyz);
    if (!(jacobian > 0)) {
      const place = describePoint(Array.from(mesh.xyz.subarray(0, 3)));
      throw new InputError(`cannot be meshed with tetrahedra at ${place}. Try another element size.`);
    }
    const region = mesh.region();
    if (region === MATRIX) return;
    const { particle, solid, parent } = mesh.scene.surfaces[region];
    const coating = parent === MATRIX && cell.particles[particle].coating?.thickness;
    cellParticles[n] = particle;
    phases[n] = solid.phase;
    volumes[2 * particle + (coating ? 0 : 1)] += middles ? middles.volume(t) : jacobian / 6;
  });
  const groups = [...new Set(cell.phases)]
    .map((name) => {
      const members = indicesWhere(phases.length, (n) => cell.phases[phases[n]] === name);
      return { name, kind: 'cells' as const, members };
    })
    .filter(({ members }) => members.length > 0);
  return { cellParticles, groups, warnings: checkVolumes(cell, volumes) };
}

/** A cylinder that lies along an axis of the box, and is at least as long, is a continuous fibre. */
export function meshParticles(
  given: ParticleCell,
  settings: TetrahedraSettings,
  onProgress: (fraction: number) => void = () => {},
): ParticleMesh {
  const cell = settings.equators === undefined ? given : clearOfEquators(given, settings.equators);
  const divisions = divisionsOf(cell, settings.elementSize);
  const quadratic = settings.order === 'quadratic';
  const spacing = Math.max(...cell.size.map((period, k) => period / divisions[k]));
  const scene = new Scene(cell, 1.2 * spacing, settings.equators);
  const sizing = new Sizing(scene, quadratic, settings.coarsening);
  const mesh = buildLattice(scene, divisions);
  refineLattice(mesh, (centre, size) => sizing.tooLarge(centre, size));
  onProgress(0.15);
  cutLattice(mesh);
  onProgress(0.3);
  const straight = new Gauge(mesh, false);
  collapseShortEdges(straight);
  onProgress(0.45);
  improveQuality(straight, 0.25, 0.02, 6);
  onProgress(0.65);
  if (quadratic) improveQuality(new Gauge(mesh, true), 0.08, 0.02, 12);
  onProgress(0.85);

  const tetrahedra = indicesWhere(mesh.count, (t) => mesh.exists(t));
  const middles = quadratic ? new Middles(mesh, tetrahedra) : undefined;
  const labels = label(cell, mesh, tetrahedra, middles);
  if (sizing.thinnest.share < THINNEST_GAP) {
    labels.warnings.push(
      `The gap between ${sizing.thinnest.place} is less than ${percent(THINNEST_GAP)} of the radius. ` +
        'The mesh keeps it open, but too wide, and the fields there are not resolved.',
    );
  }
  if (middles && middles.missed > 0.001 * middles.onInterfaces) {
    labels.warnings.push(
      `${middles.missed} of the ${middles.onInterfaces} middle nodes on interfaces lie short of the surface, to keep their elements valid.`,
    );
  }
  const result: ParticleMesh = { ...unfold(mesh, tetrahedra, middles), ...labels };
  if (scene.equator >= 0) result.groups.push(equatorGroup(mesh, tetrahedra));
  onProgress(1);
  return result;
}
