import type { Progress } from '@iffd/solver';
import type { TASKS } from './tasks.ts';

export type Task = keyof typeof TASKS;
export type Input<Name extends Task> = Parameters<(typeof TASKS)[Name]>[0];
export type Output<Name extends Task> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** A request without a task cancels the one that has its id. */
export interface Request {
  id: number;
  task?: Task;
  input?: unknown;
}

export type Reply = { id: number } & (
  | { progress: Progress }
  | { output: unknown }
  | { error: { name: string; message: string } }
);
