// Builds the command when npm installs this repository from git. Under pnpm it does nothing, which ends the recursion.
import { execSync } from 'node:child_process';
import { basename } from 'node:path';
import { cli, outsideEnvironment, readManifest, root } from './workspace.js';

if (!basename(process.env.npm_execpath ?? '').startsWith('pnpm')) {
  const pnpm = `npx --yes ${readManifest(root).packageManager}`;
  const options = { cwd: root, env: { ...outsideEnvironment, CI: 'true', NODE_ENV: 'development' }, stdio: 'inherit' };
  execSync(`${pnpm} install --frozen-lockfile`, options);
  execSync(`${pnpm} build --filter=${cli.name}`, options);
}
