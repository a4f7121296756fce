import { layOutChain } from '../../solvers/view/chain.ts';
import { analysisOfType } from '../../solvers/catalog.ts';
import type { LoadedModel } from '../model/load.ts';
import type { Block } from './document.ts';
import { clipped, drawing, element, label } from './svg.ts';

const [WIDTH, BOX_HEIGHT] = [460, 30];

export function chainFigure(last: LoadedModel, lastName: string): Block {
  const nodes = new Map<string, { id: number; name: string; type: string; sources: number[] }>();
  function add({ document, model }: LoadedModel, name: string): number {
    const sources = model.links.map((link) => add(link.source, link.source.model.title ?? link.name));
    const key = JSON.stringify([document.text, sources]);
    if (!nodes.has(key)) nodes.set(key, { id: nodes.size, name, type: model.type, sources });
    return nodes.get(key)!.id;
  }
  add(last, lastName);
  const { boxes, boxWidth, height, arrows } = layOutChain([...nodes.values()], WIDTH - 2, BOX_HEIGHT);
  const parts = boxes.flatMap(({ node, x, y }) => [
    element('rect', {
      x,
      y,
      width: boxWidth,
      height: BOX_HEIGHT,
      rx: 3,
      fill: '#f3f5f8',
      stroke: '#888',
      'stroke-width': 0.6,
    }),
    label(clipped(node.name, boxWidth - 10), x + 5, y + 12.5),
    label(clipped(analysisOfType(node.type)!.title, boxWidth - 10), x + 5, y + 23.5, {
      fill: '#666',
    }),
  ]);
  const lines = element('path', { d: arrows.join(''), fill: 'none', stroke: '#555', 'stroke-width': 0.8 });
  const all = element('g', { transform: 'translate(1 1)' }, [lines, ...parts].join(''));
  return { type: 'figure', title: 'The chain of models.', drawing: drawing(WIDTH, height + 2, [all]) };
}
