/** The largest input that is accepted. */
export const limits = {
  fileBytes: 256 * 2 ** 20,
  xmlNesting: 64,
  degree: 30,
  /** Of a knot, a coordinate or a weight: squared Jacobians must not overflow. */
  magnitude: 1e30,
};
