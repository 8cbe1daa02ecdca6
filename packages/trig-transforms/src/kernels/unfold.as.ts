// See unfold.ts. Lengths are odd, so there is a middle row.

function unfoldVectors<T>(x: usize, y: usize, u: v128, v: v128): void {
  const a0 = v128.load(x),
    a1 = v128.load(x, 16),
    a2 = v128.load(x, 32),
    a3 = v128.load(x, 48);
  const b0 = v128.load(y),
    b1 = v128.load(y, 16),
    b2 = v128.load(y, 32),
    b3 = v128.load(y, 48);
  v128.store(x, v128.mul<T>(u, v128.add<T>(a0, b0)));
  v128.store(x, v128.mul<T>(u, v128.add<T>(a1, b1)), 16);
  v128.store(x, v128.mul<T>(u, v128.add<T>(a2, b2)), 32);
  v128.store(x, v128.mul<T>(u, v128.add<T>(a3, b3)), 48);
  v128.store(y, v128.mul<T>(v, v128.sub<T>(a0, b0)));
  v128.store(y, v128.mul<T>(v, v128.sub<T>(a1, b1)), 16);
  v128.store(y, v128.mul<T>(v, v128.sub<T>(a2, b2)), 32);
  v128.store(y, v128.mul<T>(v, v128.sub<T>(a3, b3)), 48);
}

function unfoldRows<T>(x: usize, u: usize, length: i32): void {
  let y = x + 128 * (length - 1);
  for (let v = u + sizeof<T>() * (length - 1); x < y; x += 128, y -= 128, u += sizeof<T>(), v -= sizeof<T>()) {
    const sum = v128.load_splat<T>(u);
    const difference = v128.load_splat<T>(v);
    unfoldVectors<T>(x, y, sum, difference);
    unfoldVectors<T>(x + 64, y + 64, sum, difference);
  }
  for (; x < y + 128; x += 16) v128.store(x, v128.mul<T>(v128.load_splat<T>(u), v128.load(x)));
}

function unfoldLine(x: usize, weights: usize, length: i32): void {
  let i: usize = 0;
  for (let j: usize = 8 * (length - 1); i < j; i += 8, j -= 8) {
    const a = load<f64>(x + i);
    const b = load<f64>(x + j);
    store<f64>(x + i, load<f64>(weights + i) * (a + b));
    store<f64>(x + j, load<f64>(weights + j) * (a - b));
  }
  store<f64>(x + i, load<f64>(weights + i) * load<f64>(x + i));
}

function unfold<T>(rows: usize, weights: usize, width: i32, length: i32, growth: i32, levels: i32): void {
  for (; levels > 0; levels--, weights += sizeof<T>() * length) {
    length = 2 * length + growth;
    if (width === 1) unfoldLine(rows, weights, length);
    else unfoldRows<T>(rows, weights, length);
  }
}

export function unfold_64_64(rows: usize, weights: usize, width: i32, base: i32, growth: i32, levels: i32): void {
  unfold<f64>(rows, weights, width, base, growth, levels);
}

export function unfold_32_32(rows: usize, weights: usize, width: i32, base: i32, growth: i32, levels: i32): void {
  unfold<f32>(rows, weights, width, base, growth, levels);
}
