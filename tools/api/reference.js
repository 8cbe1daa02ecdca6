// `pnpm docs:api`: writes the API reference, from the doc comments, to docs/api/reference.
import { join, resolve } from 'node:path';
import { Application, Converter, ReflectionKind } from 'typedoc';
import { published, root } from '../workspace.js';
import { publicEntries } from './entries.js';

const entries = published.flatMap(publicEntries);
const app = await Application.bootstrapWithPlugins({
  name: 'iffd',
  entryPoints: entries.map(({ source }) => source.replaceAll('\\', '/')),
  tsconfig: join(root, 'tsconfig.json'),
  out: join(root, 'docs/api/reference'),
  plugin: ['typedoc-plugin-markdown'],
  router: 'module',
  flattenOutputFiles: true,
  readme: 'none',
  disableSources: true,
  excludeExternals: true,
  skipErrorChecking: true,
  validation: { notExported: false },
  useCodeBlocks: true,
  expandObjects: true,
  expandParameters: true,
  parametersFormat: 'table',
  propertiesFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
});

// A module is called what users import, not what its file is.
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (reflection.kind !== ReflectionKind.Module) return;
  const file = resolve(context.getSymbolFromReflection(reflection).declarations[0].fileName);
  reflection.name = entries.find(({ source }) => source === file).specifier;
});

const project = await app.convert();
if (project) await app.generateOutputs(project);
if (!project || app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
