// `pnpm iffd`: brings the command up to date, and runs it in the folder that pnpm was called from.
import { pathToFileURL } from 'node:url';
import { turbo } from './turbo.js';
import { cli, cliEntry } from './workspace.js';

await turbo('build', `--filter=${cli.name}`);
process.chdir(process.env.INIT_CWD ?? '.');
const { default: command } = await import(pathToFileURL(cliEntry));
await command.run(process.argv.slice(2));
