const LEAF_SIZE = 6;

/** Finds the boxes that meet a given one. A box is its lowest x, y and z, then its highest. */
export class BoxTree {
  private readonly boxes: Float64Array;
  /** The boxes' numbers, so ordered that those under a node are consecutive. */
  private readonly order: Int32Array;
  /** Per node: its box, its range in `order`, and the first of its two children, or 0. */
  private readonly bounds: number[] = [];
  private readonly ranges: number[];
  private readonly children: number[] = [];

  constructor(boxes: Float64Array) {
    this.boxes = boxes;
    this.order = new Int32Array(boxes.length / 6).map((_, i) => i);
    this.ranges = [0, this.order.length];
    for (let node = 0; 2 * node < this.ranges.length; node++) {
      const [first, end] = [this.ranges[2 * node], this.ranges[2 * node + 1]];
      const middle = this.enclose(first, end);
      this.children.push(middle > first ? this.ranges.length / 2 : 0);
      if (middle > first) this.ranges.push(first, middle, middle, end);
    }
  }

  meeting(box: ArrayLike<number>): number[] {
    const { boxes, bounds, ranges, children, order } = this;
    const found: number[] = [];
    for (const stack = [0]; stack.length > 0;) {
      const node = stack.pop()!;
      if (!meets(bounds, 6 * node, box)) continue;
      if (children[node] > 0) stack.push(children[node], children[node] + 1);
      else
        for (let i = ranges[2 * node]; i < ranges[2 * node + 1]; i++)
          if (meets(boxes, 6 * order[i], box)) found.push(order[i]);
    }
    return found;
  }

  /** Adds a node's box, parts its members where they are spread most widely, and returns where. */
  private enclose(first: number, end: number): number {
    const { boxes, order, bounds } = this;
    const at = bounds.push(0, 0, 0, 0, 0, 0) - 6;
    let [axis, widest, divide] = [0, 0, 0];
    for (let k = 0; k < 3; k++) {
      let [low, high, least, most] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let i = first; i < end; i++) {
        const from = boxes[6 * order[i] + k];
        const to = boxes[6 * order[i] + k + 3];
        low = Math.min(low, from);
        high = Math.max(high, to);
        least = Math.min(least, from + to);
        most = Math.max(most, from + to);
      }
      bounds[at + k] = low;
      bounds[at + k + 3] = high;
      if (most - least > widest) [axis, widest, divide] = [k, most - least, (least + most) / 2];
    }
    if (end - first <= LEAF_SIZE || widest === 0) return first;
    let middle = first;
    for (let i = first; i < end; i++) {
      const member = order[i];
      if (boxes[6 * member + axis] + boxes[6 * member + axis + 3] >= divide) continue;
      order[i] = order[middle];
      order[middle++] = member;
    }
    return middle;
  }
}

function meets(boxes: ArrayLike<number>, at: number, box: ArrayLike<number>): boolean {
  for (let k = 0; k < 3; k++) if (boxes[at + k] > box[k + 3] || boxes[at + k + 3] < box[k]) return false;
  return true;
}
