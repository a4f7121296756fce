// The yarns around the slit as strips: the input, and their load at each stage.
import { dotProduct } from '../../linalg/small.ts';
import { Figure } from '../../mesh/figure.ts';
import { categoryField, emptyResult, type Dataset, type Field, type Result } from '../../results.ts';
import { resolveFabric, type Fabric } from './fabric.ts';
import type { FabricModel } from './schema.ts';
import { RESOLVED_YARNS } from './sheet.ts';
import type { Stage } from './slit.ts';

/** Of a slit that cuts more yarns, only one tip is shown. */
const WHOLE_SLIT = 200;
const STATIONS = 32;
const MOST_CROSS_YARNS = 200;
const ARROWS = 7;

/** The places of the yarns on show, with `intact` ones beyond a tip. */
function shownYarns({ cutYarns, heldYarn = Infinity }: Fabric, intact: number): number[] {
  const tip = (cutYarns + 1) / 2;
  const last = tip + Math.floor(Math.min(intact - 1, RESOLVED_YARNS - 1, heldYarn - tip));
  const first = cutYarns > WHOLE_SLIT ? tip - RESOLVED_YARNS : -last;
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

const titleOf = ({ cutYarns }: Fabric) => (cutYarns > WHOLE_SLIT ? 'Yarns at one tip' : 'Yarns');
const marginOf = ({ cutYarns }: Fabric) => Math.max(6, cutYarns / 3);

export function draw(model: FabricModel): Result {
  const fabric = resolveFabric(model);
  const { spacing, cutYarns } = fabric;
  const tip = (cutYarns + 1) / 2;
  const places = shownYarns(fabric, marginOf(fabric));
  const [bottom, top] = [places[0] - 0.5, places.at(-1)! + 0.5].map((place) => place * spacing);
  const reach = 0.6 * (top - bottom);
  const gap = Math.max(0.3 * spacing, 0.012 * reach);

  const figure = new Figure();
  const kinds: string[] = [];
  const add = (kind: string, [left, right]: number[], [low, high]: number[]) => {
    const corners = [left, right, right, left].map((x, i) => figure.addPoint([x, i < 2 ? low : high]));
    figure.addCell(corners);
    kinds.push(kind);
  };
  const edgesOf = (place: number) => [(place - 0.3) * spacing, (place + 0.3) * spacing];
  for (const place of places) {
    const beyond = Math.abs(place) - tip;
    if (beyond >= 0) add(beyond === 0 ? 'first intact yarn' : 'intact yarn', [-reach, reach], edgesOf(place));
    else {
      add('cut yarn', [-reach, -gap], edgesOf(place));
      add('cut yarn', [gap, reach], edgesOf(place));
    }
  }
  add('slit', [-gap / 2, gap / 2], [Math.max(bottom, (0.5 - tip) * spacing), (tip - 0.5) * spacing]);

  // Cross yarns show between the loaded ones, so that no two patches overlap.
  const pitch = model.fabric.crossSpacing ?? Infinity;
  const count = Math.floor(reach / pitch);
  for (let i = -count; i < count && 2 * count <= MOST_CROSS_YARNS; i++) {
    const sides = [(i + 0.35) * pitch, (i + 0.65) * pitch];
    if (Math.min(...sides.map(Math.abs)) < gap / 2) continue;
    for (const place of places.slice(1)) add('cross yarn', sides, [edgesOf(place - 1)[1], edgesOf(place)[0]]);
  }

  // An arrow ends at its position.
  const arrows = [-1, 1].flatMap((side) =>
    Array.from({ length: ARROWS }, (_, i) => ({
      position: [side * reach, bottom + ((i + 0.5) / ARROWS) * (top - bottom), 0],
      direction: [side, 0, 0],
    })),
  );
  const categories = [...new Set(kinds)];
  const parts = Uint8Array.from(kinds, (kind) => categories.indexOf(kind));
  const result = emptyResult();
  result.datasets.push({
    label: titleOf(fabric),
    drawn: true,
    domain: figure.finish(),
    glyphs: [{ label: 'Tension', kind: 'load', places: arrows }],
    frames: [{ label: 'Input', fields: [categoryField('Region', parts, categories)] }],
  });
  return result;
}

/** The strips, long enough for the slip zone at `last`, and a maker of the fields on them. */
export function yarnPicture(model: FabricModel, fabric: Fabric, last: Stage) {
  const { spacing, lagLength } = fabric;
  const unit = lagLength ?? 3 * spacing;
  const needed = Math.max(2, 1.5 * last.state.length);
  const places = shownYarns(
    fabric,
    Math.max(marginOf(fabric), (0.5 * needed * unit) / spacing - fabric.cutYarns / 2),
  );
  const reach = Math.max(needed, (0.7 * places.length * spacing) / unit);
  const stations = Array.from({ length: STATIONS + 1 }, (_, i) => reach * (i / STATIONS) ** 2);

  const figure = new Figure();
  const points: { yarn: number; station: number; side: number }[] = [];
  places.forEach((place, yarn) => {
    for (const side of [-1, 1])
      stations.forEach((xi, station) => {
        for (const edge of [-0.42, 0.42]) {
          figure.addPoint([side * xi * unit, (place + side * edge) * spacing]);
          points.push({ yarn, station, side });
        }
        if (station > 0) figure.addCell([4, 2, 1, 3].map((back) => points.length - back));
      });
  });
  const dataset: Omit<Dataset, 'frames'> = {
    label: titleOf(fabric) + (lagLength ? '' : ', not to scale along x'),
    drawn: true,
    domain: figure.finish(),
  };
  const shapes = places.map((place) => last.state.sheet.shapesAt(place));

  function fieldsAt({ share, state }: Stage): Field[] {
    const amplitudes = stations.map((xi) => state.amplitudesAt(xi));
    const atPoints = (key: 'values' | 'slopes') => {
      const table = shapes.map((shape) => amplitudes.map((own) => dotProduct(shape, own[key])));
      return Float32Array.from(points, ({ yarn, station }) => table[yarn][station]);
    };
    const remote = share * fabric.breakingLoad;
    const ratios = atPoints('slopes').map((slope) => (Math.abs(1 + slope) < 1e-6 ? 0 : 1 + slope));
    const scalar = { kind: 'scalar', location: 'point' } as const;
    const loads = ratios.map((ratio) => remote * ratio);
    const fields: Field[] = [
      { key: 'yarnLoad', label: 'Yarn load', dimension: 'force', ...scalar, components: [loads] },
      {
        key: 'concentration',
        label: 'Stress concentration',
        dimension: 'none',
        ...scalar,
        components: [ratios],
      },
    ];
    if (!lagLength) return fields;
    const scale = (remote * lagLength) / model.fabric.yarnStiffness!;
    const along = atPoints('values').map((U, i) => points[i].side * scale * U);
    const none = new Float32Array(points.length);
    fields.push({
      key: 'displacement',
      label: 'Displacement due to the slit',
      dimension: 'length',
      kind: 'vector',
      location: 'point',
      components: [along, none, none],
    });
    return fields;
  }
  return { dataset, fieldsAt };
}
