// The stress in each phase of a cell, from its local field.
import { symmetricEigen, tabulate } from '../linalg/small.ts';
import { VOIGT_LABELS, voigtIndex, vonMises } from '../materials/voigt.ts';
import { CELL_TYPES } from '../mesh/cell-types.ts';
import { accurateMapping } from '../mesh/mapping.ts';
import type { Domain, Field, Table } from '../results.ts';

/** Calls `visit` with each value's place in the field, the cell that it is counted for, and its volume there. */
function eachValue(domain: Domain, field: Field, visit: (at: number, cell: number, volume: number) => void) {
  if (domain.type === 'grid') return field.components[0].forEach((_, voxel) => visit(voxel, voxel, 1));
  const { coordinates, cellTypes, cellStart, cellNodes, regionNodes } = domain;
  cellTypes.forEach((number, cell) => {
    const mapping = accurateMapping(CELL_TYPES[number]);
    const { rule, values, size } = mapping;
    mapping.load(coordinates as Float64Array, cellNodes, cellStart[cell]);
    const shares = new Float64Array(size);
    rule.weights.forEach((weight, q) => {
      const volume = weight * Math.abs(mapping.at(q));
      for (let a = 0; a < size; a++) shares[a] += volume * values[q * size + a];
    });
    shares.forEach((share, a) =>
      visit(field.location === 'cell' ? cell : regionNodes[cellStart[cell] + a], cell, share),
    );
  });
}

/** Gershgorin's bound on the largest principal stress, which spares most points the eigenvalues. */
function principalBound(s: number[]): number {
  const [yz, xz, xy] = [Math.abs(s[3]), Math.abs(s[4]), Math.abs(s[5])];
  return Math.max(s[0] + xy + xz, s[1] + xy + yz, s[2] + xz + yz);
}

export function phaseStresses(domain: Domain, phase: Field, stress: Field) {
  const sums = phase.categories!.map((name) => ({
    name,
    volume: 0,
    mean: [0, 0, 0, 0, 0, 0],
    vonMises: 0,
    principal: -Infinity,
  }));
  const s = [0, 0, 0, 0, 0, 0];
  eachValue(domain, stress, (at, cell, volume) => {
    const own = sums[phase.components[0][cell]];
    // Pores have no value.
    for (let k = 0; k < 6; k++) own.mean[k] += volume * (s[k] = stress.components[k][at] || 0);
    own.volume += volume;
    own.vonMises = Math.max(own.vonMises, vonMises(s));
    if (principalBound(s) <= own.principal) return;
    const { values } = symmetricEigen(tabulate(3, 3, (i, j) => s[voigtIndex(i, j)]));
    own.principal = Math.max(own.principal, values[2]);
  });
  return sums.map(({ volume, mean, principal, ...rest }) => ({
    ...rest,
    mean: mean.map((sum) => sum / volume || 0),
    principal: volume > 0 ? principal : 0,
  }));
}

export function phaseStressTables(phases: ReturnType<typeof phaseStresses>, section: string): Table[] {
  const phase = { key: 'phase', label: 'Phase' };
  const stress = (key: string, label = key) => ({ key, label, dimension: 'stress' as const });
  return [
    {
      key: 'phasePeaks',
      label: 'Largest stresses',
      section,
      columns: [phase, stress('vonMises', 'Von Mises'), stress('principal', 'Principal')],
      rows: phases.map(({ name, vonMises, principal }) => [name, vonMises, principal]),
      note: 'Peaks depend on the resolution and on how close the fibres or particles lie, far more than means do.',
    },
    {
      key: 'phaseMeans',
      label: 'Mean stresses',
      section,
      columns: [phase, ...VOIGT_LABELS.map((label) => stress(label))],
      rows: phases.map(({ name, mean }) => [name, ...mean]),
    },
  ];
}
