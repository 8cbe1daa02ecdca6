// See butterflies.ts. Each `radix` function does one butterfly on vector V of its rows, which lie `step` bytes apart.
// `w` points at its twiddles, or is 0 where all are 1.

// An offset costs nothing if it is known at compile time, and only types are: `alignof` makes these 0, 1, 2, 3 and 4.
type N0 = i8;
type N1 = i16;
type N2 = i32;
type N3 = i64;
type N4 = v128;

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

/** The real part of root Q. */
function cos<T, Q>(roots: usize): v128 {
  return v128.load_splat<T>(roots, 2 * alignof<Q>() * sizeof<T>());
}

/** The imaginary part of root Q. */
function sin<T, Q>(roots: usize): v128 {
  return v128.load_splat<T>(roots, (2 * alignof<Q>() + 1) * sizeof<T>());
}

function real<V>(x: usize): v128 {
  return v128.load(x, 16 * alignof<V>());
}

function imaginary<V>(x: usize): v128 {
  return v128.load(x, 16 * alignof<V>() + 64);
}

function put<V>(x: usize, re: v128, im: v128): void {
  v128.store(x, re, 16 * alignof<V>());
  v128.store(x, im, 16 * alignof<V>() + 64);
}

/** x = u + v and y = u − v */
function putBoth<T, V>(x: usize, y: usize, ur: v128, ui: v128, vr: v128, vi: v128): void {
  put<V>(x, add<T>(ur, vr), add<T>(ui, vi));
  put<V>(y, sub<T>(ur, vr), sub<T>(ui, vi));
}

/** x = u + i·v and y = u − i·v */
function putTurned<T, V>(x: usize, y: usize, ur: v128, ui: v128, vr: v128, vi: v128): void {
  put<V>(x, sub<T>(ur, vi), add<T>(ui, vr));
  put<V>(y, add<T>(ur, vi), sub<T>(ui, vr));
}

function radix2<T, V>(x0: usize, step: usize, w: usize): void {
  const x1 = x0 + step;
  const ar = real<V>(x0);
  const ai = imaginary<V>(x0);
  let br = real<V>(x1);
  let bi = imaginary<V>(x1);
  if (w) {
    const bc = cos<T, N1>(w);
    const bs = sin<T, N1>(w);
    const b = dif<T>(bc, br, bs, bi);
    bi = sum<T>(bc, bi, bs, br);
    br = b;
  }
  putBoth<T, V>(x0, x1, ar, ai, br, bi);
}

function radix3<T, V>(x0: usize, step: usize, w: usize, roots: usize): void {
  const x1 = x0 + step;
  const x2 = x1 + step;
  const ar = real<V>(x0);
  const ai = imaginary<V>(x0);
  let br = real<V>(x1);
  let bi = imaginary<V>(x1);
  let cr = real<V>(x2);
  let ci = imaginary<V>(x2);
  if (w) {
    const bc = cos<T, N1>(w);
    const bs = sin<T, N1>(w);
    const b = dif<T>(bc, br, bs, bi);
    bi = sum<T>(bc, bi, bs, br);
    br = b;
    const cc = cos<T, N2>(w);
    const cs = sin<T, N2>(w);
    const c = dif<T>(cc, cr, cs, ci);
    ci = sum<T>(cc, ci, cs, cr);
    cr = c;
  }
  const tr = add<T>(br, cr);
  const ti = add<T>(bi, ci);
  const c1 = cos<T, N1>(roots);
  const s1 = sin<T, N1>(roots);
  put<V>(x0, add<T>(ar, tr), add<T>(ai, ti));
  const ur = add<T>(ar, v128.mul<T>(c1, tr));
  const ui = add<T>(ai, v128.mul<T>(c1, ti));
  putTurned<T, V>(x1, x2, ur, ui, v128.mul<T>(s1, sub<T>(br, cr)), v128.mul<T>(s1, sub<T>(bi, ci)));
}

function radix4<T, V>(x0: usize, step: usize, w: usize): void {
  const x1 = x0 + step;
  const x2 = x1 + step;
  const x3 = x2 + step;
  const ar = real<V>(x0);
  const ai = imaginary<V>(x0);
  let br = real<V>(x1);
  let bi = imaginary<V>(x1);
  let cr = real<V>(x2);
  let ci = imaginary<V>(x2);
  let dr = real<V>(x3);
  let di = imaginary<V>(x3);
  if (w) {
    const bc = cos<T, N1>(w);
    const bs = sin<T, N1>(w);
    const b = dif<T>(bc, br, bs, bi);
    bi = sum<T>(bc, bi, bs, br);
    br = b;
    const cc = cos<T, N2>(w);
    const cs = sin<T, N2>(w);
    const c = dif<T>(cc, cr, cs, ci);
    ci = sum<T>(cc, ci, cs, cr);
    cr = c;
    const dc = cos<T, N3>(w);
    const ds = sin<T, N3>(w);
    const d = dif<T>(dc, dr, ds, di);
    di = sum<T>(dc, di, ds, dr);
    dr = d;
  }
  putBoth<T, V>(x0, x2, add<T>(ar, cr), add<T>(ai, ci), add<T>(br, dr), add<T>(bi, di));
  putTurned<T, V>(x3, x1, sub<T>(ar, cr), sub<T>(ai, ci), sub<T>(br, dr), sub<T>(bi, di));
}

function radix5<T, V>(x0: usize, step: usize, w: usize, roots: usize): void {
  const x1 = x0 + step;
  const x2 = x1 + step;
  const x3 = x2 + step;
  const x4 = x3 + step;
  const ar = real<V>(x0);
  const ai = imaginary<V>(x0);
  let br = real<V>(x1);
  let bi = imaginary<V>(x1);
  let cr = real<V>(x2);
  let ci = imaginary<V>(x2);
  let dr = real<V>(x3);
  let di = imaginary<V>(x3);
  let er = real<V>(x4);
  let ei = imaginary<V>(x4);
  if (w) {
    const bc = cos<T, N1>(w);
    const bs = sin<T, N1>(w);
    const b = dif<T>(bc, br, bs, bi);
    bi = sum<T>(bc, bi, bs, br);
    br = b;
    const cc = cos<T, N2>(w);
    const cs = sin<T, N2>(w);
    const c = dif<T>(cc, cr, cs, ci);
    ci = sum<T>(cc, ci, cs, cr);
    cr = c;
    const dc = cos<T, N3>(w);
    const ds = sin<T, N3>(w);
    const d = dif<T>(dc, dr, ds, di);
    di = sum<T>(dc, di, ds, dr);
    dr = d;
    const ec = cos<T, N4>(w);
    const es = sin<T, N4>(w);
    const e = dif<T>(ec, er, es, ei);
    ei = sum<T>(ec, ei, es, er);
    er = e;
  }
  const pr = add<T>(br, er),
    pi = add<T>(bi, ei),
    qr = add<T>(cr, dr),
    qi = add<T>(ci, di);
  put<V>(x0, add<T>(ar, add<T>(pr, qr)), add<T>(ai, add<T>(pi, qi)));
  const c1 = cos<T, N1>(roots),
    c2 = cos<T, N2>(roots);
  const ur = add<T>(ar, sum<T>(c1, pr, c2, qr)),
    ui = add<T>(ai, sum<T>(c1, pi, c2, qi));
  const vr = add<T>(ar, sum<T>(c2, pr, c1, qr)),
    vi = add<T>(ai, sum<T>(c2, pi, c1, qi));
  const mr = sub<T>(br, er),
    mi = sub<T>(bi, ei),
    nr = sub<T>(cr, dr),
    ni = sub<T>(ci, di);
  const s1 = sin<T, N1>(roots),
    s2 = sin<T, N2>(roots);
  putTurned<T, V>(x1, x4, ur, ui, sum<T>(s1, mr, s2, nr), sum<T>(s1, mi, s2, ni));
  putTurned<T, V>(x2, x3, vr, vi, dif<T>(s2, mr, s1, nr), dif<T>(s2, mi, s1, ni));
}

/** The sum and the difference of two twiddled rows of an odd radix. */
function pairRows<T, V>(x: usize, y: usize, u: usize, v: usize, twiddled: bool, spare: usize): void {
  let ar = real<V>(x),
    ai = imaginary<V>(x),
    br = real<V>(y),
    bi = imaginary<V>(y);
  if (twiddled) {
    const a = dif<T>(cos<T, N0>(u), ar, sin<T, N0>(u), ai);
    ai = sum<T>(cos<T, N0>(u), ai, sin<T, N0>(u), ar);
    ar = a;
    const b = dif<T>(cos<T, N0>(v), br, sin<T, N0>(v), bi);
    bi = sum<T>(cos<T, N0>(v), bi, sin<T, N0>(v), br);
    br = b;
  }
  putBoth<T, V>(spare, spare + 128, ar, ai, br, bi);
}

/** Rows k and radix − k, on two vectors, from the sums and differences. Row 0 is read, so it has to come last. */
function combineRows<T>(x: usize, step: usize, roots: usize, radix: i32, k: i32, spare: usize): void {
  let ur = real<N0>(x),
    ui = imaginary<N0>(x),
    vr = f64x2.splat(0),
    vi = vr;
  let pr = real<N1>(x),
    pi = imaginary<N1>(x),
    qr = vr,
    qi = vr;
  const end = spare + 256 * (radix >> 1);
  let root = k;
  do {
    const c = cos<T, N0>(roots + 2 * root * sizeof<T>());
    ur = add<T>(ur, v128.mul<T>(c, v128.load(spare)));
    pr = add<T>(pr, v128.mul<T>(c, v128.load(spare, 16)));
    ui = add<T>(ui, v128.mul<T>(c, v128.load(spare, 64)));
    pi = add<T>(pi, v128.mul<T>(c, v128.load(spare, 80)));
    // The first row needs no sines. The branch also keeps the compiler from loading more vectors than it has registers.
    if (k > 0) {
      const s = sin<T, N0>(roots + 2 * root * sizeof<T>());
      vr = add<T>(vr, v128.mul<T>(s, v128.load(spare, 128)));
      qr = add<T>(qr, v128.mul<T>(s, v128.load(spare, 144)));
      vi = add<T>(vi, v128.mul<T>(s, v128.load(spare, 192)));
      qi = add<T>(qi, v128.mul<T>(s, v128.load(spare, 208)));
    }
    root += k - select<i32>(radix, 0, root + k >= radix);
    spare += 256;
  } while (spare !== end);
  const mirror = x + select<i32>(radix - k, 0, k > 0) * step;
  putTurned<T, N0>(x + k * step, mirror, ur, ui, vr, vi);
  putTurned<T, N1>(x + k * step, mirror, pr, pi, qr, qi);
}

function radixOdd<T>(x: usize, step: usize, w: usize, roots: usize, radix: i32, spare: usize): void {
  for (let q = 1, pair = spare; 2 * q < radix; q++, pair += 256) {
    const a = x + q * step,
      b = x + (radix - q) * step;
    const u = w + 2 * q * sizeof<T>(),
      v = w + 2 * (radix - q) * sizeof<T>();
    pairRows<T, N0>(a, b, u, v, w !== 0, pair);
    pairRows<T, N1>(a, b, u, v, w !== 0, pair);
    pairRows<T, N2>(a, b, u, v, w !== 0, pair);
    pairRows<T, N3>(a, b, u, v, w !== 0, pair);
  }
  for (let k = radix >> 1; k >= 0; k--)
    for (let at: usize = 0; at < 64; at += 32) combineRows<T>(x + at, step, roots, radix, k, spare + at);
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
        if (radix === 4) {
          radix4<T, N0>(x, step, w);
          radix4<T, N1>(x, step, w);
          radix4<T, N2>(x, step, w);
          radix4<T, N3>(x, step, w);
        } else if (radix === 2) {
          radix2<T, N0>(x, step, w);
          radix2<T, N1>(x, step, w);
          radix2<T, N2>(x, step, w);
          radix2<T, N3>(x, step, w);
        } else if (radix === 5) {
          radix5<T, N0>(x, step, w, roots);
          radix5<T, N1>(x, step, w, roots);
          radix5<T, N2>(x, step, w, roots);
          radix5<T, N3>(x, step, w, roots);
        } else if (radix === 3) {
          radix3<T, N0>(x, step, w, roots);
          radix3<T, N1>(x, step, w, roots);
          radix3<T, N2>(x, step, w, roots);
          radix3<T, N3>(x, step, w, roots);
        } else radixOdd<T>(x, step, w, roots, radix, spare);
        next += 2 * radix * sizeof<T>();
        w = next;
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
