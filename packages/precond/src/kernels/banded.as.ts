// See banded.ts.
import { storeRow } from './blocks.as';

function addScaled<T>(sum: v128, weight: v128, at: usize): v128 {
  return v128.add<T>(sum, v128.mul<T>(weight, v128.load(at)));
}

function lessProduct<T>(sum: v128, a: usize, b: usize): v128 {
  return v128.sub<T>(sum, v128.mul<T>(v128.load(a), v128.load(b)));
}

function storeFour<T>(to: usize, low: v128, high: v128): void {
  if (sizeof<T>() === 8) {
    v128.store(to, low);
    v128.store(to, high, 16);
  } else v128.store(to, v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2));
}

function entryOf(bands: usize, first: usize, second: usize): v128 {
  const sum = addScaled<f64>(v128.load64_splat(bands), v128.load64_splat(bands, 8), first);
  return addScaled<f64>(sum, v128.load64_splat(bands, 16), second);
}

/** Eight lanes at a time. `work` is a ring of columns, whose entries hold eight times L·D and then eight times L. */
function factorLanes<T>(
  factors: usize,
  bands: usize,
  first: usize,
  second: usize,
  work: usize,
  size: i32,
  bandwidth: i32,
  pin: f64,
): void {
  const mask = (1 << (32 - clz(bandwidth))) - 1;
  const columnBytes = 128 * (bandwidth + 1);
  const one = f64x2.splat(1);
  const rounding = f64x2.splat(f64.EPSILON);
  for (let lane = 0; lane < 128 / <i32>sizeof<T>(); lane += 8, first += 64, second += 64, pin = 0) {
    let band = bands;
    let to = factors + lane * sizeof<T>();
    for (let i = 0; i < size; i++) {
      let entry = work + (i & mask) * columnBytes;
      let r0 = one,
        r1 = one,
        r2 = one,
        r3 = one;
      for (let d = 0; d <= bandwidth; d++, band += 24, entry += 128, to += 128) {
        const a0 = entryOf(band, first, second);
        const a1 = entryOf(band, first + 16, second + 16);
        const a2 = entryOf(band, first + 32, second + 32);
        const a3 = entryOf(band, first + 48, second + 48);
        let s0 = a0,
          s1 = a1,
          s2 = a2,
          s3 = a3;
        for (let e = min(i, bandwidth - d); e > 0; e--) {
          const l = work + ((i - e) & mask) * columnBytes + 128 * e + 64;
          const u = l + 128 * d - 64;
          s0 = lessProduct<f64>(s0, l, u);
          s1 = lessProduct<f64>(s1, l + 16, u + 16);
          s2 = lessProduct<f64>(s2, l + 32, u + 32);
          s3 = lessProduct<f64>(s3, l + 48, u + 48);
        }
        if (d === 0) {
          s0 = f64x2.pmax(s0, f64x2.mul(rounding, a0));
          if (i === size - 1) s0 = f64x2.add(s0, f64x2.replace_lane(f64x2.splat(0), 0, pin));
          r0 = f64x2.div(one, s0);
          r1 = f64x2.div(one, f64x2.pmax(s1, f64x2.mul(rounding, a1)));
          r2 = f64x2.div(one, f64x2.pmax(s2, f64x2.mul(rounding, a2)));
          r3 = f64x2.div(one, f64x2.pmax(s3, f64x2.mul(rounding, a3)));
          s0 = s1 = s2 = s3 = one;
        }
        const l0 = f64x2.mul(s0, r0),
          l1 = f64x2.mul(s1, r1),
          l2 = f64x2.mul(s2, r2),
          l3 = f64x2.mul(s3, r3);
        storeRow(entry, s0, s1, s2, s3, l0, l1, l2, l3);
        storeFour<T>(to, l0, l1);
        storeFour<T>(to + 4 * sizeof<T>(), l2, l3);
      }
    }
  }
}

/** In float32, rounds to zero what decays along a line, before it gets denormal and slow. */
function flushed<T>(x: v128): v128 {
  return sizeof<T>() === 8 ? x : f32x4.sub(f32x4.add(x, f32x4.splat(1e-22)), f32x4.splat(1e-22));
}

/** One row of a substitution. Its terms start at `l` in the factors and at `x` in the block. */
function substitute<T>(row: usize, pivots: usize, l: usize, lStep: isize, x: usize, xStep: isize): void {
  let s0 = v128.load(row, 0);
  let s1 = v128.load(row, 16);
  let s2 = v128.load(row, 32);
  let s3 = v128.load(row, 48);
  let s4 = v128.load(row, 64);
  let s5 = v128.load(row, 80);
  let s6 = v128.load(row, 96);
  let s7 = v128.load(row, 112);
  if (pivots) {
    s0 = v128.mul<T>(s0, v128.load(pivots, 0));
    s1 = v128.mul<T>(s1, v128.load(pivots, 16));
    s2 = v128.mul<T>(s2, v128.load(pivots, 32));
    s3 = v128.mul<T>(s3, v128.load(pivots, 48));
    s4 = v128.mul<T>(s4, v128.load(pivots, 64));
    s5 = v128.mul<T>(s5, v128.load(pivots, 80));
    s6 = v128.mul<T>(s6, v128.load(pivots, 96));
    s7 = v128.mul<T>(s7, v128.load(pivots, 112));
  }
  for (; x !== row; l += lStep, x += xStep) {
    s0 = v128.sub<T>(s0, v128.mul<T>(v128.load(l, 0), v128.load(x, 0)));
    s1 = v128.sub<T>(s1, v128.mul<T>(v128.load(l, 16), v128.load(x, 16)));
    s2 = v128.sub<T>(s2, v128.mul<T>(v128.load(l, 32), v128.load(x, 32)));
    s3 = v128.sub<T>(s3, v128.mul<T>(v128.load(l, 48), v128.load(x, 48)));
    s4 = v128.sub<T>(s4, v128.mul<T>(v128.load(l, 64), v128.load(x, 64)));
    s5 = v128.sub<T>(s5, v128.mul<T>(v128.load(l, 80), v128.load(x, 80)));
    s6 = v128.sub<T>(s6, v128.mul<T>(v128.load(l, 96), v128.load(x, 96)));
    s7 = v128.sub<T>(s7, v128.mul<T>(v128.load(l, 112), v128.load(x, 112)));
  }
  storeRow(
    row,
    flushed<T>(s0),
    flushed<T>(s1),
    flushed<T>(s2),
    flushed<T>(s3),
    flushed<T>(s4),
    flushed<T>(s5),
    flushed<T>(s6),
    flushed<T>(s7),
  );
}

function solveLanes<T>(block: usize, factors: usize, size: i32, bandwidth: i32): void {
  const columnBytes = 128 * (bandwidth + 1);
  for (let i = 0; i < size; i++) {
    const far = min(i, bandwidth);
    const l = factors + (i - far) * columnBytes + 128 * far;
    substitute<T>(block + 128 * i, 0, l, columnBytes - 128, block + 128 * (i - far), 128);
  }
  for (let i = size - 1; i >= 0; i--) {
    const far = min(size - 1 - i, bandwidth);
    const column = factors + i * columnBytes;
    substitute<T>(block + 128 * i, column, column + 128 * far, -128, block + 128 * (i + far), -128);
  }
}

export function factorLanes_64_64(
  factors: usize,
  bands: usize,
  first: usize,
  second: usize,
  work: usize,
  size: i32,
  bandwidth: i32,
  pin: f64,
  item: i32,
): void {
  factorLanes<f64>(factors, bands, first, second, work, size, bandwidth, item === 0 ? pin : 0);
}

export function solveLanes_64_64(block: usize, factors: usize, size: i32, bandwidth: i32): void {
  solveLanes<f64>(block, factors, size, bandwidth);
}

export function factorLanes_32_64(
  factors: usize,
  bands: usize,
  first: usize,
  second: usize,
  work: usize,
  size: i32,
  bandwidth: i32,
  pin: f64,
  item: i32,
): void {
  factorLanes<f32>(factors, bands, first, second, work, size, bandwidth, item === 0 ? pin : 0);
}

export function solveLanes_32_32(block: usize, factors: usize, size: i32, bandwidth: i32): void {
  solveLanes<f32>(block, factors, size, bandwidth);
}
