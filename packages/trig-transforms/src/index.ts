export type { Norm, PlanOptions, TransformOptions } from './options.ts';
export { dctPlan, dstPlan, type TransformPlan } from './plan.ts';
export type { TransformType } from './reduction/types.ts';
export { dct, dst, idct, idst } from './transforms.ts';
