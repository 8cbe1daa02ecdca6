// `turbo run` without telemetry, and silent unless it fails or is slow. It writes nothing to standard output.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { root } from './workspace.js';

export async function turbo(...args) {
  const bin = fileURLToPath(import.meta.resolve('turbo/bin/turbo'));
  const child = spawn(process.execPath, [bin, 'run', '--output-logs=errors-only', ...args], {
    cwd: root,
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1', TURBO_TELEMETRY_MESSAGE_DISABLED: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const log = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => log.push(chunk));
  const notice = setTimeout(() => console.error('Building…'), 2000);
  const [status] = await once(child, 'close');
  clearTimeout(notice);
  if (status === 0) return;
  console.error(Buffer.concat(log).toString());
  process.exit(status ?? 1);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await turbo(...process.argv.slice(2));
