import * as z from 'zod';
import { AXES } from '../materials/voigt.ts';
import { components, field, file, list, object, optional, quantity, type Reading } from './schema.ts';

const SAMPLE_TYPES = ['uint8', 'int8', 'uint16', 'int16', 'uint32', 'int32', 'float32', 'float64'] as const;

export function imageGeometry(reading: Reading) {
  const edge = quantity(reading, 'length', { above: 0 });
  return object({
    type: z.literal('image'),
    file: field('File', 'A TIFF, PNG, .npy, .vti or raw file, or a folder of slices.', file(reading)),
    spacing: optional(
      'Voxel size',
      'One edge length, or one each for x, y and z.',
      z.union([edge, list(edge, 2, 3)]),
    ),
    crop: optional(
      'Crop',
      'The first and last voxel to keep along each axis, counted from 0.',
      components(AXES, list(z.int().min(0), 2)),
    ),
    array: optional('Array', 'Which array of a .vti file holds the grey values.', z.string()),
    raw: optional(
      'Raw layout',
      'Reads the file as bare samples, x fastest.',
      object({
        size: field('Size', 'Voxels along x, y and z.', list(z.int().min(1), 2, 3)),
        type: field('Sample type', 'How one voxel is stored.', z.enum(SAMPLE_TYPES).default('uint8')),
        byteOrder: optional('Byte order', 'Needed for samples wider than a byte.', z.enum(['little', 'big'])),
        header: field('Header', 'Bytes to skip at the start.', z.int().min(0).default(0)),
      }),
    ),
  });
}

export type ImageGeometry = z.output<ReturnType<typeof imageGeometry>>;
