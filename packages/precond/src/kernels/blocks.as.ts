// See blocks.ts. A row of a block is eight vectors, which stay in registers.

export function storeRow(
  to: usize,
  s0: v128,
  s1: v128,
  s2: v128,
  s3: v128,
  s4: v128,
  s5: v128,
  s6: v128,
  s7: v128,
): void {
  v128.store(to, s0, 0);
  v128.store(to, s1, 16);
  v128.store(to, s2, 32);
  v128.store(to, s3, 48);
  v128.store(to, s4, 64);
  v128.store(to, s5, 80);
  v128.store(to, s6, 96);
  v128.store(to, s7, 112);
}

function rowAt(block: usize, other: usize, index: i32): usize {
  return select<usize>(other + 128 * ~index, block + 128 * index, index < 0);
}

function combineRows<T>(block: usize, other: usize, program: usize, weights: usize, steps: i32): void {
  for (; steps > 0; steps--) {
    const target = rowAt(block, other, load<i32>(program));
    const end = program + 8 + 4 * load<i32>(program, 4);
    let x = rowAt(block, other, load<i32>(program, 8));
    let w = v128.load_splat<T>(weights);
    let s0 = v128.mul<T>(w, v128.load(x, 0));
    let s1 = v128.mul<T>(w, v128.load(x, 16));
    let s2 = v128.mul<T>(w, v128.load(x, 32));
    let s3 = v128.mul<T>(w, v128.load(x, 48));
    let s4 = v128.mul<T>(w, v128.load(x, 64));
    let s5 = v128.mul<T>(w, v128.load(x, 80));
    let s6 = v128.mul<T>(w, v128.load(x, 96));
    let s7 = v128.mul<T>(w, v128.load(x, 112));
    for (program += 12, weights += sizeof<T>(); program < end; program += 4, weights += sizeof<T>()) {
      x = rowAt(block, other, load<i32>(program));
      w = v128.load_splat<T>(weights);
      s0 = v128.add<T>(s0, v128.mul<T>(w, v128.load(x, 0)));
      s1 = v128.add<T>(s1, v128.mul<T>(w, v128.load(x, 16)));
      s2 = v128.add<T>(s2, v128.mul<T>(w, v128.load(x, 32)));
      s3 = v128.add<T>(s3, v128.mul<T>(w, v128.load(x, 48)));
      s4 = v128.add<T>(s4, v128.mul<T>(w, v128.load(x, 64)));
      s5 = v128.add<T>(s5, v128.mul<T>(w, v128.load(x, 80)));
      s6 = v128.add<T>(s6, v128.mul<T>(w, v128.load(x, 96)));
      s7 = v128.add<T>(s7, v128.mul<T>(w, v128.load(x, 112)));
    }
    storeRow(target, s0, s1, s2, s3, s4, s5, s6, s7);
  }
}

function divideModes<T extends number>(block: usize, ofRow: usize, ofLane: usize, rows: i32, floor: f64): void {
  const least = v128.splat<T>(<T>floor);
  for (; rows > 0; rows--, block += 128, ofRow += sizeof<T>()) {
    const eigenvalue = v128.load_splat<T>(ofRow);
    for (let at: usize = 0; at < 128; at += 16) {
      const sum = v128.pmax<T>(v128.add<T>(eigenvalue, v128.load(ofLane + at)), least);
      v128.store(block + at, v128.div<T>(v128.load(block + at), sum));
    }
  }
}

export function combineRows_64_64(block: usize, other: usize, program: usize, weights: usize, steps: i32): void {
  combineRows<f64>(block, other, program, weights, steps);
}

export function divideModes_64_64(block: usize, ofRow: usize, ofLane: usize, rows: i32, floor: f64): void {
  divideModes<f64>(block, ofRow, ofLane, rows, floor);
}

export function combineRows_32_32(block: usize, other: usize, program: usize, weights: usize, steps: i32): void {
  combineRows<f32>(block, other, program, weights, steps);
}

export function divideModes_32_32(block: usize, ofRow: usize, ofLane: usize, rows: i32, floor: f64): void {
  divideModes<f32>(block, ofRow, ofLane, rows, floor);
}
