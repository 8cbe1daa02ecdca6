export type { TransformType } from './internal.ts';
