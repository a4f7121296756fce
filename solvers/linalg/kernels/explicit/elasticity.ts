// From the elastic deformation FE to the second Piola-Kirchhoff stress S and the energy per volume.
import { get, number, put } from '../simd';
import { ADDED_MODULUS, BOND_STIFFNESS, CE, ENERGY, F, FE, PEAK_STRAIN, REACH, S } from './layout';
import { STIFFENING, STIFFNESS, STRAIN, UNDO } from './layout';
import { add, both, constant, dot, eigenvalueBound, exponential, fma, larger, mul } from './pairs';
import { setMetric, setProduct, setSymmetric, slot, sub } from './pairs';
import { Part } from './part';

/** Six numbers times the strain. */
function withStrain(row: usize, work: usize): v128 {
  return add(
    dot(constant(row, 0), constant(row, 1), constant(row, 2), slot(work, STRAIN), 1),
    dot(constant(row, 3), constant(row, 4), constant(row, 5), slot(work, STRAIN + 3), 1),
  );
}

/** Saint Venant and Kirchhoff's law. */
function linearStress(part: Part, work: usize): void {
  const C = part.law + 8 * STIFFNESS;
  const xx = withStrain(C, work);
  const yy = withStrain(C + 48, work);
  const zz = withStrain(C + 96, work);
  const yz = withStrain(C + 144, work);
  const xz = withStrain(C + 192, work);
  const xy = withStrain(C + 240, work);
  setSymmetric(slot(work, S), xx, yy, zz, yz, xz, xy);
  const twice = add(dot(xx, yy, zz, slot(work, STRAIN), 1), dot(yz, xz, xy, slot(work, STRAIN + 3), 1));
  let reach = both(0);
  for (let i = 0; i < 6; i++) reach = larger(reach, f64x2.abs(get(work, STRAIN + i)));
  put(work, ENERGY, mul(both(0.5), twice));
  put(work, REACH, reach);
  put(work, STIFFENING, larger(both(1), eigenvalueBound(slot(work, CE), 3)));
  put(work, ADDED_MODULUS, eigenvalueBound(slot(work, S), 3));
}

/** As ../../../materials/bond-law.ts has it. The sums are in units of A B, A B² and A. */
function bondStress(part: Part, work: usize): void {
  const A = number(part.law, BOND_STIFFNESS);
  const B = number(part.law, PEAK_STRAIN);
  const one = both(1);
  const overB = both(1 / B);
  let xx = both(0);
  let yy = xx;
  let zz = xx;
  let yz = xx;
  let xz = xx;
  let xy = xx;
  let energy = xx;
  let stiffer = xx;
  let reach = xx;
  for (let bond = part.bonds, end = bond + 56 * part.bondCount; bond < end; bond += 56) {
    const weight = constant(bond, 0);
    const strain = withStrain(bond + 8, work);
    const length = f64x2.sqrt(larger(add(one, add(strain, strain)), both(1e-30)));
    const z = mul(sub(length, one), overB);
    const decay = exponential(f64x2.neg(z));
    const pull = mul(z, decay);
    const force = mul(pull, f64x2.div(weight, length));
    xx = fma(xx, force, constant(bond, 1));
    yy = fma(yy, force, constant(bond, 2));
    zz = fma(zz, force, constant(bond, 3));
    yz = fma(yz, force, constant(bond, 4));
    xz = fma(xz, force, constant(bond, 5));
    xy = fma(xy, force, constant(bond, 6));
    energy = fma(energy, weight, sub(sub(one, decay), pull));
    stiffer = fma(stiffer, weight, sub(larger(sub(decay, pull), one), one));
    reach = larger(reach, z);
  }
  const unit = both(A * B);
  const stress = slot(work, S);
  setSymmetric(
    stress,
    mul(unit, xx),
    mul(unit, yy),
    mul(unit, zz),
    mul(unit, yz),
    mul(unit, xz),
    mul(unit, xy),
  );
  put(work, ENERGY, mul(both(A * B * B), energy));
  put(work, REACH, reach);
  put(work, STIFFENING, one);
  put(work, ADDED_MODULUS, fma(eigenvalueBound(stress, 3), both(A), stiffer));
}

/** The address of the elastic deformation. */
export function elasticPart(part: Part, work: usize): usize {
  return slot(work, part.knots ? FE : F);
}

/** Starts from F and the plastic deformation of the state. */
export function respondElastically(part: Part, state: usize, work: usize): void {
  const one = both(1);
  const half = both(0.5);
  if (part.knots) {
    setProduct(slot(work, FE), slot(work, F), slot(state, UNDO));
    // The thickness is free, so that flow does not strain it elastically.
    if (part.planeStress) put(work, FE + 8, one);
  }
  setMetric(slot(work, CE), elasticPart(part, work));
  for (let i = 0; i < 3; i++) put(work, STRAIN + i, mul(half, sub(get(work, CE + 4 * i), one)));
  put(work, STRAIN + 3, get(work, CE + 5));
  put(work, STRAIN + 4, get(work, CE + 2));
  put(work, STRAIN + 5, get(work, CE + 1));
  if (part.bondCount) bondStress(part, work);
  else linearStress(part, work);
}
