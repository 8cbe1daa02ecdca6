/** A problem that cannot be solved as it is written. The message names the place and the cause. */
export class ProblemError extends Error {
  override name = 'ProblemError';
}
