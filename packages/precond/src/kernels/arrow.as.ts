// See arrow.ts. Along a line, t is a sum of terms number × vector. A term has 48 bytes of `work`: the number twice, a
// partial sum, the vector's address, and the address that the term spreads to. The terms along i come first.
import { storeRow } from './blocks.as';

const SCHUR = 0;
const REDUCE = 1;
const RESTORE = 2;
const MULTIPLY = 3;
const DIVIDE = 4;
const TERM = 48;

function entry(list: usize, index: i32): i32 {
  return load<i32>(list + 4 * index);
}

/** Lists the terms of one axis for the line (j, k), and returns the end of the list. */
function listTerms(
  term: usize,
  axis: usize,
  source: usize,
  target: usize,
  tables: usize,
  j: i32,
  k: i32,
  mode: i32,
): usize {
  let coupling = tables + 8 * (entry(axis, 2) + max(mode, 0));
  let place = 8 * (entry(axis, 4) + j * entry(axis, 6) + k * entry(axis, 7));
  for (let left = entry(axis, 1); left > 0; left--, term += TERM) {
    v128.store(term, v128.load64_splat(mode < 0 ? source + place : coupling));
    v128.store(term, f64x2.splat(0), 16);
    store<usize>(term, mode < 0 ? coupling : source + place, 32);
    store<usize>(term, target + place, 36);
    coupling += 8 * entry(axis, 3);
    place += 8 * entry(axis, 5);
  }
  return term;
}

function copyBytes(from: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 8) store<f64>(to + at, load<f64>(from + at));
}

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function sweepArrow(
  tensor: usize,
  source: usize,
  target: usize,
  tables: usize,
  part: usize,
  tile: usize,
  work: usize,
  sweep: i32,
  mass: f64,
  floor: f64,
): void {
  const terms = work + 128;
  const zero = f64x2.splat(0);
  const eigenvalues = tables + 8 * entry(part, 4);
  const lineBytes = <usize>(8 * entry(part, 3));
  storeRow(work, zero, zero, zero, zero, zero, zero, zero, zero);
  for (let k = entry(tile, 4); k < entry(tile, 5); k++) {
    for (let j = entry(tile, 2); j < entry(tile, 3); j++) {
      const across = listTerms(terms, part + 16, source, target, tables, j, k, -1);
      const end = listTerms(
        listTerms(across, part + 48, source, target, tables, j, k, j),
        part + 80,
        source,
        target,
        tables,
        j,
        k,
        k,
      );
      const ofLine =
        mass + load<f64>(tables + 8 * (entry(part, 12) + j)) + load<f64>(tables + 8 * (entry(part, 20) + k));
      // Only the line of the constant mode can reach the floor, which is at most its second entry.
      const shift = f64x2.splat(ofLine);
      const firstShift = f64x2.replace_lane(shift, 0, max(ofLine, floor - load<f64>(eigenvalues)));
      const own = <usize>(8 * (entry(part, 0) + j * entry(part, 1) + k * entry(part, 2)));
      for (let at = <usize>(8 * entry(tile, 0)), stop = <usize>(8 * entry(tile, 1)); at < stop; at += 128) {
        let s0 = zero,
          s1 = zero,
          s2 = zero,
          s3 = zero,
          s4 = zero,
          s5 = zero,
          s6 = zero,
          s7 = zero;
        if (sweep !== REDUCE && sweep !== DIVIDE) {
          for (let term = terms; term < end; term += TERM) {
            const w = v128.load(term);
            const x = load<usize>(term, 32) + at;
            s0 = f64x2.sub(s0, f64x2.mul(w, v128.load(x, 0)));
            s1 = f64x2.sub(s1, f64x2.mul(w, v128.load(x, 16)));
            s2 = f64x2.sub(s2, f64x2.mul(w, v128.load(x, 32)));
            s3 = f64x2.sub(s3, f64x2.mul(w, v128.load(x, 48)));
            if (!x) break; // Never. Without such branches, V8 does all loads first and runs out of registers.
            s4 = f64x2.sub(s4, f64x2.mul(w, v128.load(x, 64)));
            s5 = f64x2.sub(s5, f64x2.mul(w, v128.load(x, 80)));
            s6 = f64x2.sub(s6, f64x2.mul(w, v128.load(x, 96)));
            s7 = f64x2.sub(s7, f64x2.mul(w, v128.load(x, 112)));
          }
        }
        const d = eigenvalues + at;
        const d0 = f64x2.add(at === 0 ? firstShift : shift, v128.load(d));
        // The tensor's lines are not padded: the last chunk of one goes through `work`.
        const isShort = at + 128 > lineBytes && (sweep === REDUCE || sweep === RESTORE);
        if (isShort) copyBytes(tensor + own + at, work, lineBytes - at);
        const from = isShort ? work : (sweep >= MULTIPLY ? source : tensor) + own + at;
        const to = sweep >= MULTIPLY ? target + own + at : from;
        if (sweep === MULTIPLY) {
          v128.store(to, plusProduct(f64x2.sub(v128.load(to, 0), s0), d0, v128.load(from, 0)), 0);
          v128.store(
            to,
            plusProduct(f64x2.sub(v128.load(to, 16), s1), f64x2.add(shift, v128.load(d, 16)), v128.load(from, 16)),
            16,
          );
          v128.store(
            to,
            plusProduct(f64x2.sub(v128.load(to, 32), s2), f64x2.add(shift, v128.load(d, 32)), v128.load(from, 32)),
            32,
          );
          v128.store(
            to,
            plusProduct(f64x2.sub(v128.load(to, 48), s3), f64x2.add(shift, v128.load(d, 48)), v128.load(from, 48)),
            48,
          );
          v128.store(
            to,
            plusProduct(f64x2.sub(v128.load(to, 64), s4), f64x2.add(shift, v128.load(d, 64)), v128.load(from, 64)),
            64,
          );
          v128.store(
            to,
            plusProduct(f64x2.sub(v128.load(to, 80), s5), f64x2.add(shift, v128.load(d, 80)), v128.load(from, 80)),
            80,
          );
          v128.store(
            to,
            plusProduct(f64x2.sub(v128.load(to, 96), s6), f64x2.add(shift, v128.load(d, 96)), v128.load(from, 96)),
            96,
          );
          v128.store(
            to,
            plusProduct(f64x2.sub(v128.load(to, 112), s7), f64x2.add(shift, v128.load(d, 112)), v128.load(from, 112)),
            112,
          );
          s0 = v128.load(from, 0);
          s1 = v128.load(from, 16);
          s2 = v128.load(from, 32);
          s3 = v128.load(from, 48);
          s4 = v128.load(from, 64);
          s5 = v128.load(from, 80);
          s6 = v128.load(from, 96);
          s7 = v128.load(from, 112);
        } else {
          if (sweep !== SCHUR) {
            s0 = f64x2.add(s0, v128.load(from, 0));
            s1 = f64x2.add(s1, v128.load(from, 16));
            s2 = f64x2.add(s2, v128.load(from, 32));
            s3 = f64x2.add(s3, v128.load(from, 48));
            s4 = f64x2.add(s4, v128.load(from, 64));
            s5 = f64x2.add(s5, v128.load(from, 80));
            s6 = f64x2.add(s6, v128.load(from, 96));
            s7 = f64x2.add(s7, v128.load(from, 112));
          }
          s0 = f64x2.div(s0, d0);
          s1 = f64x2.div(s1, f64x2.add(shift, v128.load(d, 16)));
          s2 = f64x2.div(s2, f64x2.add(shift, v128.load(d, 32)));
          s3 = f64x2.div(s3, f64x2.add(shift, v128.load(d, 48)));
          s4 = f64x2.div(s4, f64x2.add(shift, v128.load(d, 64)));
          s5 = f64x2.div(s5, f64x2.add(shift, v128.load(d, 80)));
          s6 = f64x2.div(s6, f64x2.add(shift, v128.load(d, 96)));
          s7 = f64x2.div(s7, f64x2.add(shift, v128.load(d, 112)));
        }
        if (sweep === RESTORE || sweep === DIVIDE) {
          storeRow(to, s0, s1, s2, s3, s4, s5, s6, s7);
          if (isShort) {
            copyBytes(work, tensor + own + at, lineBytes - at);
            storeRow(work, zero, zero, zero, zero, zero, zero, zero, zero);
          }
          continue;
        }
        for (let term = terms; term < across; term += TERM) {
          const x = load<usize>(term, 32) + at;
          let even = plusProduct(v128.load(term, 16), s0, v128.load(x));
          let odd = f64x2.mul(s1, v128.load(x, 16));
          even = plusProduct(even, s2, v128.load(x, 32));
          odd = plusProduct(odd, s3, v128.load(x, 48));
          even = plusProduct(even, s4, v128.load(x, 64));
          odd = plusProduct(odd, s5, v128.load(x, 80));
          even = plusProduct(even, s6, v128.load(x, 96));
          odd = plusProduct(odd, s7, v128.load(x, 112));
          v128.store(term, f64x2.add(even, odd), 16);
        }
        for (let term = across; term < end; term += TERM) {
          const w = v128.load(term);
          const y = load<usize>(term, 36) + at;
          v128.store(y, plusProduct(v128.load(y, 0), w, s0), 0);
          v128.store(y, plusProduct(v128.load(y, 16), w, s1), 16);
          v128.store(y, plusProduct(v128.load(y, 32), w, s2), 32);
          v128.store(y, plusProduct(v128.load(y, 48), w, s3), 48);
          v128.store(y, plusProduct(v128.load(y, 64), w, s4), 64);
          v128.store(y, plusProduct(v128.load(y, 80), w, s5), 80);
          v128.store(y, plusProduct(v128.load(y, 96), w, s6), 96);
          v128.store(y, plusProduct(v128.load(y, 112), w, s7), 112);
        }
      }
      if (sweep === RESTORE || sweep === DIVIDE) continue;
      for (let term = terms; term < across; term += TERM) {
        const y = load<usize>(term, 36);
        store<f64>(y, load<f64>(y) + load<f64>(term, 16) + load<f64>(term, 24));
      }
    }
  }
}
