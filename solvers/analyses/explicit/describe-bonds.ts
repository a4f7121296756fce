// What the constants of bond materials amount to: elastic constants, strengths and the density of bonds.
import { respondByBonds } from '../../materials/bond-law.ts';
import { bondDensity, bondSetOf, isDirectional, stiffnessOfBonds } from '../../materials/bonds.ts';
import type { BondSet, Bonds } from '../../materials/bonds.ts';
import { engineeringConstants } from '../../materials/elasticity.ts';
import { emptyResult, type Curve, type Result } from '../../results.ts';
import type { Elements } from './elements.ts';

const section = 'Bonds';
/** Strains go to this many times B. */
const REACH = 8;
const POINTS = 200;
const CONSTANTS = ['E1', 'E2', 'E3', 'G23', 'G13', 'G12', 'nu23', 'nu13', 'nu12'];

interface Described {
  name: string;
  bonds: Bonds;
  planar: boolean;
}

/** Stretched along one axis and held across it, where true and nominal stress are the same. */
function pulled(set: BondSet, axis: number): Pick<Curve['series'][number], 'x' | 'y'> {
  const [strain, stress] = [new Float64Array(6), new Float64Array(6)];
  const x = Array.from({ length: POINTS + 1 }, (_, k) => (REACH * set.B * k) / POINTS);
  const y = x.map((extension) => {
    strain[axis] = extension + extension ** 2 / 2;
    respondByBonds(set, strain, stress);
    return (1 + extension) * stress[axis];
  });
  return { x, y };
}

function constantsOf({ bonds, planar }: Described): (number | string)[] {
  const { E, G, nu } = engineeringConstants(stiffnessOfBonds(bonds));
  return planar ? [E[0], E[0], '', '', '', (3 * E[0]) / 8, '', '', 1 / 3] : [...E, ...G, ...nu];
}

function densityCurve(materials: Described[]): Curve {
  const angles = Array.from({ length: 91 }, (_, k) => (Math.PI * k) / 45);
  const series = materials.map(({ name, bonds }) => {
    const densities = angles.map((angle) => bondDensity(bonds, [Math.cos(angle), Math.sin(angle), 0]));
    const [x, y] = [Math.cos, Math.sin].map((part) => angles.map((angle, k) => densities[k] * part(angle)));
    return { label: name, x, y };
  });
  return {
    key: 'bondDensity',
    label: 'Density of bonds by direction',
    section,
    x: { label: 'Along axis 1', dimension: 'none' },
    y: { label: 'Along axis 2', dimension: 'none' },
    equalAxes: true,
    series,
  };
}

export function describeBonds(groups: Elements[]): Pick<Result, 'tables' | 'curves'> {
  const byName = new Map(groups.map(({ part }) => [part.region.materialName, part]));
  const materials = [...byName].map(([name, part]): Described => ({
    name,
    bonds: part.region.input!.bonds!,
    planar: part.section.kind === 'stress',
  }));
  const { tables, curves } = emptyResult();
  if (materials.length === 0) return { tables, curves };
  const series = materials.flatMap(({ name, bonds, planar }) => {
    const set = bondSetOf(bonds, undefined, planar);
    const axes = isDirectional(bonds) ? [0, 1, 2].slice(0, bonds.a22 ? 3 : 2) : [0];
    return axes.map((axis) => ({ label: `${name}, along axis ${axis + 1}`, ...pulled(set, axis) }));
  });
  const note = 'Stretched along one axis and held across it, without any flow.';
  tables.push(
    {
      key: 'bondStrengths',
      label: 'Strength of the bonds',
      section,
      note,
      columns: [
        { key: 'material', label: 'Material' },
        { key: 'strength', label: 'Strength', dimension: 'stress' },
        { key: 'strain', label: 'At the strain', dimension: 'none' },
      ],
      rows: series.map(({ label, x, y }) => [label, Math.max(...y), x[y.indexOf(Math.max(...y))]]),
    },
    {
      key: 'bondConstants',
      label: 'Elastic constants of the bonds',
      section,
      columns: [
        { key: 'material', label: 'Material' },
        ...CONSTANTS.map((key, k) => ({
          key,
          label: key.replace('nu', 'ν'),
          dimension: k < 6 ? ('stress' as const) : ('none' as const),
        })),
      ],
      rows: materials.map((material) => [material.name, ...constantsOf(material)]),
    },
  );
  curves.push({
    key: 'bondStressStrain',
    label: 'Stress of the bonds over strain',
    section,
    note,
    x: { label: 'Strain', dimension: 'none' },
    y: { label: 'True stress', dimension: 'stress' },
    series,
  });
  const directional = materials.filter(({ bonds }) => isDirectional(bonds));
  if (directional.length > 0) curves.push(densityCurve(directional));
  return { tables, curves };
}
