import type { Request } from './options.ts';
import { createPlan, type TransformPlan } from './plan.ts';

const MOST_PLANS = 16;
/** In all plans but the latest. */
const MOST_ENTRIES = 2 ** 21;
const IDLE_MILLISECONDS = 1000;

/** From the least to the most recently used. */
const plans = new Map<string, TransformPlan>();
let timer: ReturnType<typeof setTimeout> | undefined;
let used = false;

function dropWhenIdle(): void {
  used = false;
  timer = setTimeout(() => {
    if (used) return dropWhenIdle();
    timer = undefined;
    for (const plan of plans.values()) plan.dispose();
    plans.clear();
  }, IDLE_MILLISECONDS);
  timer.unref?.();
}

function makeRoom(): void {
  let entries = 0;
  for (const { size } of plans.values()) entries += size;
  for (const [key, plan] of plans) {
    if (plans.size < MOST_PLANS && entries <= MOST_ENTRIES) return;
    entries -= plan.size;
    plan.dispose();
    plans.delete(key);
  }
}

/** A plan for immediate use. A few are kept for as long as calls keep coming. */
export function recentPlan(request: Request): TransformPlan {
  const { kind, type, norm, shape, axis, backend, threads } = request;
  const key = `${kind} ${type} ${norm} ${shape} ${axis} ${backend} ${threads}`;
  let plan = plans.get(key);
  if (!plan) {
    makeRoom();
    plan = createPlan(request);
  }
  plans.delete(key);
  plans.set(key, plan);
  if (timer === undefined) dropWhenIdle();
  used = true;
  return plan;
}
