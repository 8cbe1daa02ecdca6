/** The number of entries in a tensor of this shape. */
export const volume = (shape: readonly number[]): number => shape.reduce((all, size) => all * size, 1);
