// What the steps of one run share.
import type { SolveContext } from '../analysis.ts';
import { InputError, atField } from '../errors.ts';
import { buildBody, type Body, type Part } from '../fem/body.ts';
import { regionField } from '../fem/fields.ts';
import { domainOf } from '../fem/recovery.ts';
import { behaviourOf, type Behaviour } from '../materials/behaviour.ts';
import { spheroidWarnings } from '../materials/spheroid-keys.ts';
import { addGroups } from '../mesh/groups.ts';
import { boundingBox, describeNode, nodesOfCells } from '../mesh/mesh.ts';
import type { Selection } from '../mesh/selection.ts';
import { resolveRegions } from '../model/regions.ts';
import type { Workspace } from '../parallel/workspace.ts';
import { emptyResult, type Field, type MeshDomain, type Result } from '../results.ts';
import type { SolidModel } from './schema.ts';
import { placed, type Placed } from './step.ts';

/** Where a steady heat step starts its search, if the model does not say. */
const ROOM_TEMPERATURE = 293.15;
const THIN = 0.05;

type BuiltModel = Omit<SolidModel, 'geometry'> & { body: Body };

function readBody({ geometry, regions, materials, groups }: SolidModel, context: SolveContext): Body {
  const mesh = context.readMesh(geometry);
  const body = buildBody(mesh, resolveRegions(regions, materials), geometry);
  if (body.dimensions === 3 && (geometry.plane ?? geometry.thickness))
    throw new InputError('applies to 2D meshes only.', ['geometry', geometry.plane ? 'plane' : 'thickness']);
  addGroups(mesh, body.selector, groups);
  return body;
}

export class Session {
  readonly model: Omit<SolidModel, 'geometry'>;
  readonly context: SolveContext;
  readonly workspace: Workspace;
  readonly body: Body;
  readonly domain: MeshDomain;
  readonly regionField: Field;
  readonly result: Result = emptyResult();
  readonly initialTemperature: Float64Array;
  /** What nodes without a temperature load have: the last heat step's result, or the initial one. */
  baseTemperature: Float64Array;

  /** An analysis that makes its own mesh gives the body, groups included, in place of the geometry. */
  constructor(model: SolidModel | BuiltModel, context: SolveContext, workspace: Workspace) {
    this.model = model;
    this.context = context;
    this.workspace = workspace;
    this.body = 'body' in model ? model.body : readBody(model, context);
    const { mesh } = this.body;
    const plane = 'body' in model ? undefined : model.geometry.plane;
    this.domain = domainOf(this.body);
    this.regionField = regionField(this.body);
    this.result.warnings.push(...mesh.warnings);
    for (const { input } of this.body.regions)
      for (const warning of input?.spheroids ? spheroidWarnings(input.spheroids) : []) this.warn(warning);
    const thickest = Math.max(
      0,
      ...this.body.parts.map(({ section }) => (section.kind === 'layer' ? section.extent : 0)),
    );
    if (!plane && thickest > THIN * boundingBox(mesh).size) {
      this.warn(
        'As in CalculiX, CPS elements act as a layer of solid, and this one is too thick to be in plane stress. ' +
          'Set geometry.plane to "stress" for true plane stress.',
      );
    }
    this.baseTemperature = this.initialTemperature = this.readInitialTemperature();
  }

  readonly behaviourOf = ({ region }: Part): Behaviour => behaviourOf(region.input!, region.axes);

  /** Resolves an entry's `on`. */
  select(entry: Placed<{ on: Selection }>, kind: 'nodes' | 'faces' | 'facesIfAny' | 'cells'): Int32Array {
    return atField([...entry.path, 'on'], () => this.body.selector[kind](entry.on));
  }

  warn(warning: string): void {
    if (!this.result.warnings.includes(warning)) this.result.warnings.push(warning);
  }

  private readInitialTemperature(): Float64Array {
    const { mesh, cells } = this.body;
    const given = this.model.initialTemperature ?? ROOM_TEMPERATURE;
    const values = new Float64Array(mesh.nodeIds.length).fill(typeof given === 'number' ? given : NaN);
    if (typeof given === 'number') return values;
    for (const patch of placed(given, ['initialTemperature']))
      for (const node of this.select(patch, 'nodes')) values[node] = patch.value;
    const bare = nodesOfCells(mesh, cells).find((node) => Number.isNaN(values[node]));
    if (bare !== undefined)
      throw new InputError(`leaves out ${describeNode(mesh, bare)}.`, ['initialTemperature']);
    return values.map((value) => value || 0);
  }
}
