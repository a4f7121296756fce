import { describe, expect, test } from 'vitest';
import { writeMeshFile } from '../../app/formats/mesh/index.ts';
import { loadModelText } from '../../app/model/load.ts';
import { buildBody } from '../../solvers/fem/body.ts';
import { locateInterfaces } from '../../solvers/interfaces/locate.ts';
import { SplitBody } from '../../solvers/interfaces/split.ts';
import { blockMesh } from '../../solvers/mesh/block.ts';
import { bodyCells, faceOf, meanPosition, nodesOfCell, positionOf } from '../../solvers/mesh/mesh.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { runHere, solveHere } from '../support/in-process.ts';

const BILINEAR = {
  type: 'bilinear',
  strength: '30 MPa',
  energy: '300 J/m2',
  shearStrength: '50 MPa',
  shearEnergy: '900 J/m2',
};
const NEEDLEMAN = { type: 'needleman', strength: '30 MPa', criticalOpening: '0.01 mm' };
const HELD = { on: 'xmin', fixed: true };

/** 1 mm² in section. */
function bar({ length = 4, cell = 'tet10', law = BILINEAR, analysis = {}, ...rest } = {}) {
  return {
    materials: { one: { E: '10 GPa', nu: 0 } },
    geometry: { type: 'block', size: [`${length} mm`, '1 mm', '1 mm'], divisions: [2, 1, 1], cell },
    regions: { all: 'one' },
    interfaces: [{ on: { x: `${length / 2} mm` }, law }],
    supports: [HELD, { on: 'xmax', x: '1 mm', y: 0, z: 0 }],
    ...rest,
    analysis: {
      type: 'cohesive',
      largeDeformation: false,
      monitor: { on: 'xmax', direction: 'x', until: '0.1 mm' },
      ...analysis,
    },
  };
}

const periodic = (cell, rest = {}) =>
  bar({ supports: [], ...rest, analysis: { monitor: undefined, cell, ...rest.analysis } });

describe('opening a mesh', () => {
  function opened(selections, regionOf = () => 'one') {
    const mesh = blockMesh({ size: [2, 2, 1], divisions: [2, 2, 1], cell: 'tet10' });
    const byRegion = Map.groupBy(bodyCells(mesh), (cell) =>
      regionOf(meanPosition(mesh, nodesOfCell(mesh, cell))),
    );
    for (const [name, cells] of byRegion)
      mesh.groups.push({ name, kind: 'cells', members: Int32Array.from(cells) });
    const body = buildBody(
      mesh,
      [...byRegion.keys()].map((key) => ({ key })),
      {},
    );
    const pairs = locateInterfaces(
      body,
      selections.map((on) => ({ on })),
    ).flatMap((own) => own.pairs);
    const split = new SplitBody(body, new Set(pairs.map(({ face }) => face)));
    const nodesAt = (place) =>
      [...split.body.mesh.nodeIds.keys()].filter(
        (node) => String(positionOf(split.body.mesh, node)) === String(place),
      );
    return { split, nodesAt };
  }

  test('keeps a front closed, and gives crossing cracks a node for each quarter', () => {
    const { nodesAt } = opened([{ y: 1, x: [0, 1] }]);
    expect([0, 0.5, 1].map((x) => nodesAt([x, 1, 0]).length)).toEqual([2, 2, 1]);
    expect(opened([{ y: 1 }, { x: 1 }]).nodesAt([1, 1, 0.5])).toHaveLength(4);
  });

  test('lets a front open where it ends against another region', () => {
    const { split, nodesAt } = opened([{ y: 1, x: [0, 1] }], ([x]) => (x < 1 ? 'one' : 'other'));
    expect(split.followers).toHaveLength(3);
    expect(split.followers.map((nodes) => nodes.flat().sort())).toContainEqual(nodesAt([1, 1, 0]).sort());
  });

  test('leaves the boundary as it was', () => {
    const { split } = opened([{ y: 1 }]);
    expect(split.body.selector.faces('all')).toEqual(split.whole.selector.faces('all'));
  });
});

describe('cohesive fracture', () => {
  test.each(['tet10', 'tet4', 'hex20', 'wedge15'])(
    'a force breaks a bar of %s at its strength',
    async (cell) => {
      const loads = [{ type: 'force', on: 'xmax', value: [1e6, 0, 0] }];
      const result = await solveHere(
        bar({ cell, loads, supports: [HELD, { on: 'xmax', y: 0, z: 0 }], analysis: { steps: 10 } }),
      );
      expect(result).toMatchObject({ converged: true, warnings: [] });
      expect(valueOf(result, 'peakLoad')).toBeCloseTo(30, 4);
      expect(valueOf(result, 'dissipatedEnergy')).toBeCloseTo(0.3, 5);
      expect(valueOf(result, 'finalDisplacement')).toBeCloseTo(0.02, 6);
    },
  );

  test('a snap-back is the same in both unit systems, and stops displacement control', async () => {
    const longer = bar({ length: 20 });
    const [snapping, inMetres] = [await solveHere(longer), await solveHere({ ...longer, units: 'SI' })];
    expect(valueOf(snapping, 'snapBacks')).toBe(1);
    expect(1e3 * valueOf(inMetres, 'dissipatedEnergy')).toBeCloseTo(valueOf(snapping, 'dissipatedEnergy'), 6);
    expect(1e3 * valueOf(inMetres, 'peakDisplacement')).toBeCloseTo(valueOf(snapping, 'peakDisplacement'), 8);
    const stopped = await solveHere(bar({ length: 20, analysis: { control: 'displacement' } }));
    expect(stopped.converged).toBe(false);
    expect(stopped.warnings.join()).toMatch(/needs opening control/);
  });

  test('a crack through the sides of a periodic cell opens evenly', async () => {
    const result = await solveHere(periodic({ axis: 'x', strain: 0.004 }, { law: NEEDLEMAN }), {
      fields: true,
    });
    const [strains, stresses, openings] = ['displacement', 'load', 'opening'].map((key) =>
      columnOf(result, 'steps', key),
    );
    openings.forEach((opening, i) => {
      expect(stresses[i]).toBeCloseTo(6.75 * 30 * (100 * opening) * (1 - 100 * opening) ** 2, 3);
      expect(strains[i]).toBeCloseTo(stresses[i] / 1e4 + opening / 4, 7);
    });
    expect(valueOf(result, 'snapBacks')).toBe(1);
    for (const { curve, frames } of result.datasets) {
      const [{ x, y }] = result.curves.find(({ key }) => key === curve).series;
      expect(frames.map(({ point }) => point)).toEqual(x.map((value, i) => ({ x: value, y: y[i] })));
    }
    const [damage] = result.datasets[0].frames.at(-1).fields[0].components;
    expect(Math.min(...damage.filter(Number.isFinite))).toBeCloseTo(1, 4);
  });

  test('a file names the interface, and a support that it crosses holds both sides', async () => {
    const mesh = blockMesh({ size: [4, 1, 1], divisions: [2, 1, 1], cell: 'tet10' });
    const [{ pairs }] = locateInterfaces(buildBody(mesh, [{ key: 'all' }], {}), [{ on: { x: 2 } }]);
    expect(faceOf(mesh, pairs[0].face).nodes).toHaveLength(6);
    mesh.groups.push({ name: 'joint', kind: 'faces', members: Int32Array.from(pairs, ({ face }) => face) });
    const files = new Map([['bar.msh', Buffer.concat(writeMeshFile('bar.msh', mesh))]]);
    const model = bar({
      geometry: { type: 'mesh', file: 'bar.msh' },
      interfaces: [{ on: 'joint', law: BILINEAR }],
      supports: [
        { on: 'xmin', x: 0 },
        { on: 'xmax', x: 1 },
        { on: 'ymin', y: 0.1 },
        { on: 'zmin', z: 0 },
      ],
      analysis: { steps: 10 },
    });
    const { result } = await runHere(
      loadModelText(JSON.stringify({ weft: 1, units: 'mm', ...model }), files),
    );
    expect(valueOf(result, 'peakLoad')).toBeCloseTo(30, 4);
    expect(valueOf(result, 'dissipatedEnergy')).toBeCloseTo(0.3, 5);
    expect(columnOf(result, 'failures', 'interface')).toEqual(['joint']);
  });

  test.each([
    [bar({ interfaces: [] }), /nothing can open/],
    [bar({ interfaces: [{ law: BILINEAR }] }), /exactly one of/],
    [bar({ interfaces: [{ on: 'xmax', law: BILINEAR }] }), /no face between two elements/],
    [bar({ interfaces: [{ between: ['all', 'al'], law: BILINEAR }] }), /no region "al"/],
    [bar({ interfaces: [{ equators: 'z', law: BILINEAR }] }), /needs generated particles/],
    [bar({ interfaces: [0, 1].map(() => ({ on: { x: 2 }, law: BILINEAR })) }), /as interfaces\[0\] does/],
    [bar({ interfaces: [{ on: { x: 2 }, precrack: { x: 0 }, law: BILINEAR }] }), /no whole face/],
    [bar({ law: { ...BILINEAR, stiffness: 1000 } }), /must be above 1500/],
    [bar({ supports: [HELD] }), /nothing loads the body/],
    [bar({ supports: [{ on: 'xmax', x: 1 }] }), /not constrained/],
    [bar({ analysis: { monitor: { on: 'xmax', direction: 'x', until: -1 } } }), /against the way/],
    [bar({ loads: [{ type: 'temperature', value: '300 K' }] }), /not supported/],
    [periodic({ strain: 0.01 }, { supports: [HELD] }), /cannot be combined/],
  ])('refuses bad input %#', async (model, message) => {
    await expect(solveHere(model)).rejects.toThrow(message);
  });
});
