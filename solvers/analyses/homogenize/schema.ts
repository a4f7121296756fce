import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { macroLoadKeys, requireStrainOrStress } from '../../homogenization/macro-load.ts';
import { MATERIAL_KEYS } from '../../homogenization/problems.ts';
import { requireRandomCell, validateCell } from '../../homogenization/validate-cell.ts';
import { TENSOR_PROPERTIES, type TensorProperty } from '../../materials/material.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { polygonOptionKeys } from '../../mesh/polygons/schema.ts';
import { cellGeometry } from '../../model/cell-geometry.ts';
import { regionsSchema, required, resolveRegions } from '../../model/regions.ts';
import { field, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { method } from './method.ts';

function loadSchema(reading: Reading) {
  return object({
    ...macroLoadKeys(reading),
    magneticField: optional(
      'Magnetic field',
      'The mean field H along x, y and z.',
      list(quantity(reading, 'magneticField'), 3),
    ),
  });
}

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading),
    geometry: cellGeometry(reading),
    regions: regionsSchema(reading),
    analysis: object({
      type: z.literal('homogenize'),
      properties: field(
        'Properties',
        'The effective tensors to compute.',
        z.array(z.enum(TENSOR_PROPERTIES)).min(1).default(['stiffness']),
      ),
      tolerance: field(
        'Tolerance',
        'The relative accuracy wanted of each tensor.',
        quantity(reading, 'none', { atLeast: 1e-14, atMost: 0.1 }).prefault(1e-6),
      ),
      maximumIterations: field('Iteration limit', 'Per load case.', z.int().min(1).max(1e5).default(5000)),
      boundary: optional(
        'Boundary',
        'For a mesh: periodic, or a uniform displacement (an upper bound) or traction (a lower bound).',
        z.enum(['periodic', 'displacement', 'traction']),
      ),
      nodeTolerance: optional(
        'Node tolerance',
        "For a mesh: how far opposite nodes may be apart, over the cell's size. 1e-6 by default.",
        quantity(reading, 'none', { above: 0, atMost: 0.01 }),
      ),
      virtualElements: optional(
        'Virtual elements',
        'For a 2D mesh: solves on polygons made from it.',
        object(polygonOptionKeys()),
      ),
      samples: optional(
        'Samples',
        'For a random microstructure: so many cells with successive seeds give means and confidence intervals.',
        z.int().min(2).max(1000),
      ),
      load: field(
        'Macro load',
        'The load under which local fields are shown.',
        loadSchema(reading).prefault({}),
      ),
    }),
  };
}

export type HomogenizeModel = ModelOf<ReturnType<typeof shape>>;
export type MacroLoad = HomogenizeModel['analysis']['load'];

const PROPERTY_OF_LOAD: Record<keyof MacroLoad, TensorProperty> = {
  strain: 'stiffness',
  stress: 'stiffness',
  temperatureChange: 'expansion',
  temperatureGradient: 'conductivity',
  magneticField: 'permeability',
};

/** Expansion cannot be had without stiffness. */
export function wantedProperties({ analysis: { properties } }: HomogenizeModel): Set<TensorProperty> {
  return new Set(properties.includes('expansion') ? ['stiffness', ...properties] : properties);
}

function validate(model: HomogenizeModel): void {
  const wanted = wantedProperties(model);
  const regions = resolveRegions(model.regions, model.materials);
  validateCell(model.geometry, regions, model.analysis);
  if (model.analysis.samples) requireRandomCell(model.geometry);
  const varying = regions.find(({ input }) => input?.atTemperature);
  if (varying)
    throw new InputError('is not supported in homogenization. Give constants.', [
      'materials',
      varying.materialName,
      'atTemperature',
    ]);
  for (const region of regions) {
    for (const property of wanted) required(region, property, MATERIAL_KEYS[property]);
  }
  const { load } = model.analysis;
  for (const [key, property] of Object.entries(PROPERTY_OF_LOAD)) {
    if (load[key as keyof MacroLoad] === undefined || wanted.has(property)) continue;
    throw new InputError(`has no effect unless "${property}" is among the properties.`, [
      'analysis',
      'load',
      key,
    ]);
  }
  requireStrainOrStress(load);
}

export const homogenize: Analysis<ReturnType<typeof shape>> = {
  type: 'homogenize',
  title: 'Homogenization',
  shape,
  validate,
  method,
  family: 'Microstructure',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
