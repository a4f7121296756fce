// A part's material in the form that the kernels take.
import { InputError } from '../../errors.ts';
import type { Part } from '../../fem/body.ts';
import { inverse, submatrix, tabulate, type Matrix } from '../../linalg/small.ts';
import { behaviourOf } from '../../materials/behaviour.ts';
import {
  bondSetOf,
  hardeningOfFlow,
  initialStiffness,
  isDirectional,
  type BondSet,
} from '../../materials/bonds.ts';
import { voigtAverage } from '../../materials/elasticity.ts';
import type { Hardening } from '../../materials/hardening.ts';

const IN_PLANE = [0, 1, 5];

export interface Law {
  density: number;
  /** The initial one. Under plane stress, only its entries in the plane are not 0. */
  stiffness: Matrix;
  /** Under plane stress, the elastic strain of the thickness from the six others. */
  thinning: number[];
  /** Young's modulus, as a mean over directions. */
  modulus: number;
  bonds?: BondSet;
  hardening?: Hardening;
  viscosity: number;
}

function planeStress(C: Matrix): Pick<Law, 'stiffness' | 'thinning'> {
  const compliance = inverse(C);
  const reduced = inverse(submatrix(compliance, IN_PLANE));
  const stiffness = tabulate(6, 6, (i, j) => reduced[IN_PLANE.indexOf(i)]?.[IN_PLANE.indexOf(j)] ?? 0);
  const thinning = stiffness.map((row) => row.reduce((sum, entry, k) => sum + compliance[2][k] * entry, 0));
  return { stiffness, thinning };
}

export function lawOfPart({ region, section }: Part): Law {
  const { input, axes, material, materialName } = region;
  const stiffness = material.stiffness!;
  const { K, G } = voigtAverage(stiffness);
  const modulus = (9 * K * G) / (3 * K + G);
  const law = { density: material.density!, stiffness, thinning: [0, 0, 0, 0, 0, 0], modulus, viscosity: 0 };
  const planar = section.kind === 'stress';
  const { bonds } = input!;
  if (!bonds)
    return { ...law, ...(planar && planeStress(stiffness)), hardening: behaviourOf(input!).hardening };
  if (planar && isDirectional(bonds)) {
    throw new InputError(
      'must be isotropic under plane stress. Use one layer of hexahedra for a20, a22 or b22.',
      ['materials', materialName, 'bonds'],
    );
  }
  const set = bondSetOf(bonds, axes, planar);
  const flow = bonds.flow && { hardening: hardeningOfFlow(bonds.flow), viscosity: bonds.flow.viscosity };
  return { ...law, stiffness: initialStiffness(set), bonds: set, ...flow };
}
