// Loads as nodal forces, and the initial velocity. Pressure and centrifugal load follow the deformed body.
import { InputError } from '../../errors.ts';
import { sumForces } from '../../fem/assembly.ts';
import { Dofs } from '../../fem/dofs.ts';
import type { AccelerationField } from '../../fem/elements/body-force.ts';
import { surfacesOf, type Surface } from '../../fem/elements/surface.ts';
import { cross } from '../../linalg/small.ts';
import { AXES } from '../../materials/voigt.ts';
import { describeNode, indicesWhere, positionOf } from '../../mesh/mesh.ts';
import type { Load } from '../../solids/conditions-schema.ts';
import { accelerationOf, mechanicalLoad } from '../../solids/loads.ts';
import type { Session } from '../../solids/session.ts';
import { placed, type Placed } from '../../solids/step.ts';
import { refuseIf } from '../../solids/validate.ts';
import type { Nodes } from './elements.ts';
import { scheduleOf } from './schedule.ts';
import type { ExplicitModel } from './schema.ts';
import type { Solid } from './solid.ts';

/** Adds so many times the load. */
type AddLoad = (factor: number, forces: Float64Array) => void;

function deadLoad(session: Session, load: Placed<Load>, { mesh, dimensions, u, masses }: Nodes): AddLoad {
  const dofs = new Dofs(AXES, new Uint8Array(masses.length).fill(2 ** dimensions - 1));
  const terms = mechanicalLoad(session, load, dofs, [], false).map((group) => ({ group, factor: -1 }));
  const { balance } = sumForces(terms, u);
  const loaded = indicesWhere(u.length, (dof) => balance[dof] !== 0);
  const loose = loaded.find((dof) => masses[dofs.nodeOf[dof]] === 0);
  if (loose !== undefined)
    throw new InputError(`${describeNode(mesh, dofs.nodeOf[loose])} belongs to no element.`, load.path);
  return (factor, forces) => {
    for (const dof of loaded) forces[dof] += factor * balance[dof];
  };
}

function edgePressure(
  { connectivity, coordinates, section }: Surface,
  u: Float64Array,
  pressure: number,
): AddLoad {
  const place = (node: number, k: number) => coordinates[3 * node + k] + u[2 * node + k];
  return (factor, forces) => {
    const half = (factor * pressure * section.extent) / 2;
    for (let at = 0; at < connectivity.length; at++) {
      const [from, to] = [connectivity[at & ~1], connectivity[at | 1]];
      forces[2 * connectivity[at]] -= half * (place(to, 1) - place(from, 1));
      forces[2 * connectivity[at] + 1] += half * (place(to, 0) - place(from, 0));
    }
  };
}

/** On a bilinear face, a node takes a twelfth of the cross products of its two edges and of the diagonals. */
function facePressure(
  { connectivity, coordinates, type }: Surface,
  u: Float64Array,
  pressure: number,
): AddLoad {
  const size = type.nodes.length;
  const x = new Float64Array(12);
  const span = (from: number, to: number, k: number) =>
    x[3 * (to & 3) + (k % 3)] - x[3 * (from & 3) + (k % 3)];
  const area = (a: number, b: number, c: number, d: number, k: number) =>
    span(a, b, k + 1) * span(c, d, k + 2) - span(a, b, k + 2) * span(c, d, k + 1);
  return (factor, forces) => {
    for (let first = 0; first < connectivity.length; first += size) {
      // A triangle has its last corner twice.
      const dofOf = (a: number) => 3 * connectivity[first + Math.min(a, size - 1)];
      for (let a = 0; a < 4; a++)
        for (let k = 0; k < 3; k++) x[3 * a + k] = coordinates[dofOf(a) + k] + u[dofOf(a) + k];
      for (let k = 0; k < 3; k++) {
        const whole = area(0, 2, 1, 3, k);
        for (let a = 0; a < 4; a++)
          forces[dofOf(a) + k] -= (factor * pressure * (whole + area(a, a + 1, a, a + 3, k))) / 12;
      }
    }
  };
}

/** It acts on the true masses, whatever their scaling. */
function bodyLoad(solid: Solid, cells: Set<number>, { constant, gradient }: AccelerationField): AddLoad {
  const { mesh, dimensions, u } = solid.nodes;
  const masses = new Float64Array(mesh.nodeIds.length);
  for (const { part, connectivity, trueMasses } of solid.groups) {
    connectivity.forEach((node, i) => {
      if (cells.has(part.cells[Math.floor(i / part.type.nodes.length)])) masses[node] += trueMasses[i];
    });
  }
  const varying = gradient.flat().some(Boolean) ? dimensions : 0;
  return (factor, forces) => {
    for (let node = 0; node < masses.length; node++) {
      for (let c = 0; c < dimensions; c++) {
        let acceleration = constant[c];
        for (let k = 0; k < varying; k++)
          acceleration += gradient[c][k] * (mesh.coordinates[3 * node + k] + u[dimensions * node + k]);
        forces[dimensions * node + c] += factor * masses[node] * acceleration;
      }
    }
  };
}

function partsOf(session: Session, solid: Solid, load: Placed<Load>): AddLoad[] {
  const { u, dimensions } = solid.nodes;
  if (load.type === 'gravity' || load.type === 'centrifugal')
    return [bodyLoad(solid, new Set(session.select(load, 'cells')), accelerationOf(session, load))];
  if (load.type !== 'pressure') return [deadLoad(session, load, solid.nodes)];
  const surfaces = surfacesOf(session.body, session.select(load, 'faces'));
  return surfaces.map((surface) => (dimensions === 2 ? edgePressure : facePressure)(surface, u, load.value));
}

export function loadsOf(session: Session, solid: Solid, { loads, analysis }: ExplicitModel) {
  const entries = placed(loads, ['loads']).map((load) => ({
    schedule: scheduleOf(load, analysis),
    parts: partsOf(session, solid, load),
  }));
  return (t: number, forces: Float64Array): void => {
    for (const { schedule, parts } of entries) for (const add of parts) add(schedule(t), forces);
  };
}

export function initialVelocities(
  session: Session,
  nodes: Nodes,
  { initialVelocity }: ExplicitModel,
): Float64Array {
  const { mesh, dimensions, masses } = nodes;
  const v = new Float64Array(nodes.u.length);
  for (const entry of placed(initialVelocity, ['initialVelocity'])) {
    const { value, spin = [0, 0, 0] } = entry;
    refuseIf(
      dimensions === 2 && (value[2] || spin[0] || spin[1]),
      'leaves the plane of this 2D model.',
      entry,
    );
    for (const node of session.select(entry, 'nodes').filter((own) => masses[own] > 0)) {
      const turning = cross(spin, positionOf(mesh, node));
      for (let c = 0; c < dimensions; c++) v[dimensions * node + c] = (value[c] ?? 0) + turning[c];
    }
  }
  return v;
}
