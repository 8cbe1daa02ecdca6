// The build's last step. V8 compiles a function when it is first called, so this solves a few problems before it saves.
const { writeFileSync } = require('node:fs');
const { cache, run, script } = require('./bin.cjs');

const RUNS = [
  'solve --geometry square --source x*y --preconditioner iffd',
  'solve --geometry cube --elements 40 --source random --json',
  'solve --geometry plate-with-hole --elements 160 --diffusion 2+sin(x) --dirichlet all=x --exact x --probe -2,2',
  'solve --geometry thick-quarter-annulus --elements 20 --source sin(x)',
  'solve --geometry l-shape --source 1',
];

(async () => {
  process.stdout.write = () => true;
  for (const line of RUNS) await run(line.split(' '));
  writeFileSync(cache, script.createCachedData());
})();
