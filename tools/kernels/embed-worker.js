// Bundles the worker into a string, so that no bundler or file path is needed to start one.
import { writeFileSync } from 'node:fs';
import { Rolldown } from 'tsdown';

const { output } = await Rolldown.build({
  input: 'src/threads/worker.ts',
  write: false,
  output: { format: 'iife', name: 'worker', minify: true },
});
writeFileSync('src/worker.generated.ts', `export const workerSource: string = ${JSON.stringify(output[0].code)};\n`);
