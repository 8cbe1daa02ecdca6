import { builtInGeometry, readGeometry } from '@iffd/geometry';
import { solve } from '@iffd/solver';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { EXAMPLES, starter } from '../src/problem/examples.ts';
import { fromHash, toHash } from '../src/problem/link.ts';
import { problemFile } from '../src/problem/problem-file.ts';
import { toStatement } from '../src/problem/settings.ts';

describe('the examples', () => {
  it.each(Object.keys(EXAMPLES))('solve without a warning, and fit in a link: %s', async (title) => {
    const settings = EXAMPLES[title]();
    const { name, content } = settings.geometry;
    const geometry = content ? readGeometry(content, name) : builtInGeometry(name);
    const solution = await solve({
      geometry,
      ...toStatement({ ...settings, subdivisions: settings.exact ? '16' : '2' }),
    });
    expect(solution.summary).toMatchObject({ converged: true, warnings: [] });
    if (settings.exact) expect(solution.errors?.l2).toBeLessThan(1e-4);
    expect(fromHash(toHash(settings))).toEqual(settings);
  });
});

describe('the form', () => {
  it('reads lists, conditions and tensors as people type them', () => {
    const statement = toStatement({
      geometry: { name: 'square' },
      degree: ' 2 3',
      subdivisions: '[4, 8]',
      diffusion: '[[1, 0], [0, "1 + x"]]',
      source: '1,5',
      conditions: [
        { sides: '1; outer wall', value: '-2e3' },
        { sides: 'x < 1e-9', kind: 'robin' },
        { kind: 'neumann', value: 'nx' },
      ],
    });
    expect(statement).toEqual({
      degree: [2, 3],
      subdivisions: [4, 8],
      diffusion: [
        [1, 0],
        [0, '1 + x'],
      ],
      source: '1,5',
      boundary: [
        { sides: [1, 'outer wall'], dirichlet: -2000 },
        { where: 'x < 1e-9', robin: { coefficient: 1, value: 0 } },
        { sides: 'all', neumann: 'nx' },
      ],
      solver: { preconditioner: 'auto' },
    });
  });
});

describe('a link', () => {
  const hash = toHash(EXAMPLES['Cooled pipe bend']());

  it('says so when it is cut off, or newer', () => {
    for (let length = 4; length < hash.length; length += 7)
      expect(() => fromHash(hash.slice(0, length))).toThrow('cut off');
    expect(() => fromHash(hash.replace('v1', 'v2'))).toThrow('newer playground');
    expect(fromHash('#results')).toBeUndefined();
  });

  it('is refused for a geometry that no address can hold', () => {
    const content = Uint8Array.from({ length: 1e6 }, (_, i) => 1e9 * Math.sin(i));
    expect(() => toHash(starter({ name: 'large.xml', content }))).toThrow('too large for a link');
  });
});

describe('the problem file', () => {
  it.each(['square', '../é:a.txt'])('names the geometry file %s inside its archive', (name) => {
    const files = unzipSync(problemFile(starter({ name, content: Uint8Array.of(7) })).content);
    const { geometry } = JSON.parse(strFromU8(files['problem.json']));
    expect(geometry).toMatch(/^geometry\/[^./][^/:]*$/);
    expect(files[geometry]).toEqual(Uint8Array.of(7));
  });
});
