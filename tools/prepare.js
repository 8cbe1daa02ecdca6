// Builds the command when npm installs this repository from git. Under pnpm it does nothing, which ends the recursion.
import { execSync } from 'node:child_process';
import { basename } from 'node:path';
import { cli, outsideEnvironment, readManifest, root } from './workspace.js';

// In a global install from git, npm links to its temporary clone and then deletes that clone, unless told to copy.
const { npm_config_global, npm_config_install_links, _PACOTE_NO_PREPARE_: isFromGit } = process.env;
if (isFromGit && npm_config_global === 'true' && npm_config_install_links !== 'true') {
  console.error('To install iffd globally from git, add a flag: npm install --global --install-links git+…');
  process.exit(1);
}

if (!basename(process.env.npm_execpath ?? '').startsWith('pnpm')) {
  const pnpm = `npx --yes ${readManifest(root).packageManager}`;
  const options = { cwd: root, env: { ...outsideEnvironment, CI: 'true', NODE_ENV: 'development' }, stdio: 'inherit' };
  execSync(`${pnpm} install --frozen-lockfile`, options);
  execSync(`${pnpm} build --filter=${cli.name}`, options);
}
