// The faces of a body that a model's interfaces name.
import { InputError, atField } from '../errors.ts';
import type { Body } from '../fem/body.ts';
import { cellOfFace, describeCell, faceOf, typeOfCell } from '../mesh/mesh.ts';
import { groupsNamed, type Selection } from '../mesh/selection.ts';
import { EQUATORS } from '../mesh/tetra/equators.ts';
import { suggest } from '../model/schema.ts';
import type { InterfaceInput } from './schema.ts';

/** The two sides of one face. The normal points out of the cell of `face`. */
export interface FacePair {
  face: number;
  twin: number;
}

export interface LocatedInterface {
  name: string;
  input: InterfaceInput;
  pairs: (FacePair & { precracked: boolean })[];
}

type Test = (pair: FacePair) => boolean;

function within({ mesh, selector }: Body, selection: Selection): Test {
  const nodes = new Set(selector.nodes(selection));
  return ({ face }) => faceOf(mesh, face).nodes.every((node) => nodes.has(node));
}

/** A named surface is taken face by face: its nodes alone may also span faces that are not on it. */
function onSurface(body: Body, selection: Selection): Test {
  const { mesh, selector, partOf } = body;
  const holds = within(body, selection);
  const name = typeof selection === 'string' ? selection : selection.group;
  const faces = new Set(
    groupsNamed(mesh, name ?? '').flatMap(({ kind, members }) => {
      if (kind !== 'cells') return kind === 'faces' ? [...members] : [];
      const flat = [...members].filter((cell) => partOf[cell] < 0 && typeOfCell(mesh, cell).dimension === 2);
      return flat.flatMap((cell) => selector.faceIndex.facesAt(cell));
    }),
  );
  return (pair) => (faces.size === 0 || faces.has(pair.face) || faces.has(pair.twin)) && holds(pair);
}

function betweenRegions({ parts, partOf, regions }: Body, names: string[]): Test {
  const known = [...new Set(regions.map(({ key, phase = key }) => phase))];
  const stray = names.find((name) => !known.includes(name));
  if (stray !== undefined) throw new InputError(`there is no region "${stray}".${suggest(stray, known)}`);
  const nameAt = (face: number) => {
    const { key, phase = key } = parts[partOf[cellOfFace(face)]].region;
    return phase;
  };
  return ({ face, twin }) => names.every((name) => name === nameAt(face) || name === nameAt(twin));
}

function describe({ name, on, between, equators }: InterfaceInput, index: number): string {
  if (name !== undefined || typeof on === 'string') return name ?? (on as string);
  return between?.join('/') ?? (equators ? 'equator' : `interface ${index + 1}`);
}

/** `wrapped` are the faces that meet across the sides of a periodic cell, where no interface can lie. */
export function locateInterfaces(
  body: Body,
  inputs: InterfaceInput[],
  wrapped: FacePair[] = [],
): LocatedInterface[] {
  const inner: FacePair[] = [];
  body.selector.faceIndex.forEachPair((face, twin) => twin >= 0 && inner.push({ face, twin }));
  const owners = new Map<number, number>();
  const beside = ({ face }: FacePair) => `a face of ${describeCell(body.mesh, cellOfFace(face))}`;
  return inputs.map((input, index) => {
    const { on, between, precrack } = input;
    const pairs = atField(
      ['interfaces', index, between ? 'between' : on === undefined ? 'equators' : 'on'],
      () => {
        const test = between ? betweenRegions(body, between) : onSurface(body, on ?? EQUATORS);
        const onSide = between && wrapped.find(test);
        if (onSide)
          throw new InputError(
            `holds ${beside(onSide)}, which lies in a side of the cell. Shift the pattern.`,
          );
        const found = inner.filter(test);
        if (found.length === 0) throw new InputError('selects no face between two elements.');
        const shared = found.find(({ face }) => owners.has(face));
        if (shared)
          throw new InputError(`holds ${beside(shared)}, as interfaces[${owners.get(shared.face)}] does.`);
        return found;
      },
    );
    for (const { face } of pairs) owners.set(face, index);
    const broken = atField(['interfaces', index, 'precrack'], () => {
      if (precrack === undefined) return () => false;
      const test = onSurface(body, precrack);
      if (!pairs.some(test)) throw new InputError('holds no whole face of this interface.');
      return test;
    });
    return {
      name: describe(input, index),
      input,
      pairs: pairs.map((pair) => ({ ...pair, precracked: broken(pair) })),
    };
  });
}
