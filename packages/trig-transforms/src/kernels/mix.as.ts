// See mix.ts.

/** a·x + b·y */
function sum<T>(a: v128, x: v128, b: v128, y: v128): v128 {
  return v128.add<T>(v128.mul<T>(a, x), v128.mul<T>(b, y));
}

function place<T>(array: usize, places: usize, index: i32): usize {
  return array + sizeof<T>() * load<u32>(places + 4 * index);
}

function weight<T>(weights: usize, index: i32): v128 {
  return v128.load_splat<T>(weights + index * sizeof<T>());
}

function twoTerms<T>(from: usize, to: usize, places: usize, weights: usize): void {
  const a = place<T>(to, places, 0),
    b = place<T>(to, places, 1);
  const x = place<T>(from, places, 2),
    y = place<T>(from, places, 3);
  const ax = weight<T>(weights, 0),
    bx = weight<T>(weights, 1),
    ay = weight<T>(weights, 2),
    by = weight<T>(weights, 3);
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
  const a = place<T>(to, places, 0),
    b = place<T>(to, places, 1);
  const x = place<T>(from, places, 2),
    y = place<T>(from, places, 3);
  const z = place<T>(from, places, 4),
    t = place<T>(from, places, 5);
  const ax = weight<T>(weights, 0),
    bx = weight<T>(weights, 1),
    ay = weight<T>(weights, 2),
    by = weight<T>(weights, 3);
  const az = weight<T>(weights, 4),
    bz = weight<T>(weights, 5),
    at = weight<T>(weights, 6),
    bt = weight<T>(weights, 7);
  for (let i: usize = 0; i < 64; i += 16) {
    const xi = v128.load(x + i),
      yi = v128.load(y + i),
      zi = v128.load(z + i),
      ti = v128.load(t + i);
    v128.store(a + i, v128.add<T>(sum<T>(ax, xi, ay, yi), sum<T>(az, zi, at, ti)));
    v128.store(b + i, v128.add<T>(sum<T>(bx, xi, by, yi), sum<T>(bz, zi, bt, ti)));
  }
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
  const x = v128.load_splat<f64>(place<f64>(from, places, 2));
  const y = v128.load_splat<f64>(place<f64>(from, places, 3));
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
    v128.store64_lane(place<f64>(to, places, 0), both, 0);
    v128.store64_lane(place<f64>(to, places, 1), both, 1);
  }
}
