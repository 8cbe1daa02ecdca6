import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { x } from 'tinyexec';
import { outsideEnvironment } from './workspace.js';

/** An empty folder outside the checkout, which lasts as long as this process. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'iffd-')));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a command as a user would, and returns its standard output. Throws with all its output if it fails or hangs. */
export async function run(cwd, command, ...args) {
  const nodeOptions = { cwd, env: { ...withoutAnyVariable, ...outsideEnvironment } };
  const { exitCode, stdout, stderr } = await x(command, args, { nodeOptions, nodePath: false, timeout: 480_000 });
  if (exitCode !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${exitCode}\n${stdout}${stderr}`);
  return stdout;
}

/** tinyexec lays its `env` over this process's. */
const withoutAnyVariable = Object.fromEntries(Object.keys(process.env).map((key) => [key, undefined]));

/** Runs `[name, action]` pairs side by side, and prints each one's outcome and time. A failure sets the exit status. */
export async function runSteps(steps) {
  const waiting = [...steps];
  let failed = 0;
  async function work() {
    while (waiting.length > 0) {
      const [name, action] = waiting.shift();
      const start = performance.now();
      const seconds = () => `${((performance.now() - start) / 1000).toFixed(1)} s`;
      try {
        await action();
        console.log(`ok    ${name} (${seconds()})`);
      } catch (error) {
        failed++;
        console.log(`FAIL  ${name} (${seconds()})\n${error.message.replace(/^/gm, '      ')}`);
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));
  console.log(`${steps.length - failed} passed, ${failed} failed`);
  if (failed > 0 || steps.length === 0) process.exitCode = 1;
}

/** The steps whose names contain one of the command line's words, or all of them. */
export function selected(steps) {
  const words = process.argv.slice(2);
  return steps.filter(([name]) => words.length === 0 || words.some((word) => name.includes(word)));
}
