// See functions.ts. Sine, cosine and the exponential run on two lanes; the others are rare enough to go one by one.

/** (−1)ᵏ/(2k+1)! for k = 10 … 1, then 1/π, π in three parts of which two have 33 bits, ½, and the rounding shift. */
const SINE = memory.data<f64>([
  1.9572941063391263e-20,
  -8.22063524662433e-18,
  2.8114572543455206e-15,
  -7.647163731819816e-13,
  1.6059043836821613e-10,
  -2.505210838544172e-8,
  2.7557319223985893e-6,
  -0.0001984126984126984,
  0.008333333333333333,
  -0.16666666666666666,
  1 / Math.PI,
  3.1415926534682512,
  1.2154201012607932e-10,
  4.044532497591901e-21,
  0.5,
  6755399441055744.0,
  5e5,
]);

/** 1/k! for k = 13 … 0, then 1/ln 2, ln 2 in two parts, the rounding shift plus the exponent's bias, and the range. */
const EXPONENTIAL = memory.data<f64>([
  1.6059043836821613e-10,
  2.08767569878681e-9,
  2.505210838544172e-8,
  2.755731922398589e-7,
  2.7557319223985893e-6,
  2.48015873015873e-5,
  0.0001984126984126984,
  0.001388888888888889,
  0.008333333333333333,
  0.041666666666666664,
  0.16666666666666666,
  0.5,
  1.0,
  1.0,
  Math.LOG2E,
  0.6931471804855391,
  7.440617110012397e-11,
  6755399441056767.0,
  -708.0,
  709.0,
]);

function entry(table: usize, index: usize): v128 {
  return v128.load64_splat(table + 8 * index);
}

/** Four steps of Horner's rule. */
function horner(sum: v128, x: v128, table: usize, index: usize): v128 {
  sum = f64x2.add(f64x2.mul(sum, x), entry(table, index));
  sum = f64x2.add(f64x2.mul(sum, x), entry(table, index + 1));
  sum = f64x2.add(f64x2.mul(sum, x), entry(table, index + 2));
  return f64x2.add(f64x2.mul(sum, x), entry(table, index + 3));
}

/** sin x = (−1)ᵏ sin(x − kπ), and cos x = (−1)ᵏ sin(x − (k − ½)π). Returns whether every x was in range. */
function wave(a: usize, out: usize, count: i32, isCosine: bool): bool {
  let inRange = i64x2.splat(-1);
  for (let at: usize = 0; at < <usize>(8 * count); at += 16) {
    const x = v128.load(a + at);
    let k = f64x2.mul(x, entry(SINE, 10));
    if (isCosine) k = f64x2.add(k, entry(SINE, 14));
    const shifted = f64x2.add(k, entry(SINE, 15)); // its last bit is the parity of k
    k = f64x2.sub(shifted, entry(SINE, 15));
    if (isCosine) k = f64x2.sub(k, entry(SINE, 14));
    let r = f64x2.sub(x, f64x2.mul(k, entry(SINE, 11)));
    r = f64x2.sub(f64x2.sub(r, f64x2.mul(k, entry(SINE, 12))), f64x2.mul(k, entry(SINE, 13)));
    const s = f64x2.mul(r, r);
    const tail = horner(horner(f64x2.add(f64x2.mul(entry(SINE, 0), s), entry(SINE, 1)), s, SINE, 2), s, SINE, 6);
    v128.store(out + at, v128.xor(f64x2.add(r, f64x2.mul(f64x2.mul(r, s), tail)), i64x2.shl(shifted, 63)));
    inRange = v128.and(inRange, f64x2.lt(f64x2.abs(x), entry(SINE, 16)));
  }
  return i64x2.all_true(inRange);
}

/** Does the entries outside (low, high) again, one by one. */
function mend(a: usize, out: usize, count: i32, low: f64, high: f64, f: (x: f64) => f64): void {
  for (let i = 0; i < count; i++) {
    const x = load<f64>(a + 8 * i);
    if (x <= low || x >= high) store<f64>(out + 8 * i, f(x));
  }
}

export function sin(a: usize, _b: usize, out: usize, count: i32): void {
  if (!wave(a, out, count, false)) mend(a, out, count, -5e5, 5e5, (x) => Math.sin(x));
}

export function cos(a: usize, _b: usize, out: usize, count: i32): void {
  if (!wave(a, out, count, true)) mend(a, out, count, -5e5, 5e5, (x) => Math.cos(x));
}

/** eˣ = 2ᵏ·e^(x − k ln 2). Results under 1e-307 become 0. */
export function exp(a: usize, _b: usize, out: usize, count: i32): void {
  let overflows = i64x2.splat(0);
  for (let at: usize = 0; at < <usize>(8 * count); at += 16) {
    const x = v128.load(a + at);
    const shifted = f64x2.add(f64x2.mul(x, entry(EXPONENTIAL, 14)), entry(EXPONENTIAL, 17));
    const k = f64x2.sub(shifted, entry(EXPONENTIAL, 17));
    const r = f64x2.sub(f64x2.sub(x, f64x2.mul(k, entry(EXPONENTIAL, 15))), f64x2.mul(k, entry(EXPONENTIAL, 16)));
    let sum = f64x2.add(f64x2.mul(entry(EXPONENTIAL, 0), r), entry(EXPONENTIAL, 1));
    sum = horner(horner(horner(sum, r, EXPONENTIAL, 2), r, EXPONENTIAL, 6), r, EXPONENTIAL, 10);
    v128.store(out + at, v128.andnot(f64x2.mul(sum, i64x2.shl(shifted, 52)), f64x2.lt(x, entry(EXPONENTIAL, 18))));
    overflows = v128.or(overflows, f64x2.ge(x, entry(EXPONENTIAL, 19)));
  }
  if (v128.any_true(overflows)) mend(a, out, count, -Infinity, 709, (x) => Math.exp(x));
}

function map(a: usize, b: usize, out: usize, count: i32, f: (x: f64, y: f64) => f64): void {
  for (let i = 0; i < count; i++) store<f64>(out + 8 * i, f(load<f64>(a + 8 * i), load<f64>(b + 8 * i)));
}

export function sign(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.sign(x));
}

export function cbrt(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.cbrt(x));
}

export function log(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.log(x));
}

export function log2(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.log2(x));
}

export function log10(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.log10(x));
}

export function tan(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.tan(x));
}

export function asin(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.asin(x));
}

export function acos(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.acos(x));
}

export function atan(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.atan(x));
}

export function sinh(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.sinh(x));
}

export function cosh(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.cosh(x));
}

export function tanh(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.tanh(x));
}

export function asinh(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.asinh(x));
}

export function acosh(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.acosh(x));
}

export function atanh(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, _) => Math.atanh(x));
}

export function pow(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, y) => x ** y);
}

export function atan2(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, y) => Math.atan2(x, y));
}

export function hypot(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, y) => Math.hypot(x, y));
}

export function mod(a: usize, b: usize, out: usize, count: i32): void {
  map(a, b, out, count, (x, y) => x - y * Math.floor(x / y));
}
