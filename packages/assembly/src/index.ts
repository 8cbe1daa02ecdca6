export { type Assembled, type AssemblyOptions, assemble, type Value } from './assemble.ts';
