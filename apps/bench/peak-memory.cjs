// Preloaded into every measured Node process, to report its peak resident memory on the last line of standard error.
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => require('node:fs').writeSync(2, `\npeak bytes ${1024 * process.resourceUsage().maxRSS}\n`));
}
