// See turn.ts.

/** Two rows of two lanes. */
function turnSquare(x: usize, w: usize, first: usize, second: usize): void {
  const ar = v128.load(x),
    ai = v128.load(x, 64),
    br = v128.load(x, 128),
    bi = v128.load(x, 192);
  const ur = v128.load(w),
    ui = v128.load(w, 64),
    vr = v128.load(w, 128),
    vi = v128.load(w, 192);
  const pr = f64x2.sub(f64x2.mul(ar, ur), f64x2.mul(ai, ui));
  const pi = f64x2.add(f64x2.mul(ar, ui), f64x2.mul(ai, ur));
  const qr = f64x2.sub(f64x2.mul(br, vr), f64x2.mul(bi, vi));
  const qi = f64x2.add(f64x2.mul(br, vi), f64x2.mul(bi, vr));
  v128.store(first, v128.shuffle<f64>(pr, qr, 0, 2));
  v128.store(first, v128.shuffle<f64>(pi, qi, 0, 2), 64);
  v128.store(second, v128.shuffle<f64>(pr, qr, 1, 3));
  v128.store(second, v128.shuffle<f64>(pi, qi, 1, 3), 64);
}

export function turn(from: usize, to: usize, twiddles: usize, places: usize, tiles: i32, stride: i32): void {
  for (; tiles > 0; tiles--, from += 8 * stride, twiddles += 1024) {
    for (let j: usize = 0; j < 64; j += 16, places += 8) {
      const first = to + 8 * load<u32>(places);
      const second = to + 8 * load<u32>(places, 4);
      for (let i: usize = 0; i < 64; i += 16)
        turnSquare(from + 16 * i + j, twiddles + 16 * i + j, first + i, second + i);
    }
  }
}
