import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The packages that go to the registry. */
export const published = ['packages', 'apps']
  .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
  .filter((folder) => existsSync(join(folder, 'package.json')))
  .map((folder) => ({ folder, manifest: readManifest(folder) }))
  .filter(({ manifest }) => !manifest.private)
  .map((each) => ({ ...each, name: each.manifest.name, shortName: each.manifest.name.split('/')[1] }));

export const cli = published.find(({ manifest }) => manifest.bin);
export const cliEntry = join(cli.folder, cli.manifest.bin.iffd);

/** The environment without what a package manager tells its scripts about this project. */
export const outsideEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) => !/^(npm_|pnpm_|node_path$|init_cwd$)/i.test(key) || /registry|proxy|cache|userconfig|cafile/i.test(key),
  ),
);
