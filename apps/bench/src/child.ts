// Runs the one job that comes on standard input, and prints its result.
import { buffer } from 'node:stream/consumers';
import { deserialize } from 'node:v8';
import { application, copyRate } from './jobs/application.ts';
import { exportSystem, furtherLoads, solveOnce } from './jobs/solves.ts';
import { fftJsTransform, transform } from './jobs/transform.ts';

const jobs = { application, copyRate, solveOnce, furtherLoads, exportSystem, transform, fftJsTransform };
export type Jobs = typeof jobs;

const [name, input]: [keyof Jobs, never] = deserialize(await buffer(process.stdin));
try {
  console.log(JSON.stringify(await jobs[name](input)));
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
