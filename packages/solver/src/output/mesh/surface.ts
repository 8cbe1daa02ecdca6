/** Samples on a grid of a patch, with the first direction fastest. */
export interface Block {
  /** The points along each direction that has more than one. */
  counts: number[];
  /** x, y and z of each point. */
  points: Float64Array;
  values: Float64Array;
}

/** Triangles, as three indices each into the points and their values. */
export interface Surface {
  points: Float64Array;
  values: Float64Array;
  triangles: Uint32Array;
}

/** Vectors of any length up to 3, padded with zeros to x, y and z. */
export function inSpace(vectors: Float64Array, length: number): Float64Array {
  if (length === 3) return vectors;
  const padded = new Float64Array((3 * vectors.length) / length);
  for (let from = 0, to = 0; to < padded.length; to += 3)
    for (let c = 0; c < length; c++) padded[to + c] = vectors[from++];
  return padded;
}

/** The triangles of a block with two directions. */
export function triangulate({ counts: [columns, rows], points, values }: Block): Surface {
  const triangles = new Uint32Array(6 * (columns - 1) * (rows - 1));
  for (let row = 0, at = 0; row < rows - 1; row++) {
    for (let i = row * columns; i < (row + 1) * columns - 1; i++, at += 6) {
      triangles.set([i, i + 1, i + columns + 1, i, i + columns + 1, i + columns], at);
    }
  }
  return { points, values, triangles };
}

/** Six tetrahedra round the diagonal of a cell. Bit d of a corner says that it lies at the far end of direction d. */
const TETRAHEDRA = [1, 2, 4].flatMap((first) =>
  [1, 2, 4].filter((second) => second !== first).map((second) => [0, first, first + second, 7]),
);

/** Where the plane on which coordinate `axis` equals `level` cuts a block with three directions. */
export function section({ counts: [nu, nv, nw], points, values }: Block, axis: number, level: number): Surface {
  const found = { points: [] as number[], values: [] as number[], triangles: [] as number[] };
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => (bits & 1) + nu * ((bits >> 1) & 1) + nu * nv * (bits >> 2));
  const height = (point: number): number => points[3 * point + axis] - level;
  const crossing = (a: number, b: number): number => {
    const share = height(a) / (height(a) - height(b));
    for (let c = 0; c < 3; c++) found.points.push(points[3 * a + c] + share * (points[3 * b + c] - points[3 * a + c]));
    return found.values.push(values[a] + share * (values[b] - values[a])) - 1;
  };
  const cut = (cell: number): void => {
    for (const tetrahedron of TETRAHEDRA) {
      const vertices = tetrahedron.map((corner) => cell + corners[corner]);
      const above = vertices.filter((point) => height(point) > 0);
      const [a, b, c, d] = vertices.flatMap((low) => (height(low) > 0 ? [] : above.map((high) => crossing(low, high))));
      if (a !== undefined) found.triangles.push(a, b, c);
      if (d !== undefined) found.triangles.push(b, d, c);
    }
  };
  for (let k = 0; k < nw - 1; k++) {
    for (let j = 0; j < nv - 1; j++) {
      for (let i = 0, cell = nu * (j + nv * k); i < nu - 1; i++, cell++) {
        let above = 0;
        for (let corner = 0; corner < 8; corner++) if (height(cell + corners[corner]) > 0) above++;
        if (above % 8 !== 0) cut(cell);
      }
    }
  }
  return {
    points: Float64Array.from(found.points),
    values: Float64Array.from(found.values),
    triangles: Uint32Array.from(found.triangles),
  };
}

/** The least and the greatest value. Those that are not finite do not count. */
export function rangeOf(parts: readonly { values: ArrayLike<number> }[]): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { values } of parts) {
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) continue;
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i]);
    }
  }
  return low <= high ? [low, high] : [0, 0];
}
