import { notices } from '../../tools/notices.js';

/** One bundle, made from the packages' sources. What most runs do not need is loaded on demand. */
export default {
  entry: { iffd: 'src/iffd.ts' },
  platform: 'node',
  tsconfig: '../../tsconfig.json',
  deps: { alwaysBundle: [/./], onlyBundle: false },
  fixedExtension: false,
  minify: true,
  plugins: [notices()],
  dts: false,
  logLevel: 'warn',
};
