// See mix.ts.

/** a·x + b·y */
function sum<T>(a: v128, x: v128, b: v128, y: v128): v128 {
  return v128.add<T>(v128.mul<T>(a, x), v128.mul<T>(b, y));
}

function twoTerms<T>(from: usize, to: usize, places: usize, weights: usize): void {
  const a = to + sizeof<T>() * load<u32>(places),
    b = to + sizeof<T>() * load<u32>(places, 4);
  const x = from + sizeof<T>() * load<u32>(places, 8),
    y = from + sizeof<T>() * load<u32>(places, 12);
  const ax = v128.load_splat<T>(weights),
    bx = v128.load_splat<T>(weights, sizeof<T>()),
    ay = v128.load_splat<T>(weights, 2 * sizeof<T>()),
    by = v128.load_splat<T>(weights, 3 * sizeof<T>());
  const x0 = v128.load(x),
    x1 = v128.load(x, 16),
    x2 = v128.load(x, 32),
    x3 = v128.load(x, 48);
  const y0 = v128.load(y),
    y1 = v128.load(y, 16),
    y2 = v128.load(y, 32),
    y3 = v128.load(y, 48);
  v128.store(a, sum<T>(ax, x0, ay, y0));
  v128.store(a, sum<T>(ax, x1, ay, y1), 16);
  v128.store(a, sum<T>(ax, x2, ay, y2), 32);
  v128.store(a, sum<T>(ax, x3, ay, y3), 48);
  v128.store(b, sum<T>(bx, x0, by, y0));
  v128.store(b, sum<T>(bx, x1, by, y1), 16);
  v128.store(b, sum<T>(bx, x2, by, y2), 32);
  v128.store(b, sum<T>(bx, x3, by, y3), 48);
}

function fourTerms<T>(from: usize, to: usize, places: usize, weights: usize): void {
  const a = to + sizeof<T>() * load<u32>(places),
    b = to + sizeof<T>() * load<u32>(places, 4);
  const x = from + sizeof<T>() * load<u32>(places, 8),
    y = from + sizeof<T>() * load<u32>(places, 12);
  const z = from + sizeof<T>() * load<u32>(places, 16),
    t = from + sizeof<T>() * load<u32>(places, 20);
  const ax = v128.load_splat<T>(weights),
    bx = v128.load_splat<T>(weights, sizeof<T>()),
    ay = v128.load_splat<T>(weights, 2 * sizeof<T>()),
    by = v128.load_splat<T>(weights, 3 * sizeof<T>());
  const az = v128.load_splat<T>(weights, 4 * sizeof<T>()),
    bz = v128.load_splat<T>(weights, 5 * sizeof<T>()),
    at = v128.load_splat<T>(weights, 6 * sizeof<T>()),
    bt = v128.load_splat<T>(weights, 7 * sizeof<T>());
  const x0 = v128.load(x),
    y0 = v128.load(y),
    z0 = v128.load(z),
    t0 = v128.load(t);
  v128.store(a, v128.add<T>(sum<T>(ax, x0, ay, y0), sum<T>(az, z0, at, t0)));
  v128.store(b, v128.add<T>(sum<T>(bx, x0, by, y0), sum<T>(bz, z0, bt, t0)));
  const x1 = v128.load(x, 16),
    y1 = v128.load(y, 16),
    z1 = v128.load(z, 16),
    t1 = v128.load(t, 16);
  v128.store(a, v128.add<T>(sum<T>(ax, x1, ay, y1), sum<T>(az, z1, at, t1)), 16);
  v128.store(b, v128.add<T>(sum<T>(bx, x1, by, y1), sum<T>(bz, z1, bt, t1)), 16);
  const x2 = v128.load(x, 32),
    y2 = v128.load(y, 32),
    z2 = v128.load(z, 32),
    t2 = v128.load(t, 32);
  v128.store(a, v128.add<T>(sum<T>(ax, x2, ay, y2), sum<T>(az, z2, at, t2)), 32);
  v128.store(b, v128.add<T>(sum<T>(bx, x2, by, y2), sum<T>(bz, z2, bt, t2)), 32);
  const x3 = v128.load(x, 48),
    y3 = v128.load(y, 48),
    z3 = v128.load(z, 48),
    t3 = v128.load(t, 48);
  v128.store(a, v128.add<T>(sum<T>(ax, x3, ay, y3), sum<T>(az, z3, at, t3)), 48);
  v128.store(b, v128.add<T>(sum<T>(bx, x3, by, y3), sum<T>(bz, z3, bt, t3)), 48);
}

function mixLanes<T>(from: usize, to: usize, places: usize, weights: usize, terms: i32, tiles: i32): void {
  if (terms === 2)
    for (; tiles > 0; tiles--, places += 16, weights += 4 * sizeof<T>()) twoTerms<T>(from, to, places, weights);
  else for (; tiles > 0; tiles--, places += 24, weights += 8 * sizeof<T>()) fourTerms<T>(from, to, places, weights);
}

export function mixLanes_64_64(from: usize, to: usize, places: usize, weights: usize, terms: i32, tiles: i32): void {
  mixLanes<f64>(from, to, places, weights, terms, tiles);
}

export function mixLanes_32_32(from: usize, to: usize, places: usize, weights: usize, terms: i32, tiles: i32): void {
  mixLanes<f32>(from, to, places, weights, terms, tiles);
}

/** What two terms of a tile add to its two results, which share a vector. */
function twoNumbers(from: usize, places: usize, weights: usize): v128 {
  const x = v128.load_splat<f64>(from + 8 * load<u32>(places, 8));
  const y = v128.load_splat<f64>(from + 8 * load<u32>(places, 12));
  return sum<f64>(v128.load(weights), x, v128.load(weights, 16), y);
}

export function mixLine(
  from: usize,
  to: usize,
  places: usize,
  weights: usize,
  terms: i32,
  tiles: i32,
  run: i32,
  part: i32,
): void {
  places += 4 * (terms + 2) * part * run;
  weights += 16 * terms * part * run;
  for (let left = min(run, tiles - part * run); left > 0; left--, places += 4 * (terms + 2), weights += 16 * terms) {
    let both = twoNumbers(from, places, weights);
    if (terms === 4) both = f64x2.add(both, twoNumbers(from, places + 8, weights + 32));
    v128.store64_lane(to + 8 * load<u32>(places), both, 0);
    v128.store64_lane(to + 8 * load<u32>(places, 4), both, 1);
  }
}
