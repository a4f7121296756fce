// A model's loads as element groups.
import { InputError } from '../errors.ts';
import type { Dofs } from '../fem/dofs.ts';
import { deadLoad, type ElementGroup } from '../fem/element.ts';
import { bodyForceGroup, type AccelerationField } from '../fem/elements/body-force.ts';
import type { MechanicalGroup } from '../fem/elements/mechanical.ts';
import type { ElementPoints } from '../fem/elements/points.ts';
import { exchangeGroup, nodalAreas, pressureGroup, surfacesOf } from '../fem/elements/surface.ts';
import { apply, norm, tabulate, zeros } from '../linalg/small.ts';
import { describeNode, indicesWhere } from '../mesh/mesh.ts';
import { required } from '../model/regions.ts';
import { fromSI } from '../model/units.ts';
import type { Load } from './conditions-schema.ts';
import { tabulated } from './restraints.ts';
import type { Session } from './session.ts';
import type { Placed } from './step.ts';

const STEFAN_BOLTZMANN = 5.670374419e-8;

/** Nodes, which may repeat, and the share of a load that each takes. */
interface Spread {
  nodes: ArrayLike<number>;
  shares: ArrayLike<number>;
}

function overFaces(session: Session, faces: Int32Array): Spread {
  const surfaces = surfacesOf(session.body, faces);
  return {
    nodes: surfaces.flatMap(({ connectivity }) => [...connectivity]),
    shares: surfaces.flatMap((surface) => [...nodalAreas(surface)]),
  };
}

function overNodes(nodes: Int32Array): Spread {
  return { nodes, shares: new Float64Array(nodes.length).fill(1) };
}

function spreadLoad(
  session: Session,
  load: Placed<Load>,
  dofs: Dofs,
  { nodes, shares }: Spread,
  value: number[],
): ElementGroup {
  const [loaded, values]: number[][] = [[], []];
  for (let i = 0; i < nodes.length; i++) {
    value.forEach((component, c) => {
      if (component === 0) return;
      const dof = c < session.body.dimensions ? dofs.at(nodes[i], c) : -1;
      if (dof < 0) {
        const cause =
          c === 2 && dofs.at(nodes[i], 0) >= 0
            ? 'a 2D model takes no load along z'
            : `${describeNode(session.body.mesh, nodes[i])} belongs to no element`;
        throw new InputError(`${cause}.`, load.path);
      }
      loaded.push(dof);
      values.push(component * shares[i]);
    });
  }
  return deadLoad(loaded, values);
}

/** For each group, which of its elements are among the load's cells. */
function elementsUnder<Group extends { points: ElementPoints }>(
  session: Session,
  load: Placed<Load>,
  groups: Group[],
) {
  const cells = new Set(session.select(load, 'cells'));
  const found = groups.map((group) => {
    const own = group.points.part.cells;
    return { group, elements: indicesWhere(own.length, (element) => cells.has(own[element])) };
  });
  return found.filter(({ elements }) => elements.length > 0);
}

export function accelerationOf(
  session: Session,
  load: Placed<Extract<Load, { type: 'gravity' | 'centrifugal' }>>,
): AccelerationField {
  let field: AccelerationField;
  if (load.type === 'gravity')
    field = { constant: [0, 1, 2].map((k) => load.value[k] ?? 0), gradient: zeros(3) };
  else {
    const n = load.axis.map((value) => value / norm(load.axis));
    const gradient = tabulate(3, 3, (i, j) => load.speed ** 2 * (Number(i === j) - n[i] * n[j]));
    field = {
      gradient,
      constant: apply(
        gradient,
        [0, 1, 2].map((k) => -(load.centre?.[k] ?? 0)),
      ),
    };
  }
  const { constant, gradient } = field;
  const { dimensions, parts } = session.body;
  if (dimensions === 2 && (constant[2] || gradient[2][0] || gradient[2][1]))
    throw new InputError('acts out of the plane of this 2D model.', load.path);
  if (parts.some(({ section }) => section.kind === 'axisymmetric') && (constant[0] || gradient[1][1])) {
    throw new InputError('must act along or turn about the y axis in an axisymmetric model.', load.path);
  }
  // The third unknown of a layer is no displacement.
  if (dimensions === 2) gradient[2][2] = 0;
  return field;
}

/** With `follows`, pressure and centrifugal load act on the deformed body, and have a stiffness. */
export function mechanicalLoad(
  session: Session,
  load: Placed<Load>,
  dofs: Dofs,
  groups: MechanicalGroup[],
  follows: boolean,
): ElementGroup[] {
  switch (load.type) {
    case 'nodalForce':
      return [spreadLoad(session, load, dofs, overNodes(session.select(load, 'nodes')), load.value)];
    case 'traction':
      return [spreadLoad(session, load, dofs, overFaces(session, session.select(load, 'faces')), load.value)];
    case 'force': {
      const faces = session.select(load, 'facesIfAny');
      const spread = faces.length > 0 ? overFaces(session, faces) : overNodes(session.select(load, 'nodes'));
      const total = Array.from(spread.shares).reduce((sum, share) => sum + share);
      if (!(total > 0)) throw new InputError('has no area to act on.', load.path);
      return [
        spreadLoad(
          session,
          load,
          dofs,
          spread,
          load.value.map((value) => value / total),
        ),
      ];
    }
    case 'pressure':
      return surfacesOf(session.body, session.select(load, 'faces')).map((surface) => {
        if (surface.type.dimension === 0)
          throw new InputError('a bar has no face for a pressure.', load.path);
        return pressureGroup(surface, dofs, load.value, follows);
      });
    case 'gravity':
    case 'centrifugal':
      return elementsUnder(session, load, groups).map(({ group, elements }) => {
        required(group.points.part.region, 'density', 'density');
        return bodyForceGroup(
          group,
          elements,
          accelerationOf(session, load),
          follows && load.type === 'centrifugal',
        );
      });
    default:
      return [];
  }
}

function throughVolume(points: ElementPoints, elements: Int32Array): Spread {
  const { nodes: size, mapping, volumes, connectivity } = points;
  const shares = [...elements].flatMap((element) => {
    points.load(element);
    return mapping.type.nodes.map((_, a) =>
      volumes.reduce((sum, volume, q) => sum + volume * mapping.values[q * size + a], 0),
    );
  });
  return {
    nodes: shares.map((_, i) => connectivity[elements[Math.floor(i / size)] * size + (i % size)]),
    shares,
  };
}

function radiationConstants({ model, context }: Session): { absoluteZero: number; stefanBoltzmann: number } {
  if (context.units === 'consistent' && !model.constants)
    throw new InputError('are needed for radiation in consistent units.', ['constants']);
  if (context.units !== 'consistent' && model.constants)
    throw new InputError('apply to consistent units only.', ['constants']);
  return (
    model.constants ?? {
      absoluteZero: 0,
      stefanBoltzmann: fromSI(STEFAN_BOLTZMANN, 'radiationConstant', context.units),
    }
  );
}

/** `clock` gives the time that ambient temperatures are read at. */
export function thermalLoad(
  session: Session,
  load: Placed<Load>,
  dofs: Dofs,
  groups: { points: ElementPoints }[],
  clock: () => number,
): ElementGroup[] {
  switch (load.type) {
    case 'nodalHeat':
      return [spreadLoad(session, load, dofs, overNodes(session.select(load, 'nodes')), [load.value])];
    case 'heatFlux':
      return [
        spreadLoad(session, load, dofs, overFaces(session, session.select(load, 'faces')), [load.value]),
      ];
    case 'heatSource':
      return elementsUnder(session, load, groups).map(({ group, elements }) =>
        spreadLoad(session, load, dofs, throughVolume(group.points, elements), [load.value]),
      );
    case 'film':
    case 'radiation': {
      const history = tabulated(Array.isArray(load.ambient) ? load.ambient : [[0, load.ambient]]);
      const { absoluteZero = 0, stefanBoltzmann = 0 } =
        load.type === 'radiation' ? radiationConstants(session) : {};
      const loss = (T: number): [number, number] => {
        const ambient = history(clock());
        if (load.type === 'film') return [load.coefficient * (T - ambient), load.coefficient];
        // Odd in the temperature, so that an iterate below absolute zero is pushed back.
        const cube = load.emissivity * stefanBoltzmann * Math.abs(T - absoluteZero) ** 3;
        return [
          cube * (T - absoluteZero) - load.emissivity * stefanBoltzmann * (ambient - absoluteZero) ** 4,
          4 * cube,
        ];
      };
      return surfacesOf(session.body, session.select(load, 'faces')).map((surface) =>
        exchangeGroup(surface, dofs, loss),
      );
    }
    default:
      return [];
  }
}
