import * as z from 'zod';
import { analyses } from '../../solvers/catalog.ts';
import { groupsSchema } from '../../solvers/mesh/groups.ts';
import { cellGeometry } from '../../solvers/model/cell-geometry.ts';
import { valueAt } from '../../solvers/model/path.ts';
import type { FileSet } from '../formats/file-set.ts';
import type { ModelSource } from '../model/document.ts';
import { parseWith, requireFiles, validateWithFiles } from '../model/validate.ts';
import { glyphRequests } from './glyph-requests.ts';
import type { PreviewJob, SolveJob } from './messages.ts';

function drawJob(document: ModelSource, files: FileSet): SolveJob {
  const { type, units, data } = validateWithFiles(document, files).model;
  return { kind: 'draw', type, units, model: data, files, threads: 1, fields: true, checkpoints: false };
}

/** A scan or a mesh needs only its geometry, so that an unfinished model can be drawn. */
export function previewJob(document: ModelSource, files: FileSet): PreviewJob | SolveJob {
  const type = valueAt(document.data(), ['analysis', 'type']);
  if (analyses.some((analysis) => analysis.type === type && analysis.ownPicture))
    return drawJob(document, files);
  const parsed = parseWith(document, (reading) =>
    z.object({
      geometry: cellGeometry(reading),
      groups: groupsSchema(reading).catch(undefined),
      regions: z.record(z.string(), z.unknown()).catch({}),
    }),
  );
  const names = Object.entries(parsed.data.regions).map(([key, region]) => [
    key,
    String(valueAt(region, ['material']) ?? region ?? 'no material'),
  ]);
  requireFiles(document, parsed, files);
  return {
    kind: 'preview',
    units: parsed.units,
    files,
    geometry: parsed.data.geometry,
    regions: Object.fromEntries(names),
    groups: parsed.data.groups,
    glyphs: glyphRequests(document.data(), parsed.units),
  };
}
