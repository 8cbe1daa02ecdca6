import { strToU8, zipSync } from 'fflate';
import { type Settings, toStatement } from './settings.ts';

/** The file that `iffd solve` runs. A geometry that is not built in comes beside it, in a zip archive. */
export function problemFile(settings: Settings): { name: string; content: Uint8Array } {
  const { name, content } = settings.geometry;
  // The folder keeps the file from being taken for a built-in shape of the same name.
  const geometry = content ? `geometry/${name.replace(/[^\p{L}\p{N} _.-]|^\./gu, '_') || 'model'}` : name;
  const problem = strToU8(`${JSON.stringify({ geometry, ...toStatement(settings) }, null, 2)}\n`);
  if (!content) return { name: 'problem.json', content: problem };
  return { name: 'problem.zip', content: zipSync({ 'problem.json': problem, [geometry]: content }) };
}
