import { createPatch, revolve } from '@iffd/geometry';
import { describe, expect, test } from 'vitest';
import { solve } from '../src/index.ts';
import { block, meridian, segment, shifted } from './shapes.ts';

const tight = { tolerance: 1e-12 };
const exact = 'sin(2*x + 1)*cos(y)';
const flux = 'nx*2*cos(2*x + 1)*cos(y) - ny*sin(2*x + 1)*sin(y)';
const wave = { exact, source: `5*${exact}`, boundary: [{ sides: 'all', dirichlet: exact }], solver: tight };

async function orders(problem, coarse, fine = 2 * coarse) {
  const [a, b] = await Promise.all([coarse, fine].map((subdivisions) => solve({ ...problem, subdivisions })));
  expect([a.converged, b.converged]).toEqual([true, true]);
  return ['l2', 'h1'].map((norm) => Math.log(a.errors[norm] / b.errors[norm]) / Math.log(fine / coarse));
}

describe('errors fall at the order p + 1', () => {
  const ends = [[1, 2], [1], [2], []];
  test.each([1, 2, 3, 4, 5, 6, 7, 8].flatMap((degree) => ends.map((fixed) => [degree, fixed])))(
    'degree %i with IFFD, fixed on %j',
    async (degree, fixed) => {
      const u = 'sin(9*x + 1)*cos(7*y)';
      const free = [1, 2, 3, 4].filter((side) => !fixed.includes(side));
      const boundary = [{ sides: free, neumann: 'nx*9*cos(9*x + 1)*cos(7*y) - ny*7*sin(9*x + 1)*sin(7*y)' }];
      if (fixed.length > 0) boundary.push({ sides: fixed, dirichlet: u });
      const problem = { geometry: 'square', degree, reaction: 1, source: `131*${u}`, exact: u, boundary };
      const [l2, h1] = await orders({ ...problem, solver: { tolerance: 1e-13, preconditioner: 'iffd' } }, 16, 24);
      expect(Math.abs(l2 - degree - 1)).toBeLessThan(0.6);
      expect(Math.abs(h1 - degree)).toBeLessThan(0.6);
    },
  );

  const robin = { coefficient: '2 + y', value: `${flux} + (2 + y)*${exact}` };
  const mixed = [
    { sides: 1, dirichlet: exact },
    { sides: [3, 4], neumann: flux },
    { sides: 2, robin },
  ];
  const disk = revolve(segment([0, 0], [1, 0]));
  const along = 'sin(x + y + z)';
  test.each([
    ['mixed conditions on the plate', { ...wave, geometry: 'plate-with-hole', boundary: mixed }, 16],
    ['Robin sides alone', { ...wave, geometry: 'quarter-annulus', boundary: [{ sides: 'all', robin }] }, 16],
    ['a left-handed patch', { ...wave, geometry: block(2, ([u, v]) => [v + 0.3 * u * v, u]), boundary: mixed }, 8],
    ['a volume', { ...wave, geometry: 'thick-quarter-annulus', boundary: [...mixed, { sides: 6, robin }] }, 12],
    [
      'a tensor',
      {
        ...wave,
        geometry: 'quarter-annulus',
        diffusion: [
          [2, 'x'],
          ['x', 3],
        ],
        source: `11*${exact} + 4*x*cos(2*x + 1)*sin(y) + sin(2*x + 1)*sin(y)`,
      },
      16,
    ],
    [
      'functions in place of expressions',
      {
        ...wave,
        geometry: 'quarter-annulus',
        source: (x, y) => 5 * Math.sin(2 * x + 1) * Math.cos(y),
        exact: (x, y) => Math.sin(2 * x + 1) * Math.cos(y),
      },
      16,
    ],
    ['a disk, with a seam and a collapsed side', { ...wave, geometry: disk }, 16],
    ['three patches', { ...wave, geometry: 'l-shape' }, 8],
    [
      'a curve in space',
      {
        geometry: segment([0, 0, 0], [1, 1, 1]),
        exact: along,
        source: `3*${along}`,
        boundary: [
          { sides: 1, dirichlet: 0 },
          { sides: 2, neumann: '(nx + ny + nz)*cos(x + y + z)' },
        ],
        solver: tight,
      },
      16,
    ],
    [
      'the closed sphere, with mean zero',
      { geometry: revolve(meridian), exact: 'x*y', source: '6*x*y', solver: tight },
      8,
    ],
  ])('%s', async (_, problem, coarse) => {
    const [l2, h1] = await orders({ ...problem, degree: 2 }, coarse);
    expect(Math.abs(l2 - 3)).toBeLessThan(0.35);
    expect(Math.abs(h1 - 2)).toBeLessThan(0.35);
  });
});

test('every preconditioner, backend and thread count gives the same answer', async () => {
  const problem = {
    ...wave,
    geometry: 'thick-quarter-annulus',
    degree: [2, 3, 1],
    elements: [30, 28, 26],
    diffusion: '1 + x*z',
    exact: undefined,
  };
  const settings = [
    { threads: 1 },
    { threads: 2 },
    { threads: 5 },
    { backend: 'portable' },
    ...['iffd', 'fd', 'jacobi', 'none'].map((preconditioner) => ({ preconditioner })),
  ];
  const [first, ...others] = await Promise.all(
    settings.map((solver) => solve({ ...problem, solver: { ...tight, ...solver } })),
  );
  for (const { integral } of others) expect(integral).toBeCloseTo(first.integral, 9);
  for (const { patches } of others.slice(0, 2))
    expect(patches[0].coefficients.every((value, i) => value === first.patches[0].coefficients[i])).toBe(true);
});

test('a polynomial is reproduced on graded knots, and on a single element', async () => {
  const knots = [0, 0, 1e-4, 1e-2, 0.3, 1, 1];
  const points = [0, 1].flatMap((y) => knots.slice(1, -1).map((x) => [x, y]));
  const graded = createPatch({
    knots: [
      { degree: 1, knots },
      { degree: 1, knots: [5, 5, 7, 7] },
    ],
    points,
  });
  const u = 'x^2*y - y^2';
  for (const [geometry, preconditioner] of [
    [graded, 'auto'],
    [graded, 'iffd'],
    ['square', 'iffd'],
  ]) {
    const problem = {
      geometry,
      degree: 2,
      subdivisions: 1,
      exact: u,
      source: '2 - 2*y',
      boundary: [{ sides: 'all', dirichlet: u }],
    };
    const solution = await solve({
      ...problem,
      probes: [
        [0.2, 0.7],
        [3, 3],
      ],
      solver: { ...tight, preconditioner },
    });
    expect(solution.errors.h1).toBeLessThan(1e-8);
    expect(solution.integral).toBeCloseTo(1 / 6 - 1 / 3, 10);
    expect(solution.probes.map(({ value }) => value)).toEqual([expect.closeTo(0.028 - 0.49, 9), null]);
  }
});

describe('huge rows do not hide the others from the stopping test', () => {
  const u = 'exp(x)*sin(y)';
  const penalty = (coefficient) => [
    { sides: 'all', robin: { coefficient, value: `(${coefficient})*${u} + exp(x)*(nx*sin(y) + ny*cos(y))` } },
  ];
  test.each([
    ['a penalty on three patches', { geometry: 'l-shape', boundary: penalty(1e10) }, 'auto'],
    ['a penalty on part of a side', { geometry: 'square', boundary: penalty('x < 0.25 ? 1e10 : 1') }, 'auto'],
    ['a penalty that the preconditioner does not know', { geometry: 'square', boundary: penalty(1e8) }, 'iffd'],
    [
      'a stiff region',
      {
        geometry: 'plate-with-hole',
        diffusion: 'x < -2 ? 1e9 : 1',
        boundary: [{ sides: 'all', dirichlet: 1 }],
        exact: 1,
      },
      'auto',
    ],
  ])('%s', async (_, problem, preconditioner) => {
    const { converged, errors } = await solve({ elements: 16, exact: u, ...problem, solver: { preconditioner } });
    expect(converged).toBe(true);
    expect(errors.l2).toBeLessThan(5e-6);
  });
});

test('a problem without unknowns is its boundary data', async () => {
  const solution = await solve({
    geometry: 'square',
    degree: 1,
    elements: 1,
    boundary: [{ sides: 'all', dirichlet: 'x + y' }],
  });
  expect(solution).toMatchObject({ unknowns: 0, converged: true, integral: expect.closeTo(1, 10) });
});

test('a collapsed side that is named takes its value', async () => {
  const geometry = revolve(segment([0, 0], [1, 0]), { angle: 1 });
  const solution = await solve({
    geometry,
    elements: 6,
    boundary: [
      { sides: 1, dirichlet: '3 + x' },
      { sides: 2, dirichlet: 0 },
    ],
  });
  expect(solution.at([0, 0])).toBeCloseTo(3, 9);
});

describe('pure Neumann problems', () => {
  const cosines = {
    degree: 4,
    subdivisions: 12,
    exact: 'cos(pi*x)*cos(pi*y)',
    source: '2*pi^2*cos(pi*x)*cos(pi*y)',
    boundary: [],
  };
  const geometries = {
    'one patch': 'square',
    'three patches': 'l-shape',
    'two pieces': { patches: [shifted(0, 0), shifted(3, 0), shifted(4, 0)] },
  };
  test.each(
    Object.keys(geometries).flatMap((name) => ['auto', 'iffd', 'fd', 'jacobi'].map((method) => [name, method])),
  )('have mean zero: %s, %s', async (name, preconditioner) => {
    const solution = await solve({
      ...cosines,
      geometry: geometries[name],
      solver: { preconditioner, tolerance: 1e-10 },
    });
    expect(solution.converged).toBe(true);
    expect(Math.abs(solution.integral)).toBeLessThan(1e-13);
    expect(solution.errors.l2).toBeLessThan(1e-6);
  });

  test('warn of an exact solution whose mean is not zero', async () => {
    const warningsWith = async (exact) => (await solve({ ...cosines, geometry: 'square', exact })).warnings;
    expect(await warningsWith(cosines.exact)).toEqual([]);
    expect(await warningsWith(`2 + ${cosines.exact}`)).toEqual([
      expect.stringContaining('The integral of "exact" is 2,'),
    ]);
  });

  test('say by how much the data do not balance', async () => {
    const problem = { geometry: 'square', source: 1, boundary: [{ sides: 1, neumann: -0.5 }] };
    await expect(solve(problem)).rejects.toThrow('∫source + ∫neumann = 1 + -0.5 = 0.5');
    expect((await solve({ ...problem, boundary: [{ sides: 1, neumann: -0.9999 }] })).converged).toBe(true);
    expect((await solve({ ...problem, source: 'random' })).converged).toBe(true);
  });
});
