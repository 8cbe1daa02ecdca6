import cli from '../cli/tsdown.config.js';

/** Bundled as the command line is, so that both run the same code. It is not published, and needs no notices. */
export default { ...cli, entry: ['src/bench.ts', 'src/child.ts'], plugins: [] };
