export function dot(a: number[], b: number[]): number {
  let sum = 0;
  for (let c = 0; c < a.length; c++) sum += a[c] * b[c];
  return sum;
}

export function cross(a: number[], b: number[]): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** a + factor · b */
export function addScaled(a: number[], factor: number, b: number[]): number[] {
  return a.map((x, c) => x + factor * b[c]);
}

/** The vector scaled to length 1. Zero stays zero. */
export function unit(a: number[]): number[] {
  const length = Math.sqrt(dot(a, a)) || 1;
  return a.map((x) => x / length);
}

/** The distance between the i-th point of `a` and the j-th of `b`, which hold points of `size` coordinates. */
export function distanceAt(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number, size: number): number {
  let sum = 0;
  for (let c = 0; c < size; c++) {
    const difference = a[i * size + c] - b[j * size + c];
    sum += difference * difference;
  }
  return Math.sqrt(sum);
}

export function distance(a: number[], b: number[]): number {
  return distanceAt(a, 0, b, 0, a.length);
}

/** The i-th of some interleaved points. */
export function pointAt(points: Float64Array, i: number, size: number): number[] {
  const point: number[] = [];
  for (let c = 0; c < size; c++) point.push(points[i * size + c]);
  return point;
}

/** The index along each direction of an entry of a tensor. */
export function tensorIndices(index: number, shape: number[]): number[] {
  let rest = index;
  return shape.map((size) => {
    const along = rest % size;
    rest = (rest - along) / size;
    return along;
  });
}

export function product(sizes: number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}
