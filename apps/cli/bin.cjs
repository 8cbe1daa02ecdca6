#!/usr/bin/env node
// Runs the bundle from the bytecode that the build has cached, which spares a short run most of its compiling.
// Another version of Node rejects that cache, and compiles the source as usual.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const bundle = join(__dirname, 'dist', 'iffd.cjs');
const cache = `${bundle}.cache`;
const script = new Script(readFileSync(bundle, 'latin1'), {
  filename: bundle,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
const command = {};
script.runInThisContext()(command, require);

if (require.main === module) command.run(process.argv.slice(2));
else module.exports = { run: command.run, script, cache };
