// `pnpm api:check` compares each package's public API with its report in docs/api. `pnpm api:update` rewrites the reports.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { x } from 'tinyexec';
import { run, temporaryFolder } from '../steps.js';
import { cli, cliEntry, published, root } from '../workspace.js';
import { apiDescriber } from './declarations.js';

/** The usage line and the flags of a command and of those below it, from their help. */
async function describeCommand(...path) {
  const help = await run(root, process.execPath, cliEntry, ...path, '--help');
  const usage = help.match(/^Usage: (.*)$/m)[1];
  const flags = [...help.matchAll(/^ {2}(-\S+(?: \S+)*)/gm)].map(([, flag]) => flag).sort();
  const listed = help.match(/^Commands:\n((?: .*\n)+)/m)?.[1].match(/(?<=^ {2})\w+/gm) ?? [];
  const below = await Promise.all(
    listed.filter((name) => name !== 'help').map((name) => describeCommand(...path, name)),
  );
  return [`## ${['iffd', ...path].join(' ')}\n\n\`\`\`text\n${[usage, ...flags].join('\n')}\n\`\`\``, ...below.flat()];
}

const describeLibrary = apiDescriber(published.filter((each) => each !== cli));
const isUpdate = process.argv.includes('--update');
const reports = join(root, 'docs/api');
const folder = isUpdate ? reports : temporaryFolder();

for (const each of published) {
  const sections = each === cli ? await describeCommand() : describeLibrary(each);
  const file = `${each.shortName}.md`;
  const heading = `# The public API of ${each.name}\n\nWritten by \`pnpm api:update\`.`;
  writeFileSync(join(folder, file), `${[heading, ...sections].join('\n\n')}\n`);
  if (isUpdate) continue;
  const { exitCode, stdout, stderr } = await x('git', ['diff', '--no-index', join(reports, file), join(folder, file)]);
  if (exitCode === 0) continue;
  console.error(
    `${stdout}${stderr}\ndocs/api/${file} is not the API of ${each.name}. If that is meant: pnpm api:update\n`,
  );
  process.exitCode = 1;
}
if (!process.exitCode) console.log(`The ${published.length} reports in docs/api are up to date.`);
