import type { SolveContext } from '../../analysis.ts';
import { buildBody } from '../../fem/body.ts';
import { resolveRegions } from '../../model/regions.ts';
import { previewMesh } from '../../preview/mesh.ts';
import type { Glyphs, MeshDomain, Result } from '../../results.ts';
import { glyphRequestsOf } from '../../solids/glyphs.ts';
import { locatorOf } from './embedding.ts';
import { ENDS } from './fibre-schema.ts';
import { endNodes, layOut, type Layout } from './layout.ts';
import type { FibreModel } from './schema.ts';
import { Tubes } from './tubes.ts';
import { unit, type Vector } from './vectors.ts';

const MOST_GLYPHS = 40;

function fibreGlyphs({ fibres }: Layout): Glyphs[] {
  const glyphs: Glyphs[] = [];
  for (const [family, own] of Map.groupBy(fibres, (fibre) => fibre.family)) {
    const add = (kind: Glyphs['kind'], positions: Vector[], along = [0, 0, 0]) => {
      const direction = unit(along).map((x) => x || 0);
      const shown = positions.filter((_, i) => i % Math.ceil(positions.length / MOST_GLYPHS) === 0);
      glyphs.push({ label: family.label, kind, places: shown.map((position) => ({ position, direction })) });
    };
    for (const end of ENDS) {
      const { fix, force, moment } = family[end] ?? {};
      const positions = own.map((fibre) => endNodes(fibre)[end].position);
      if (fix?.length) add('support', positions);
      if (force || moment) add('load', positions, force);
    }
    const lineLoad = family.lineLoad ?? family.embeddedLineLoad;
    if (lineLoad)
      add(
        'load',
        own.flatMap(({ nodes }) => nodes.map(({ position }) => position)),
        lineLoad,
      );
  }
  return glyphs;
}

/** The picture of the mesh, with the fibres in it. */
export function draw(model: FibreModel, context: SolveContext): Result {
  const mesh = context.readMesh(model.geometry);
  const regions = resolveRegions(model.regions, model.materials);
  const layout = layOut(model, locatorOf(buildBody(mesh, regions, model.geometry)), context);
  const picture = previewMesh(mesh, {
    regions: Object.fromEntries(regions.map(({ key, materialName }) => [key, materialName])),
    groups: model.groups,
    glyphs: glyphRequestsOf(model.supports, model.loads),
  });
  const [solid] = picture.datasets;
  const tubes = new Tubes(solid.domain as MeshDomain, layout);
  const fields = solid.frames[0].fields.map((field) =>
    field.categories ? tubes.regionField(field) : tubes.fromSolid(field),
  );
  const glyphs = [...solid.glyphs!, ...fibreGlyphs(layout)];
  return {
    ...picture,
    warnings: [...picture.warnings, ...layout.warnings],
    datasets: [{ ...solid, domain: tubes.domain, glyphs, frames: [{ label: 'Input', fields }] }],
  };
}
