import { cellMeasure } from '../../mesh/mapping.ts';
import { generateMicrostructure } from '../../microstructure/index.ts';
import {
  columnOf,
  compareNumber,
  valueOf,
  type RunModel,
  type VerificationCase,
} from '../../verification.ts';
import { cylinderMesh } from './cylinder-cell.ts';
import { elementCases } from './verify-elements.ts';
import {
  BEAM,
  INDEPENDENT,
  NEEDLEMAN,
  PAPER,
  SEVEN_SPHERES,
  alongPath,
  bar,
  compareRange,
  method,
} from './verify-models.ts';
import { sevenSpheres, sphereInSteel, splitBeam } from './verify-models.ts';

const BEAM_THEORY = 'beam theory';

async function snapBack(run: RunModel) {
  const pulled = (length: number, steps = 25) =>
    run(bar(400e3, length, NEEDLEMAN, [2e-4, 0, 0], { openingAlong: 'x', steps }));
  const result = await pulled(0.1);
  const area = 0.025 ** 2;
  const [forces, places] = ['load', 'displacement'].map((key) => columnOf(result, 'turningPoints', key));
  const close = (quantity: string, computed: number, reference: number) =>
    compareNumber(quantity, computed, reference, 1e-4, INDEPENDENT);
  const table = [
    [1 / 3, 500, 0.158333],
    [0.5, 421.875, 0.155469],
    [2 / 3, 250, 0.129167],
    [1, 0, 0.1],
  ];
  const counts = await Promise.all(
    [0.0345, 0.0365].map(async (length) => valueOf<number>(await pulled(length, 100), 'snapBacks')),
  );
  return [
    close('stress at the largest displacement, MPa', forces[0] / area, 486.372),
    close('largest displacement, µm', 1e3 * places[0], 0.161501),
    close('stress at the least displacement, MPa', forces[1] / area, 13.628),
    close('least displacement, µm', 1e3 * places[1], 0.096833),
    close('peak stress, MPa', valueOf<number>(result, 'peakLoad') / area, 500),
    close('dissipated energy, J/m²', (1e3 * valueOf<number>(result, 'dissipatedEnergy')) / area, 28.125),
    ...table.flatMap(([n, stress, displacement]) => {
      const at = (key: string) => alongPath(result, key, 'opening', n * NEEDLEMAN.criticalOpening);
      return [
        {
          ...close(`stress at n = ${n.toFixed(3)}, MPa`, at('load') / area, stress),
          tolerance: 1e-4 * (stress || 500),
        },
        close(`displacement at n = ${n.toFixed(3)}, µm`, 1e3 * at('displacement'), displacement),
      ];
    }),
    close('snap-backs of a bar of 34.5 µm, under the critical 35.556', counts[0], 0),
    close('snap-backs of a bar of 36.5 µm', counts[1], 1),
  ];
}

async function homogeneousCylinder(run: RunModel) {
  const result = await run(sphereInSteel(4, 'steel'));
  const mesh = cylinderMesh({
    type: 'sphereInCylinder',
    diameter: 2,
    cylinderDiameter: 8,
    cylinderHeight: 8,
    divisions: 12,
  });
  const volumeOf = (name: string) =>
    [...mesh.groups.find((group) => group.name === name)!.members].reduce(
      (sum, cell) => sum + cellMeasure(mesh, cell),
      0,
    );
  const percent = (100 * volumeOf('particle')) / (volumeOf('particle') + volumeOf('matrix'));
  const effective = (strain: number) => alongPath(result, 'load', 'displacement', strain) / 2;
  return [
    compareNumber('fraction of the sphere, %', percent, 1.04, 0.005, `${PAPER}, section 4`),
    compareNumber('effective stress at 3.5 %, MPa', effective(0.035), 529.9, 1e-3, INDEPENDENT),
    compareNumber('effective stress at 8.8 %, MPa', effective(0.088), 582.6, 1e-3, INDEPENDENT),
    compareNumber(
      'edge of the seven-sphere cell, µm',
      1e3 * generateMicrostructure(SEVEN_SPHERES).size[0],
      58.036,
      1e-4,
      INDEPENDENT,
    ),
  ];
}

async function debonding(run: RunModel) {
  const result = await run(sphereInSteel(12, 'rigid'));
  const [failure] = columnOf(result, 'failures', 'failureDisplacement');
  const effective = alongPath(result, 'load', 'displacement', 0.035) / 2;
  const source = `${PAPER}, figure 6`;
  return [
    compareRange('strain at which half of the fracture energy is gone, %', 100 * failure, [3.5, 8.8], source),
    compareNumber(
      'effective stress at 3.5 %, against the matrix alone, MPa',
      effective,
      529.9,
      0.03,
      INDEPENDENT,
    ),
    compareRange(
      'broken share of the surface at 8.8 %',
      valueOf<number>(result, 'brokenArea') / valueOf<number>(result, 'interfaceArea'),
      [1 / 3, 1],
      source,
    ),
  ];
}

async function crackingSpheres(run: RunModel) {
  const bonded = await run(sevenSpheres(false, 0.012));
  const result = await run(sevenSpheres(true, 0.03));
  const stresses = columnOf(result, 'steps', 'load');
  const teeth = stresses.filter((stress, i) => stress > stresses[i - 1] && stress > stresses[i + 1]).length;
  const first = valueOf<number>(result, 'firstFailure');
  const [begins, ends] = columnOf(result, 'turningPoints', 'displacement');
  const source = `${PAPER}, section 5`;
  const before = alongPath(result, 'load', 'displacement', 0.012);
  return [
    compareRange(
      'modulus of the bonded cell, GPa',
      valueOf<number>(bonded, 'initialModulus') / 1e3,
      [87.02, 102.14],
      `Hashin-Shtrikman bounds, ${INDEPENDENT}`,
    ),
    compareRange(
      'strain at the first fracture, %',
      100 * first,
      [0.85, 3.4],
      `${source}: 1.7 in another random cell`,
    ),
    compareNumber(
      'stress at 1.2 %, against the bonded cell, MPa',
      before,
      valueOf<number>(bonded, 'finalLoad'),
      0.02,
      source,
    ),
    compareRange(
      'place of the first fracture within the first snap-back',
      (begins - first) / (begins - ends),
      [0, 1],
      source,
    ),
    compareRange('spheres cracked by 3 %', valueOf<number>(result, 'failedInterfaces'), [2, 7], source),
    compareNumber(
      'teeth of the curve, one for each crack',
      teeth,
      valueOf<number>(result, 'failedInterfaces'),
      0,
      source,
    ),
  ];
}

async function doubleCantilever(run: RunModel) {
  const { width, arm } = BEAM;
  const carbon = { E1: 135e3, E2: 9e3, nu12: 0.3, G12: 5e3, G23: 3.2e3 };
  const [precrack, energy] = [50, 0.28];
  const result = await run(
    splitBeam(
      carbon,
      90,
      precrack,
      { type: 'bilinear', strength: 20, energy, shearStrength: 40, shearEnergy: 0.8 },
      {
        groups: {
          upper: { faces: [{ x: 0, z: [arm, 2 * arm] }] },
          lower: { faces: [{ x: 0, z: [0, arm] }] },
        },
        supports: [
          { on: 'upper', z: 1 },
          { on: 'lower', z: 0 },
          { on: 'xmax', x: 0 },
          { on: { x: 90, y: 0, z: arm }, y: 0 },
        ],
        analysis: {
          type: 'cohesive',
          largeDeformation: false,
          monitor: { on: 'upper', direction: 'z', until: 6 },
        },
      },
    ),
  );
  const EI = (carbon.E1 * width * arm ** 3) / 12;
  // Williams's correction of the crack's length, for shear and for the turning of the root.
  const ratio = (1.18 * Math.sqrt(carbon.E1 * carbon.E2)) / carbon.G12;
  const a =
    precrack + arm * Math.sqrt((carbon.E1 / (11 * carbon.G12)) * (3 - 2 * (ratio / (1 + ratio)) ** 2));
  const growing = (opening: number) => Math.sqrt((2 * Math.sqrt((width * energy) ** 3 * EI)) / (3 * opening));
  const [openings, forces, areas] = ['displacement', 'load', 'brokenArea'].map((key) =>
    columnOf(result, 'steps', key),
  );
  const shares = forces.map((force, i) => force / growing(openings[i])).filter((_, i) => areas[i] > 0);
  const finalLength = Math.sqrt(width * energy * EI) / growing(6);
  return [
    compareNumber(
      'initial stiffness, N/mm',
      forces[1] / openings[1],
      (3 * EI) / (2 * a ** 3),
      0.03,
      BEAM_THEORY,
    ),
    compareNumber(
      'peak force, N',
      valueOf<number>(result, 'peakLoad'),
      Math.sqrt(width * energy * EI) / a,
      0.03,
      BEAM_THEORY,
    ),
    compareNumber(
      'highest force while the crack grows, over the theory',
      Math.max(...shares),
      1,
      0.03,
      BEAM_THEORY,
    ),
    compareNumber(
      'lowest force while the crack grows, over the theory',
      Math.min(...shares),
      1,
      0.03,
      BEAM_THEORY,
    ),
    compareNumber(
      'length of the crack at 6 mm',
      precrack + areas.at(-1)! / width,
      finalLength - (a - precrack),
      0.03,
      BEAM_THEORY,
    ),
  ];
}

async function endNotched(run: RunModel) {
  const { width, arm } = BEAM;
  const [E, L, energy] = [135e3, 50, 0.8];
  const middle = { x: L, z: 2 * arm };
  const result = await run(
    splitBeam(
      { E, nu: 0 },
      2 * L,
      25,
      { type: 'bilinear', strength: 50, energy: 0.28, shearStrength: 80, shearEnergy: energy },
      {
        supports: [
          { on: { x: 0, z: 0 }, z: 0 },
          { on: { x: 2 * L, z: 0 }, fixed: true },
          { on: middle, z: -1 },
        ],
        analysis: {
          type: 'cohesive',
          largeDeformation: false,
          monitor: { on: middle, direction: 'z', until: -2.5 },
        },
      },
    ),
  );
  const [deflections, areas] = ['displacement', 'brokenArea'].map((key) => columnOf(result, 'steps', key));
  const least = Math.min(...deflections.filter((_, i) => areas[i] > 0).map(Math.abs));
  const force = (4 * width * Math.sqrt(E * arm ** 3 * energy)) / (3 * (L / Math.cbrt(3)));
  const theory = (3 * force * L ** 3) / (8 * E * width * arm ** 3);
  return [compareNumber('deflection at the end of the snap-back, mm', least, theory, 0.03, BEAM_THEORY)];
}

export const cases: VerificationCase[] = [
  ...elementCases,
  { method, name: 'Bar that snaps back', compare: snapBack },
  { method, name: 'Cylinder without its sphere', compare: homogeneousCylinder },
  { method, name: 'Debonding of a rigid sphere', slow: true, compare: debonding },
  { method, name: 'Seven cracking spheres', slow: true, compare: crackingSpheres },
  { method, name: 'Double cantilever beam', slow: true, compare: doubleCantilever },
  { method, name: 'End-notched beam in shear', slow: true, compare: endNotched },
];
