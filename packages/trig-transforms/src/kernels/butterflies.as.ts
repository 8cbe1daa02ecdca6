// See butterflies.ts. Each `radix` function does one butterfly, a vector of lanes at a time. Its rows lie `step` bytes
// apart, and `w` points at its twiddles, or is 0 where all are 1.

function add<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}

function sub<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b);
}

/** a·x + b·y */
function sum<T>(a: v128, x: v128, b: v128, y: v128): v128 {
  return add<T>(v128.mul<T>(a, x), v128.mul<T>(b, y));
}

/** a·x − b·y */
function dif<T>(a: v128, x: v128, b: v128, y: v128): v128 {
  return sub<T>(v128.mul<T>(a, x), v128.mul<T>(b, y));
}

/** The real part of root q. */
function cos<T>(roots: usize, q: i32): v128 {
  return v128.load_splat<T>(roots + 2 * q * sizeof<T>());
}

/** The imaginary part of root q. */
function sin<T>(roots: usize, q: i32): v128 {
  return v128.load_splat<T>(roots + 2 * q * sizeof<T>(), sizeof<T>());
}

function put(x: usize, re: v128, im: v128): void {
  v128.store(x, re);
  v128.store(x, im, 64);
}

/** x = u + v and y = u − v */
function putBoth<T>(x: usize, y: usize, ur: v128, ui: v128, vr: v128, vi: v128): void {
  put(x, add<T>(ur, vr), add<T>(ui, vi));
  put(y, sub<T>(ur, vr), sub<T>(ui, vi));
}

/** x = u + i·v and y = u − i·v */
function putTurned<T>(x: usize, y: usize, ur: v128, ui: v128, vr: v128, vi: v128): void {
  put(x, sub<T>(ur, vi), add<T>(ui, vr));
  put(y, add<T>(ur, vi), sub<T>(ui, vr));
}

function radix2<T>(x: usize, step: usize, w: usize): void {
  for (const end = x + 64; x !== end; x += 16) {
    const ar = v128.load(x);
    const ai = v128.load(x, 64);
    let br = v128.load(x + step);
    let bi = v128.load(x + step, 64);
    if (w) {
      const bc = cos<T>(w, 1);
      const bs = sin<T>(w, 1);
      const b = dif<T>(bc, br, bs, bi);
      bi = sum<T>(bc, bi, bs, br);
      br = b;
    }
    putBoth<T>(x, x + step, ar, ai, br, bi);
  }
}

function radix3<T>(x: usize, step: usize, w: usize, roots: usize): void {
  for (const end = x + 64; x !== end; x += 16) {
    const ar = v128.load(x);
    const ai = v128.load(x, 64);
    let br = v128.load(x + step);
    let bi = v128.load(x + step, 64);
    let cr = v128.load(x + 2 * step);
    let ci = v128.load(x + 2 * step, 64);
    if (w) {
      const bc = cos<T>(w, 1);
      const bs = sin<T>(w, 1);
      const b = dif<T>(bc, br, bs, bi);
      bi = sum<T>(bc, bi, bs, br);
      br = b;
      const cc = cos<T>(w, 2);
      const cs = sin<T>(w, 2);
      const c = dif<T>(cc, cr, cs, ci);
      ci = sum<T>(cc, ci, cs, cr);
      cr = c;
    }
    const tr = add<T>(br, cr);
    const ti = add<T>(bi, ci);
    const c1 = cos<T>(roots, 1);
    const s1 = sin<T>(roots, 1);
    put(x, add<T>(ar, tr), add<T>(ai, ti));
    const ur = add<T>(ar, v128.mul<T>(c1, tr));
    const ui = add<T>(ai, v128.mul<T>(c1, ti));
    putTurned<T>(x + step, x + 2 * step, ur, ui, v128.mul<T>(s1, sub<T>(br, cr)), v128.mul<T>(s1, sub<T>(bi, ci)));
  }
}

function radix4<T>(x: usize, step: usize, w: usize): void {
  for (const end = x + 64; x !== end; x += 16) {
    const ar = v128.load(x);
    const ai = v128.load(x, 64);
    let br = v128.load(x + step);
    let bi = v128.load(x + step, 64);
    let cr = v128.load(x + 2 * step);
    let ci = v128.load(x + 2 * step, 64);
    let dr = v128.load(x + 3 * step);
    let di = v128.load(x + 3 * step, 64);
    if (w) {
      const bc = cos<T>(w, 1);
      const bs = sin<T>(w, 1);
      const b = dif<T>(bc, br, bs, bi);
      bi = sum<T>(bc, bi, bs, br);
      br = b;
      const cc = cos<T>(w, 2);
      const cs = sin<T>(w, 2);
      const c = dif<T>(cc, cr, cs, ci);
      ci = sum<T>(cc, ci, cs, cr);
      cr = c;
      const dc = cos<T>(w, 3);
      const ds = sin<T>(w, 3);
      const d = dif<T>(dc, dr, ds, di);
      di = sum<T>(dc, di, ds, dr);
      dr = d;
    }
    putBoth<T>(x, x + 2 * step, add<T>(ar, cr), add<T>(ai, ci), add<T>(br, dr), add<T>(bi, di));
    putTurned<T>(x + 3 * step, x + step, sub<T>(ar, cr), sub<T>(ai, ci), sub<T>(br, dr), sub<T>(bi, di));
  }
}

function radix5<T>(x: usize, step: usize, w: usize, roots: usize): void {
  for (const end = x + 64; x !== end; x += 16) {
    const ar = v128.load(x);
    const ai = v128.load(x, 64);
    let br = v128.load(x + step);
    let bi = v128.load(x + step, 64);
    let cr = v128.load(x + 2 * step);
    let ci = v128.load(x + 2 * step, 64);
    let dr = v128.load(x + 3 * step);
    let di = v128.load(x + 3 * step, 64);
    let er = v128.load(x + 4 * step);
    let ei = v128.load(x + 4 * step, 64);
    if (w) {
      const bc = cos<T>(w, 1);
      const bs = sin<T>(w, 1);
      const b = dif<T>(bc, br, bs, bi);
      bi = sum<T>(bc, bi, bs, br);
      br = b;
      const cc = cos<T>(w, 2);
      const cs = sin<T>(w, 2);
      const c = dif<T>(cc, cr, cs, ci);
      ci = sum<T>(cc, ci, cs, cr);
      cr = c;
      const dc = cos<T>(w, 3);
      const ds = sin<T>(w, 3);
      const d = dif<T>(dc, dr, ds, di);
      di = sum<T>(dc, di, ds, dr);
      dr = d;
      const ec = cos<T>(w, 4);
      const es = sin<T>(w, 4);
      const e = dif<T>(ec, er, es, ei);
      ei = sum<T>(ec, ei, es, er);
      er = e;
    }
    const pr = add<T>(br, er),
      pi = add<T>(bi, ei),
      qr = add<T>(cr, dr),
      qi = add<T>(ci, di);
    const mr = sub<T>(br, er),
      mi = sub<T>(bi, ei),
      nr = sub<T>(cr, dr),
      ni = sub<T>(ci, di);
    put(x, add<T>(ar, add<T>(pr, qr)), add<T>(ai, add<T>(pi, qi)));
    const c1 = cos<T>(roots, 1),
      c2 = cos<T>(roots, 2),
      s1 = sin<T>(roots, 1),
      s2 = sin<T>(roots, 2);
    const ur = add<T>(ar, sum<T>(c1, pr, c2, qr)),
      ui = add<T>(ai, sum<T>(c1, pi, c2, qi));
    putTurned<T>(x + step, x + 4 * step, ur, ui, sum<T>(s1, mr, s2, nr), sum<T>(s1, mi, s2, ni));
    const vr = add<T>(ar, sum<T>(c2, pr, c1, qr)),
      vi = add<T>(ai, sum<T>(c2, pi, c1, qi));
    putTurned<T>(x + 2 * step, x + 3 * step, vr, vi, dif<T>(s2, mr, s1, nr), dif<T>(s2, mi, s1, ni));
  }
}

/** Writes the sum and the difference of the twiddled rows q and radix − q to two spare rows, for each q. */
function pairRows<T>(x: usize, step: usize, w: usize, radix: i32, spare: usize): void {
  for (let q = 1; 2 * q < radix; q++, spare += 256) {
    for (let at: usize = 0; at < 64; at += 16) {
      let ar = v128.load(x + q * step + at);
      let ai = v128.load(x + q * step + at, 64);
      let br = v128.load(x + (radix - q) * step + at);
      let bi = v128.load(x + (radix - q) * step + at, 64);
      if (w) {
        const ac = cos<T>(w, q),
          sa = sin<T>(w, q),
          bc = cos<T>(w, radix - q),
          sb = sin<T>(w, radix - q);
        const a = dif<T>(ac, ar, sa, ai);
        ai = sum<T>(ac, ai, sa, ar);
        ar = a;
        const b = dif<T>(bc, br, sb, bi);
        bi = sum<T>(bc, bi, sb, br);
        br = b;
      }
      putBoth<T>(spare + at, spare + at + 128, ar, ai, br, bi);
    }
  }
}

/** Rows k and radix − k, on two vectors of lanes, from the sums and differences. */
function combineRows<T>(x: usize, step: usize, roots: usize, radix: i32, k: i32, spare: usize): void {
  let ur = v128.load(x),
    ui = v128.load(x, 64),
    vr = f64x2.splat(0),
    vi = vr;
  let pr = v128.load(x, 16),
    pi = v128.load(x, 80),
    qr = vr,
    qi = vr;
  for (let left = radix >> 1, root = k; left > 0; left--, spare += 256) {
    const c = cos<T>(roots, root);
    ur = add<T>(ur, v128.mul<T>(c, v128.load(spare)));
    pr = add<T>(pr, v128.mul<T>(c, v128.load(spare, 16)));
    ui = add<T>(ui, v128.mul<T>(c, v128.load(spare, 64)));
    pi = add<T>(pi, v128.mul<T>(c, v128.load(spare, 80)));
    const s = sin<T>(roots, root);
    vr = add<T>(vr, v128.mul<T>(s, v128.load(spare, 128)));
    qr = add<T>(qr, v128.mul<T>(s, v128.load(spare, 144)));
    vi = add<T>(vi, v128.mul<T>(s, v128.load(spare, 192)));
    qi = add<T>(qi, v128.mul<T>(s, v128.load(spare, 208)));
    root += k - select<i32>(radix, 0, root + k >= radix);
  }
  putTurned<T>(x + k * step, x + (radix - k) * step, ur, ui, vr, vi);
  putTurned<T>(x + k * step + 16, x + (radix - k) * step + 16, pr, pi, qr, qi);
}

function radixOdd<T>(x: usize, step: usize, w: usize, roots: usize, radix: i32, spare: usize): void {
  pairRows<T>(x, step, w, radix, spare);
  for (let k = 1; 2 * k < radix; k++)
    for (let at: usize = 0; at < 64; at += 32) combineRows<T>(x + at, step, roots, radix, k, spare + at);
  for (let at: usize = 0; at < 64; at += 16) {
    let re = v128.load(x + at);
    let im = v128.load(x + at, 64);
    for (let q = 0; q < radix >> 1; q++) {
      re = add<T>(re, v128.load(spare + 256 * q + at));
      im = add<T>(im, v128.load(spare + 256 * q + at, 64));
    }
    put(x + at, re, im);
  }
}

function butterflies<T>(rows: usize, table: usize, stages: usize, count: i32, spare: usize): void {
  for (; count > 0; count--, stages += 20) {
    const radix = load<i32>(stages);
    const step = 128 * load<u32>(stages, 8);
    const roots = table + sizeof<T>() * load<u32>(stages, 16);
    let x = rows + 128 * load<u32>(stages, 4);
    for (let groups = load<i32>(stages, 12); groups > 0; groups--, x += (radix - 1) * step) {
      let w: usize = 0;
      for (let end = x + step, next = roots; x !== end; x += 128) {
        if (radix === 4) radix4<T>(x, step, w);
        else if (radix === 2) radix2<T>(x, step, w);
        else if (radix === 5) radix5<T>(x, step, w, roots);
        else if (radix === 3) radix3<T>(x, step, w, roots);
        else radixOdd<T>(x, step, w, roots, radix, spare);
        w = next += 2 * radix * sizeof<T>();
      }
    }
  }
}

export function butterflies_64_64(rows: usize, roots: usize, stages: usize, count: i32, spare: usize): void {
  butterflies<f64>(rows, roots, stages, count, spare);
}

export function butterflies_32_32(rows: usize, roots: usize, stages: usize, count: i32, spare: usize): void {
  butterflies<f32>(rows, roots, stages, count, spare);
}
