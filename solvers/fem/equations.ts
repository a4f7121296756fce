import { InputError, type Path } from '../errors.ts';
import { AutomaticSolver } from '../linalg/sparse/automatic.ts';
import { buildLists, connectedComponents } from '../linalg/sparse/graph.ts';
import { SparseMatrix } from '../linalg/sparse/matrix.ts';
import type { Coarsening } from '../linalg/sparse/multigrid.ts';
import { cellOfFace, describeNode } from '../mesh/mesh.ts';
import { formatList } from '../model/format.ts';
import type { Workspace } from '../parallel/workspace.ts';
import { Assembler } from './assembly.ts';
import type { Body } from './body.ts';
import { cornerProlongation } from './coarsening.ts';
import type { Reduction } from './constraints.ts';
import type { Dofs } from './dofs.ts';
import type { ElementGroup } from './element.ts';
import type { SolverChoice } from './section.ts';
import { findFreeMotion, rigidModes, type RigidMode } from './rigid-modes.ts';

/** From this many unknowns multigrid beats the direct solver on a solid, and on a plane mesh. */
export const LARGE_SOLID = 30_000;
export const LARGE_PLANE = 2_000_000;

/** A solution that refinement still changes by this much has lost its digits. */
const UNRELIABLE = 1e-4;

/** The matrix of the unknowns with its solver. It holds the top of the workspace until it is disposed. */
export class Equations {
  readonly assembler: Assembler;
  readonly solver: AutomaticSolver;
  readonly reduction: Reduction;
  /** Empty, with the same pattern, if it was asked for: for a mass or a stress stiffness. */
  readonly second?: SparseMatrix;
  /** For messages: names a node past the mesh's own. */
  describeExtraNode = (_node: number) => 'the axial strain';
  private readonly body: Body;
  private readonly dofs: Dofs;
  private readonly modes: RigidMode[];
  private readonly scope: Disposable;

  constructor(
    workspace: Workspace,
    body: Body,
    dofs: Dofs,
    reduction: Reduction,
    groups: ElementGroup[],
    choice: SolverChoice,
    second = false,
    modes = rigidModes(body, dofs),
  ) {
    this.scope = workspace.scope();
    this.body = body;
    this.dofs = dofs;
    this.reduction = reduction;
    this.assembler = new Assembler(workspace, reduction, groups);
    this.second = second ? new SparseMatrix(workspace, this.assembler.matrix) : undefined;
    this.modes = modes.map((mode) => ({ ...mode, values: reduction.restrict(mode.values) }));
    const large = reduction.size > (body.dimensions === 3 ? LARGE_SOLID : LARGE_PLANE);
    const iterative = choice === 'iterative' || (choice === 'automatic' && large && !this.mayHaveHinges());
    const symmetric = groups.every(({ tangent }) => tangent !== 'unsymmetric');
    this.solver = new AutomaticSolver(
      this.assembler.matrix,
      symmetric,
      iterative ? this.coarsening() : undefined,
    );
  }

  /** How the assembled matrix lets a piece of the body move, if it does. */
  freeMotion(): string | undefined {
    const free = findFreeMotion(this.assembler.matrix, this.modes);
    return free && `the part that contains ${this.describeRow(free.row)} can ${formatList(free.motions)}`;
  }

  /** Factorises a matrix that must be positive definite, and says where it is not. */
  prepareHeld(path: Path): void {
    const motion = this.freeMotion();
    if (motion) throw new InputError(`the model is not constrained: ${motion}.`, path);
    this.solver.update();
    const row = this.solver.direct?.vanishedRow ?? -1;
    if (row >= 0) throw this.mechanism(row, path);
  }

  /** Solves, and refuses a solution that the matrix does not determine. */
  solveReliably(sides: Float64Array[], path: Path): Float64Array[] {
    const solutions = this.solver.solve(sides);
    if (!(this.solver.error <= UNRELIABLE)) throw this.mechanism(this.solver.worstRow, path);
    return solutions;
  }

  mechanism(row: number, path: Path): InputError {
    const direction = this.dofs.components[this.dofs.componentOf[this.reduction.dofOf[row]]];
    const place = `${this.describeRow(row)} (${direction})`;
    return new InputError(
      `the model is not constrained: nothing resists ${place}. Look for a hinge, a loose part, or a part too slender for its elements.`,
      path,
    );
  }

  [Symbol.dispose](): void {
    this.scope[Symbol.dispose]();
  }

  private describeRow(row: number): string {
    const node = this.dofs.nodeOf[this.reduction.dofOf[row]];
    return node < this.body.mesh.nodeIds.length
      ? describeNode(this.body.mesh, node)
      : this.describeExtraNode(node);
  }

  /** Pieces joined by less than a face may be mechanisms, which only the direct solver is sure to notice. */
  private mayHaveHinges(): boolean {
    const { mesh, cells, parts, selector } = this.body;
    if (this.dofs.components.length === 1) return false;
    if (parts.some(({ section }) => section.kind === 'bar')) return true;
    const neighbours = buildLists(mesh.cellIds.length, (add) =>
      selector.faceIndex.forEachPair((face, twin) => {
        if (twin < 0) return;
        add(cellOfFace(face), cellOfFace(twin));
        add(cellOfFace(twin), cellOfFace(face));
      }),
    );
    const { component } = connectedComponents(neighbours);
    const pieceOfNode = new Int32Array(mesh.nodeIds.length).fill(-1);
    return cells.some((cell) =>
      mesh.cellNodes.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]).some((node) => {
        if (pieceOfNode[node] < 0) pieceOfNode[node] = component[cell];
        return pieceOfNode[node] !== component[cell];
      }),
    );
  }

  private coarsening(): Coarsening {
    const { body, dofs, reduction } = this;
    const modes = this.modes.map(({ values }) => values);
    const quadratic = body.parts.some(({ type }) => type.order === 2);
    return {
      modes,
      first: quadratic
        ? () => cornerProlongation(this.assembler.matrix, body, dofs, reduction, modes)
        : undefined,
    };
  }
}
