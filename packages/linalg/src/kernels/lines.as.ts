// See lines.ts. F is the type that is read, T the type that is written. Scaling is done in the wider of the two.

function moveOne<F extends number, T extends number>(from: usize, to: usize, scale: f64): void {
  store<T>(to, <T>(scale * <f64>load<F>(from)));
}

/** Four entries in single precision. */
function loadSingles<F, T>(from: usize, scale: v128): v128 {
  if (sizeof<F>() === 4) return sizeof<T>() === 4 ? f32x4.mul(scale, v128.load(from)) : v128.load(from);
  const low = f32x4.demote_f64x2_zero(f64x2.mul(scale, v128.load(from)));
  const high = f32x4.demote_f64x2_zero(f64x2.mul(scale, v128.load(from, 16)));
  return v128.shuffle<f64>(low, high, 0, 2);
}

function storeSingles<T>(to: usize, x: v128, scale: v128): void {
  if (sizeof<T>() === 4) v128.store(to, x);
  else {
    v128.store(to, f64x2.mul(scale, f64x2.promote_low_f32x4(x)));
    v128.store(to, f64x2.mul(scale, f64x2.promote_low_f32x4(v128.shuffle<f64>(x, x, 1, 3))), 16);
  }
}

function moveFour<F, T>(from: usize, to: usize, scale: v128): void {
  if (sizeof<F>() + sizeof<T>() === 16) {
    v128.store(to, f64x2.mul(scale, v128.load(from)));
    v128.store(to, f64x2.mul(scale, v128.load(from, 16)), 16);
  } else storeSingles<T>(to, loadSingles<F, T>(from, scale), scale);
}

function moveSixteen<F, T>(from: usize, to: usize, scale: v128): void {
  moveFour<F, T>(from, to, scale);
  moveFour<F, T>(from + 4 * sizeof<F>(), to + 4 * sizeof<T>(), scale);
  moveFour<F, T>(from + 8 * sizeof<F>(), to + 8 * sizeof<T>(), scale);
  moveFour<F, T>(from + 12 * sizeof<F>(), to + 12 * sizeof<T>(), scale);
}

/** Transposes 2 × 4 doubles. */
function turnDoubles(from: usize, fromStep: usize, to: usize, toStep: usize, scale: v128): void {
  const a = f64x2.mul(scale, v128.load(from));
  const b = f64x2.mul(scale, v128.load(from + fromStep));
  const c = f64x2.mul(scale, v128.load(from + 2 * fromStep));
  const d = f64x2.mul(scale, v128.load(from + 3 * fromStep));
  v128.store(to, v128.shuffle<f64>(a, b, 0, 2));
  v128.store(to, v128.shuffle<f64>(c, d, 0, 2), 16);
  v128.store(to + toStep, v128.shuffle<f64>(a, b, 1, 3));
  v128.store(to + toStep, v128.shuffle<f64>(c, d, 1, 3), 16);
}

/** Transposes 4 × 4 entries. */
function turnTile<F, T>(from: usize, fromStep: usize, to: usize, toStep: usize, scale: v128): void {
  if (sizeof<F>() + sizeof<T>() === 16) {
    turnDoubles(from, fromStep, to, toStep, scale);
    turnDoubles(from + 16, fromStep, to + 2 * toStep, toStep, scale);
    return;
  }
  const a = loadSingles<F, T>(from, scale);
  const b = loadSingles<F, T>(from + fromStep, scale);
  const c = loadSingles<F, T>(from + 2 * fromStep, scale);
  const d = loadSingles<F, T>(from + 3 * fromStep, scale);
  const ab01 = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const ab23 = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cd01 = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cd23 = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  storeSingles<T>(to, v128.shuffle<f64>(ab01, cd01, 0, 2), scale);
  storeSingles<T>(to + toStep, v128.shuffle<f64>(ab01, cd01, 1, 3), scale);
  storeSingles<T>(to + 2 * toStep, v128.shuffle<f64>(ab23, cd23, 0, 2), scale);
  storeSingles<T>(to + 3 * toStep, v128.shuffle<f64>(ab23, cd23, 1, 3), scale);
}

function splatScale<F, T>(scale: f64): v128 {
  return sizeof<F>() + sizeof<T>() === 8 ? f32x4.splat(<f32>scale) : f64x2.splat(scale);
}

/** to[row][i] = from[row][i] */
function copy<F extends number, T extends number>(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  rows: i32,
  width: i32,
  scale: f64,
): void {
  const factor = splatScale<F, T>(scale);
  if (width === 16) {
    for (; rows > 0; rows--, from += fromStep, to += toStep) moveSixteen<F, T>(from, to, factor);
  } else if (width === 32) {
    for (; rows > 0; rows--, from += fromStep, to += toStep) {
      moveSixteen<F, T>(from, to, factor);
      moveSixteen<F, T>(from + 16 * sizeof<F>(), to + 16 * sizeof<T>(), factor);
    }
  } else {
    for (; rows > 0; rows--, from += fromStep, to += toStep) {
      let i = 0;
      for (; i + 4 <= width; i += 4) moveFour<F, T>(from + i * sizeof<F>(), to + i * sizeof<T>(), factor);
      for (; i < width; i++) moveOne<F, T>(from + i * sizeof<F>(), to + i * sizeof<T>(), scale);
    }
  }
}

/** to[i][row] = from[row][i]. The last tiles overlap their neighbours. */
function turn<F extends number, T extends number>(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  rows: i32,
  width: i32,
  scale: f64,
): void {
  if (rows < 4 || width < 4) {
    for (let row = 0; row < rows; row++)
      for (let i = 0; i < width; i++)
        moveOne<F, T>(from + row * fromStep + i * sizeof<F>(), to + i * toStep + row * sizeof<T>(), scale);
    return;
  }
  const factor = splatScale<F, T>(scale);
  for (let next = 0; next < rows; next += 4) {
    const row = min(next, rows - 4);
    const x = from + row * fromStep;
    const y = to + row * sizeof<T>();
    for (let column = 0; column < width; column += 4) {
      const i = min(column, width - 4);
      turnTile<F, T>(x + i * sizeof<F>(), fromStep, y + i * toStep, toStep, factor);
    }
  }
}

/** This many rows of a block stay in the first cache while lines are turned into or out of them. */
const ROWS = 64;

function gather<F extends number, T extends number>(
  tensor: usize,
  block: usize,
  length: i32,
  stride: i32,
  lines: i32,
  item: i32,
  scale: f64,
): void {
  const lanes = 128 / <i32>sizeof<T>();
  const first = item * lanes;
  const count = min(lanes, lines - first);
  if (count < lanes) for (let at = 0; at < 128 * length; at += 16) v128.store(block + at, f64x2.splat(0));
  if (stride === 1) {
    for (let i = 0; i < length; i += ROWS) {
      const from = tensor + (first * length + i) * sizeof<F>();
      turn<F, T>(from, length * sizeof<F>(), block + 128 * i, 128, count, min(ROWS, length - i), scale);
    }
    return;
  }
  for (let lane = 0; lane < count; ) {
    const inner = (first + lane) % stride;
    const width = min(count - lane, stride - inner);
    const from = tensor + ((first + lane - inner) * length + inner) * sizeof<F>();
    copy<F, T>(from, stride * sizeof<F>(), block + lane * sizeof<T>(), 128, length, width, scale);
    lane += width;
  }
}

function scatter<F extends number, T extends number>(
  block: usize,
  tensor: usize,
  length: i32,
  stride: i32,
  lines: i32,
  item: i32,
): void {
  const lanes = 128 / <i32>sizeof<F>();
  const first = item * lanes;
  const count = min(lanes, lines - first);
  if (stride === 1) {
    for (let i = 0; i < length; i += ROWS) {
      for (let lane = 0; lane < count; lane += 4) {
        const to = tensor + ((first + lane) * length + i) * sizeof<T>();
        turn<F, T>(
          block + 128 * i + lane * sizeof<F>(),
          128,
          to,
          length * sizeof<T>(),
          min(ROWS, length - i),
          min(4, count - lane),
          1,
        );
      }
    }
    return;
  }
  for (let lane = 0; lane < count; ) {
    const inner = (first + lane) % stride;
    const width = min(count - lane, stride - inner);
    const to = tensor + ((first + lane - inner) * length + inner) * sizeof<T>();
    copy<F, T>(block + lane * sizeof<F>(), 128, to, stride * sizeof<T>(), length, width, 1);
    lane += width;
  }
}

export function gatherLines_64_64(from: usize, to: usize, n: i32, stride: i32, lines: i32, item: i32, by: f64): void {
  gather<f64, f64>(from, to, n, stride, lines, item, by);
}

export function scatterLines_64_64(from: usize, to: usize, n: i32, stride: i32, lines: i32, item: i32): void {
  scatter<f64, f64>(from, to, n, stride, lines, item);
}

export function gatherLines_64_32(from: usize, to: usize, n: i32, stride: i32, lines: i32, item: i32, by: f64): void {
  gather<f64, f32>(from, to, n, stride, lines, item, by);
}

export function scatterLines_64_32(from: usize, to: usize, n: i32, stride: i32, lines: i32, item: i32): void {
  scatter<f64, f32>(from, to, n, stride, lines, item);
}

export function gatherLines_32_64(from: usize, to: usize, n: i32, stride: i32, lines: i32, item: i32, by: f64): void {
  gather<f32, f64>(from, to, n, stride, lines, item, by);
}

export function scatterLines_32_64(from: usize, to: usize, n: i32, stride: i32, lines: i32, item: i32): void {
  scatter<f32, f64>(from, to, n, stride, lines, item);
}

export function gatherLines_32_32(from: usize, to: usize, n: i32, stride: i32, lines: i32, item: i32, by: f64): void {
  gather<f32, f32>(from, to, n, stride, lines, item, by);
}

export function scatterLines_32_32(from: usize, to: usize, n: i32, stride: i32, lines: i32, item: i32): void {
  scatter<f32, f32>(from, to, n, stride, lines, item);
}
