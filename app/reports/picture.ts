// A field as a picture with its legend, drawn without a graphics card.
import { PNG } from 'pngjs';
import { AXES } from '../../solvers/materials/voigt.ts';
import { formatterFor } from '../../solvers/model/format.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { Dataset, Field } from '../../solvers/results.ts';
import { AXIS_COLOURS } from '../../solvers/view/camera.ts';
import { paletteOf } from '../../solvers/view/colours.ts';
import { fieldValues, magnification, withoutExtremes } from '../../solvers/view/field-values.ts';
import { GLYPH_STYLES, glyphPath, namePlace } from '../../solvers/view/glyph-paths.ts';
import { legendOf, type Legend } from '../../solvers/view/legend.ts';
import { MeshFacets, ShownCells } from '../../solvers/view/mesh-facets.ts';
import { Raster } from '../../solvers/view/raster.ts';
import { bytesOf } from '../formats/binary.ts';
import type { Drawing } from './document.ts';
import { FONT_SIZE, bitmap, clipped, drawing, element, label } from './svg.ts';

const [WIDTH, LEGEND_WIDTH, TALLEST, LOWEST, RAMP_HEIGHT] = [460, 120, 195, 150, 80];
const PIXELS_PER_POINT = 2.5;
/** With more lines than this, they would hide the colours. */
const MOST_EDGES = 40_000;
const LINE = 1.45 * FONT_SIZE;

export interface PictureOptions {
  displacement?: Field;
  edges?: boolean;
  /** In pixels, in place of the size that suits a page. */
  size?: number[];
}

export function paintField(dataset: Dataset, field: Field, units: UnitSystem, options: PictureOptions) {
  const { domain } = dataset;
  const drawn = fieldValues(field);
  // Peaks at the corners of voxels are not physical, and would take all the colours.
  const range = domain.type === 'grid' && !field.categories ? withoutExtremes(drawn) : drawn.whole;
  const colouring = { values: drawn.values, palette: paletteOf(field, 'Viridis'), range };
  const formatter = formatterFor(field.dimension, units, Math.max(...drawn.whole.map(Math.abs)));
  const legend = legendOf(drawn, range, 'Viridis', formatter);
  const sizeFor = (height: number) =>
    options.size ?? [WIDTH - LEGEND_WIDTH, height].map((points) => Math.round(PIXELS_PER_POINT * points));
  if (domain.type === 'grid') {
    const [width, height] = sizeFor(TALLEST);
    const raster = new Raster(width, height, domain.size[2] > 1 ? 'solid' : 'image');
    raster.drawGrid(domain, colouring);
    return { raster, legend };
  }
  const shown = new ShownCells(domain);
  const { box, flat } = shown;
  const slender = flat && box.lengths[1] < 0.35 * box.lengths[0];
  const [width, height] = sizeFor(slender ? LOWEST : TALLEST);
  const raster = new Raster(width, height, flat ? 'flat' : dataset.upright ? 'upright' : 'solid');
  const components = options.displacement?.components;
  const deformation = components && { components, scale: magnification(components, box.size, dataset.modes) };
  const { facets } = new MeshFacets(shown, { values: drawn.values, location: field.location, deformation });
  raster.drawFacets(
    facets,
    colouring,
    // Without its edges, a translucent body has hardly any shape.
    Boolean(options.edges || facets.translucent) && facets.outlines.length < 2 * MOST_EDGES,
    !flat,
  );
  return { raster, legend, box, scale: deformation?.scale };
}

export function pngOf({ width, height, data }: ReturnType<Raster['image']>): Uint8Array {
  return PNG.sync.write({ width, height, data: bytesOf(data) } as PNG, {
    colorType: 2,
    filterType: 2,
    deflateLevel: 6,
    deflateStrategy: 0,
  });
}

function legendMarkup(
  { title, formatter, categories, labels, colours, notes }: Legend,
  height: number,
): string[] {
  const left = WIDTH - LEGEND_WIDTH + 6;
  const room = LEGEND_WIDTH - 8;
  const heading = title.match(/\S.{0,21}(?=\s|$)|\S+/g) ?? [];
  const parts = heading.map((line, i) =>
    label(clipped(line, room), left, LINE * (i + 1), { 'font-weight': 'bold' }),
  );
  const top = LINE * (heading.length + (formatter.unit ? 1.8 : 0.8));
  parts.push(label(formatter.unit, left, LINE * (heading.length + 1)));
  if (categories) {
    const fitting = labels.slice(0, Math.floor((height - top) / LINE) - 1);
    const entries = fitting.map(
      (name, i) =>
        element('rect', { x: left, y: top + LINE * i - 3, width: 7, height: 7, fill: colours[i] }) +
        label(clipped(name, room - 11), left + 11, top + LINE * i + 3),
    );
    const more = fitting.length < labels.length || notes.length > 0;
    return [...parts, ...entries, more ? label('and more', left, top + LINE * fitting.length + 3) : ''];
  }
  const stops = colours.flatMap((colour, i) =>
    i % 15 ? [] : element('stop', { offset: i / (colours.length - 1), 'stop-color': colour }),
  );
  return [
    ...parts,
    element('linearGradient', { id: 'ramp', x1: 0, y1: 1, x2: 0, y2: 0 }, stops.join('')),
    element('rect', { x: left, y: top, width: 9, height: RAMP_HEIGHT, fill: 'url(#ramp)' }),
    ...labels.map((tick, i) => label(tick, left + 13, top + (RAMP_HEIGHT * i) / (labels.length - 1) + 2.5)),
    ...notes.map((note, i) => label(note, left, top + RAMP_HEIGHT + LINE * (i + 1.4), { fill: '#666' })),
  ];
}

function triadMarkup([right, down]: number[][], height: number, names: readonly string[] = AXES): string[] {
  const [x, y] = [WIDTH - 26, height - 26];
  return names.map((name, k) => {
    if (Math.hypot(right[k], down[k]) < 0.2) return '';
    const line = element('path', {
      d: `M${x} ${y}l${15 * right[k]} ${15 * down[k]}`,
      stroke: AXIS_COLOURS[k],
    });
    return (
      line +
      label(name, x + 21 * right[k], y + 21 * down[k] + 2.5, {
        fill: AXIS_COLOURS[k],
        'text-anchor': 'middle',
      })
    );
  });
}

/** `scale` is the magnification of the displacement. */
export function pictureOf(
  dataset: Dataset,
  field: Field,
  units: UnitSystem,
  options: PictureOptions,
): { drawing: Drawing; scale?: number } {
  const { raster, legend, box, scale } = paintField(dataset, field, units, options);
  const image = raster.image();
  const height = Math.round(image.height / PIXELS_PER_POINT);
  // Glyphs are sized for a screen, whose pixels are smaller than points.
  const shrink = 0.6;
  const project = (point: number[]) => raster.project(point).map((x) => x / PIXELS_PER_POINT / shrink);
  const glyphs = (dataset.glyphs ?? []).map((glyph) =>
    element('path', {
      d: glyphPath(glyph, box!, project),
      transform: `scale(${shrink})`,
      ...GLYPH_STYLES[glyph.kind],
    }),
  );
  const names = (dataset.names ?? []).map(({ text, position }) => {
    const { x, y } = namePlace(position, box!, project);
    return label(text, shrink * x, shrink * y);
  });
  const parts = [
    bitmap(pngOf(image), WIDTH - LEGEND_WIDTH, height),
    ...glyphs,
    ...names,
    ...legendMarkup(legend, height - 50),
    ...triadMarkup(raster.axes, height, dataset.axes),
  ];
  return { drawing: drawing(WIDTH, height, parts, false), scale };
}
