// What the other iffd packages build on. Nothing here is stable.
export type { FittedTerm, SeparableFit } from './auto/fit.ts';
export type { Preconditioner } from './preconditioner.ts';
export { type Space, spaceSize } from './space.ts';
