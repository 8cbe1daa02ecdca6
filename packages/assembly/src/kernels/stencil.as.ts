// See stencil.ts.

function term(sum: v128, a: usize, x: usize, offset: usize): v128 {
  return f64x2.add(sum, f64x2.mul(v128.load(a + offset), v128.load(x + offset)));
}

/** y[i] += Σ_d a[i + d·aStep] · x[i + d·xStep], with the steps in bytes. */
function addDiagonals(a: usize, x: usize, y: usize, bytes: usize, count: i32, aStep: usize, xStep: isize): void {
  let at: usize = 0;
  for (; at + 128 <= bytes; at += 128) {
    const to = y + at;
    let s0 = v128.load(to, 0),
      s1 = v128.load(to, 16),
      s2 = v128.load(to, 32),
      s3 = v128.load(to, 48);
    let s4 = v128.load(to, 64),
      s5 = v128.load(to, 80),
      s6 = v128.load(to, 96),
      s7 = v128.load(to, 112);
    let p = a + at,
      q = x + at,
      left = count;
    do {
      s0 = f64x2.add(s0, f64x2.mul(v128.load(p, 0), v128.load(q, 0)));
      s1 = f64x2.add(s1, f64x2.mul(v128.load(p, 16), v128.load(q, 16)));
      s2 = f64x2.add(s2, f64x2.mul(v128.load(p, 32), v128.load(q, 32)));
      if (!p) break; // Never. Without these branches, V8 does all loads first and runs out of registers.
      s3 = f64x2.add(s3, f64x2.mul(v128.load(p, 48), v128.load(q, 48)));
      s4 = f64x2.add(s4, f64x2.mul(v128.load(p, 64), v128.load(q, 64)));
      s5 = f64x2.add(s5, f64x2.mul(v128.load(p, 80), v128.load(q, 80)));
      if (!q) break;
      s6 = f64x2.add(s6, f64x2.mul(v128.load(p, 96), v128.load(q, 96)));
      s7 = f64x2.add(s7, f64x2.mul(v128.load(p, 112), v128.load(q, 112)));
      p += aStep;
      q += xStep;
    } while (--left);
    v128.store(to, s0, 0);
    v128.store(to, s1, 16);
    v128.store(to, s2, 32);
    v128.store(to, s3, 48);
    v128.store(to, s4, 64);
    v128.store(to, s5, 80);
    v128.store(to, s6, 96);
    v128.store(to, s7, 112);
  }
  for (; at < bytes; at += 32) {
    let s0 = v128.load(y + at),
      s1 = v128.load(y + at, 16);
    let p = a + at,
      q = x + at,
      left = count;
    do {
      s0 = term(s0, p, q, 0);
      s1 = term(s1, p, q, 16);
      p += aStep;
      q += xStep;
    } while (--left);
    v128.store(y + at, s0);
    v128.store(y + at, s1, 16);
  }
}

/** WebAssembly has no prefetch. Reading one word of each cache line, in order, does as well. */
function touch(from: usize, bytes: usize): i32 {
  let seen = 0;
  for (let at = from; at < from + bytes; at += 64) seen |= load<i32>(at);
  return seen;
}

export function stencilPlane(
  a: usize,
  x: usize,
  y: usize,
  pitch: i32,
  diagonal: i32,
  n1: i32,
  n2: i32,
  p0: i32,
  p1: i32,
  p2: i32,
  i2: i32,
): i32 {
  let seen = 0;
  const w0 = 2 * p0 + 1;
  const w1 = 2 * p1 + 1;
  const line = <usize>pitch * 8;
  const step = <usize>diagonal * 8;
  for (let d2 = 0; d2 <= p2 && i2 + d2 < n2; d2++) {
    for (let i1 = 0; i1 < n1; i1++) {
      const own = line * (i1 + n1 * i2);
      for (let d1 = max(-p1, -i1); d1 <= p1 && i1 + d1 < n1; d1++) {
        const other = line * (i1 + d1 + n1 * (i2 + d2));
        const block = a + step * w0 * (d1 + p1 + w1 * (i1 + n1 * (d2 + (p2 + 1) * i2))) + 8 * p0;
        seen |= touch(block, step * w0);
        addDiagonals(block, x + other, y + own, line, w0, step, 8);
        if (d2 > 0) addDiagonals(block + 8 * p0, x + own + 16 * p0, y + other, line, w0, step - 8, -8);
      }
    }
  }
  return seen;
}
