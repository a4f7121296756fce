import { InputError } from '../../errors.ts';
import { requireStrainOrStress } from '../../homogenization/macro-load.ts';
import { MATERIAL_KEYS } from '../../homogenization/problems.ts';
import { largestEntry, norm } from '../../linalg/small.ts';
import { behaviourOf } from '../../materials/behaviour.ts';
import { resolveMaterial, type Material } from '../../materials/material.ts';
import { formatNumber } from '../../model/format.ts';
import { suggest } from '../../model/schema.ts';
import type { Geometry, PolycrystalModel } from './schema.ts';

export const PROPERTIES = ['stiffness', 'expansion', 'conductivity'] as const;
export type Property = (typeof PROPERTIES)[number];

const MOST_ELONGATED = 50;
const PROPERTY_OF_LOAD = {
  strain: 'stiffness',
  stress: 'stiffness',
  temperatureChange: 'expansion',
  temperatureGradient: 'conductivity',
} as const;

export interface Crystal {
  name: string;
  fraction: number;
  /** In its own axes, with only the properties that are solved for. */
  material: Material;
}

export function edgesOf({ size }: Geometry): number[] {
  return Array.isArray(size) ? size : [size, size, size];
}

function fractionsOf({ phases }: Geometry): number[] {
  const path = ['geometry', 'phases'];
  const open = phases.filter(({ fraction }) => fraction === undefined).length;
  const given = phases.reduce((sum, { fraction = 0 }) => sum + fraction, 0);
  if (open > 1) throw new InputError(`${open} phases have no fraction. Only one may take the rest.`, path);
  if (open ? given > 1 - 1e-9 : Math.abs(given - 1) > 1e-3) {
    const cause = open ? 'which leaves nothing for the phase without one' : 'and not to 1';
    throw new InputError(`have fractions that sum to ${formatNumber(given)}, ${cause}.`, path);
  }
  return phases.map(({ fraction }) => (open ? (fraction ?? 1 - given) : fraction! / given));
}

function materialOf({ materials }: PolycrystalModel, name: string, phase: number): Material {
  if (!Object.hasOwn(materials, name)) {
    const hint = suggest(name, Object.keys(materials));
    throw new InputError(`there is no material "${name}".${hint}`, ['geometry', 'phases', phase, 'material']);
  }
  const input = materials[name];
  if (input.atTemperature)
    throw new InputError('is not supported here. Give constants.', ['materials', name, 'atTemperature']);
  if (behaviourOf(input).hardening) {
    const key = input.flowCurve ? 'flowCurve' : 'yieldStress';
    throw new InputError('is not supported: the grains stay elastic.', ['materials', name, key]);
  }
  return resolveMaterial(input);
}

/** Expansion cannot be had without stiffness. */
export function crystalsOf(model: PolycrystalModel): { crystals: Crystal[]; wanted: Set<Property> } {
  const names = model.geometry.phases.map(({ material }) => material);
  const materials = names.map((name, phase) => materialOf(model, name, phase));
  const known = PROPERTIES.filter((property) => materials.some((material) => material[property]));
  const wanted = new Set(model.analysis.properties ?? known);
  if (wanted.has('expansion') || wanted.size === 0) wanted.add('stiffness');
  const fractions = fractionsOf(model.geometry);
  const crystals = materials.map((material, i) => {
    const path = ['materials', names[i]];
    const missing = [...wanted].find((property) => !material[property]);
    if (missing)
      throw new InputError(
        `needs ${MATERIAL_KEYS[missing]}, unless analysis.properties leaves that out.`,
        path,
      );
    if (wanted.has('conductivity') && largestEntry(material.conductivity!) === 0)
      throw new InputError('is 0, but every grain must conduct.', [...path, 'conductivity']);
    const tensors = Object.fromEntries([...wanted].map((property) => [property, material[property]]));
    return { name: names[i], fraction: fractions[i], material: { ...tensors, density: material.density } };
  });
  return { crystals, wanted };
}

function validateGeometry(geometry: Geometry): void {
  const edges = edgesOf(geometry);
  const elongation = Math.max(...edges) / Math.min(...edges);
  if (elongation > MOST_ELONGATED * (1 + 1e-9)) {
    const message = `has edges in the ratio ${formatNumber(elongation)}; the limit is ${MOST_ELONGATED}.`;
    throw new InputError(message, ['geometry', 'size']);
  }
  const { orientations } = geometry;
  if (orientations.type !== 'fibre') return;
  const empty = (['crystalAxis', 'direction'] as const).find((key) => !(norm(orientations[key]) > 0));
  if (empty)
    throw new InputError('has no direction: all three values are 0.', ['geometry', 'orientations', empty]);
}

function validateLoad({ analysis: { load, route } }: PolycrystalModel, wanted: Set<Property>): void {
  const refuse = (key: string, cause: string) => {
    throw new InputError(cause, ['analysis', 'load', key]);
  };
  for (const [key, property] of Object.entries(PROPERTY_OF_LOAD))
    if (load[key as keyof typeof load] !== undefined && !wanted.has(property))
      refuse(key, `has no effect unless "${property}" is among the properties.`);
  requireStrainOrStress(load);
  if (load.surface !== 'free') return;
  if (route === 'voxels') refuse('surface', 'cannot be free: voxels are periodic. Use boundary elements.');
  if (load.strain ?? load.stress) refuse(load.strain ? 'strain' : 'stress', 'cannot act on a free surface.');
  if (!wanted.has('expansion') || (load.temperatureChange ?? load.temperatureGradient) === undefined)
    refuse('surface', 'is free, which needs "expansion" and a temperatureChange or temperatureGradient.');
}

export function validate(model: PolycrystalModel): void {
  const { geometry, analysis } = model;
  validateGeometry(geometry);
  validateLoad(model, crystalsOf(model).wanted);
  if (analysis.route === 'voxels' && analysis.thermalBoundary === 'prescribed')
    throw new InputError('cannot be prescribed: voxels are periodic.', ['analysis', 'thermalBoundary']);
  const counts = [geometry.count, ...(analysis.otherCounts ?? [])];
  const twice = counts.findIndex((count, i) => counts.indexOf(count) < i);
  if (twice > 0)
    throw new InputError(`${counts[twice]} grains are solved already.`, [
      'analysis',
      'otherCounts',
      twice - 1,
    ]);
}
