export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

/** e^(−2πi·k/n), for whole k and n. The angle is reduced exactly, to at most π/4. */
export function root(k: number, n: number): Complex {
  const quarters = Math.round((4 * k) / n);
  const angle = (Math.PI / 2) * ((4 * k - quarters * n) / n);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const sign = quarters & 2 ? -1 : 1;
  return { re: sign * (quarters & 1 ? -sin : cos), im: -sign * (quarters & 1 ? cos : sin) };
}
