export { type Assembled, type AssemblyOptions, assemble } from './assemble.ts';
