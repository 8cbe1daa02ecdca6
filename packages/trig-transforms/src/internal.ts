import { type BlockMap, denseBlockMap, type Precision } from '@iffd/linalg/internal';
import type { Workspace } from '@iffd/runtime';

export type Kind = 'dst' | 'dct';
export type TransformType = 1 | 2 | 3 | 4;

export interface TrigMatrix {
  kind: Kind;
  type: TransformType;
  length: number;
  precision: Precision;
  inputWeights?: ArrayLike<number>;
  outputWeights?: ArrayLike<number>;
}

export function trigBlockMap(workspace: Workspace, matrix: TrigMatrix): BlockMap {
  const { kind, type, length, precision, inputWeights, outputWeights } = matrix;
  const whole = kind === 'dst' ? 1 : 0;
  const n = type > 1 ? length : length + 2 * whole - 1;
  const [row, column] = [type > 2 ? 0.5 : whole, type % 2 === 0 ? 0.5 : whole];
  const values = new Float64Array(length * length).map((_, at) => {
    const [k, j] = [Math.floor(at / length), at % length];
    const angle = (Math.PI * (((k + row) * (j + column)) % (2 * n))) / n;
    return (outputWeights?.[k] ?? 1) * (whole ? Math.sin(angle) : Math.cos(angle)) * (inputWeights?.[j] ?? 1);
  });
  return denseBlockMap(workspace, length, length, values, precision);
}

export function trigCost(_kind: Kind, _type: TransformType, length: number): number {
  return 0.15 * Math.log2(length + 1);
}
