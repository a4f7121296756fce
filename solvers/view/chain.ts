// The picture of a chain of models: boxes in columns, from the first models on the left to the last on the right.
export interface ChainNode {
  id: number;
  /** The nodes whose results it takes. */
  sources: number[];
}

const [GAP_ACROSS, GAP_DOWN] = [22, 8];

export function layOutChain<Node extends ChainNode>(nodes: Node[], width: number, boxHeight: number) {
  const columnOf = new Map<number, number>();
  // Each pass settles one more column, and a cycle cannot keep it going.
  for (let pass = 0; pass < nodes.length; pass++)
    for (const { id, sources } of nodes)
      columnOf.set(
        id,
        Math.min(pass + 1, Math.max(0, ...sources.map((source) => (columnOf.get(source) ?? -1) + 1))),
      );
  const columns = [...Map.groupBy(nodes, ({ id }) => columnOf.get(id)!)]
    .sort(([a], [b]) => a - b)
    .map(([, own]) => own);
  const boxWidth = Math.min(0.4 * width, (width + GAP_ACROSS) / columns.length - GAP_ACROSS);
  const heightOf = (count: number) => count * (boxHeight + GAP_DOWN) - GAP_DOWN;
  const height = heightOf(Math.max(...columns.map(({ length }) => length)));
  const boxes = columns.flatMap((column, i) =>
    column.map((node, j) => ({
      node,
      x: i * (boxWidth + GAP_ACROSS),
      y: (height - heightOf(column.length)) / 2 + j * (boxHeight + GAP_DOWN),
    })),
  );
  const arrows = boxes.flatMap(({ node, x, y }) =>
    boxes
      .filter((box) => node.sources.includes(box.node.id))
      .map((box) => {
        const [start, from, to] = [box.x + boxWidth, box.y + boxHeight / 2, y + boxHeight / 2];
        return `M${start} ${from}H${x - GAP_ACROSS / 2}V${to}H${x}m-5 -3l5 3l-5 3`;
      }),
  );
  return { boxes, boxWidth, height, arrows };
}
