import type { Bounds } from './types.ts';

/** Finds the indices, in increasing order, of the boxes that come within `margin` of a box. */
export type BoxSearch = (box: Bounds, margin: number) => number[];

interface Node extends Bounds {
  items: number[];
  children: Node[];
}

const leafSize = 8;

/** Builds a hierarchy of bounding boxes. Unlike a uniform hash grid, it stays fast when their sizes differ widely. */
export function boxTree(boxes: Bounds[]): BoxSearch {
  if (boxes.length === 0) return () => [];
  const root = buildNode(boxes, Array.from(boxes.keys()));
  return (box, margin) => {
    const found: number[] = [];
    const pending = [root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (!meet(node, box, margin)) continue;
      for (const child of node.children) pending.push(child);
      for (const item of node.items) if (meet(boxes[item], box, margin)) found.push(item);
    }
    return found.sort((a, b) => a - b);
  };
}

/** The box that is a single point. */
export function pointBox(point: number[]): Bounds {
  return { min: point, max: point };
}

function meet(a: Bounds, b: Bounds, margin: number): boolean {
  for (let c = 0; c < a.min.length; c++) if (a.min[c] > b.max[c] + margin || b.min[c] > a.max[c] + margin) return false;
  return true;
}

/** Splits the boxes at the mean of their centres, along the axis on which the centres vary most. */
function buildNode(boxes: Bounds[], items: number[]): Node {
  const node: Node = { min: [], max: [], items, children: [] };
  let split = { axis: 0, mean: 0, variance: 0 };
  for (let axis = 0; axis < boxes[0].min.length; axis++) {
    let [low, high, sum, squares] = [Infinity, -Infinity, 0, 0];
    const origin = boxes[items[0]].min[axis] + boxes[items[0]].max[axis];
    for (const item of items) {
      const { min, max } = boxes[item];
      low = Math.min(low, min[axis]);
      high = Math.max(high, max[axis]);
      const offset = min[axis] + max[axis] - origin;
      sum += offset;
      squares += offset * offset;
    }
    node.min.push(low);
    node.max.push(high);
    const variance = squares - (sum * sum) / items.length;
    if (variance > split.variance) split = { axis, mean: origin + sum / items.length, variance };
  }
  if (items.length <= leafSize) return node;
  const halves: number[][] = [[], []];
  for (const item of items) {
    halves[boxes[item].min[split.axis] + boxes[item].max[split.axis] < split.mean ? 0 : 1].push(item);
  }
  if (halves.some((half) => half.length === 0)) return node;
  return { min: node.min, max: node.max, items: [], children: halves.map((half) => buildNode(boxes, half)) };
}
