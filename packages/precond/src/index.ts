export type { SplineSpace } from './arguments.ts';
export {
  type DiagonalizationOptions,
  type FittedOptions,
  fd,
  fitted,
  iffd,
  type SeparableWeight,
  type SplinePreconditioner,
} from './operators.ts';
