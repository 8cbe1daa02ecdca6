// See move.ts.

export function copyRows(
  from: usize,
  to: usize,
  rows: i32,
  width: i32,
  fromStride: i32,
  toStride: i32,
  layers: i32,
  fromLayer: i32,
  toLayer: i32,
  add: bool,
): void {
  const bytes = <usize>width * 8;
  for (let layer = 0; layer < layers; layer++, from += 8 * fromLayer, to += 8 * toLayer) {
    for (let row = 0; row < rows; row++) {
      const x = from + 8 * row * fromStride;
      const y = to + 8 * row * toStride;
      let at: usize = 0;
      if (add) for (; at + 16 <= bytes; at += 16) v128.store(y + at, f64x2.add(v128.load(y + at), v128.load(x + at)));
      else for (; at + 16 <= bytes; at += 16) v128.store(y + at, v128.load(x + at));
      if (at < bytes) store<f64>(y + at, add ? load<f64>(y + at) + load<f64>(x + at) : load<f64>(x + at));
    }
  }
}

function put(at: usize, value: v128, add: bool): void {
  v128.store(at, add ? f64x2.add(v128.load(at), value) : value);
}

/** Transposes 2 × 2 entries. */
function turn(x: usize, fromStride: usize, y: usize, toStride: usize, add: bool): void {
  const a = v128.load(x);
  const b = v128.load(x + fromStride);
  put(y, v128.shuffle<f64>(a, b, 0, 2), add);
  put(y + toStride, v128.shuffle<f64>(a, b, 1, 3), add);
}

function turnAll(from: usize, to: usize, rows: i32, width: i32, fromStride: usize, toStride: usize, add: bool): void {
  // Eight rows at a time fill whole cache lines of the target.
  let row = 0;
  for (; row + 8 <= rows; row += 8) {
    let x = from + row * fromStride;
    let y = to + 8 * row;
    for (let i = 1; i < width; i += 2, x += 16, y += 2 * toStride) {
      turn(x, fromStride, y, toStride, add);
      turn(x + 2 * fromStride, fromStride, y + 16, toStride, add);
      turn(x + 4 * fromStride, fromStride, y + 32, toStride, add);
      turn(x + 6 * fromStride, fromStride, y + 48, toStride, add);
    }
  }
  for (let r = 0; r < rows; r++) {
    for (let i = r < row ? width & ~1 : 0; i < width; i++) {
      const y = to + i * toStride + 8 * r;
      const value = load<f64>(from + r * fromStride + 8 * i);
      store<f64>(y, add ? load<f64>(y) + value : value);
    }
  }
}

export function transpose(
  from: usize,
  to: usize,
  rows: i32,
  width: i32,
  fromStride: i32,
  toStride: i32,
  layers: i32,
  fromLayer: i32,
  toLayer: i32,
  add: bool,
): void {
  for (let layer = 0; layer < layers; layer++, from += 8 * fromLayer, to += 8 * toLayer) {
    if (add) turnAll(from, to, rows, width, 8 * fromStride, 8 * toStride, true);
    else turnAll(from, to, rows, width, 8 * fromStride, 8 * toStride, false);
  }
}
