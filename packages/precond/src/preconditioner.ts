import type { ResidentOperator } from '@iffd/linalg/internal';

export interface Preconditioner extends ResidentOperator {
  /** For a summary, such as "Fourier × banded × dense, float32". It names a direction that cannot take the Fourier split. */
  description: string;
  /** It is not exactly linear (float32, inner iterations), and needs flexible CG. */
  flexible: boolean;
  /** One application solves the true operator's system to the tolerance. */
  direct: boolean;
  /** `apply` only records steps and reads no results, so it can run inside `workspace.share` or `record`. */
  recordable: boolean;
}
