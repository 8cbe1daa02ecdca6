import { type Geometry, type Patch, writeGeometry } from '@iffd/geometry';
import type { GeometrySource, Settings } from './settings.ts';
import { perforatedBar, pipeBend, torus } from './shapes.ts';

/** A shape that is built in code becomes a file, and from then on is treated as one that a user has opened. */
const asFile = (name: string, shape: Geometry | Patch): GeometrySource => ({
  name,
  content: new TextEncoder().encode(writeGeometry(shape, 'geopdes')),
});

const ZERO = [{ sides: 'all', kind: 'dirichlet', value: '0' }];

/** A first problem on any geometry. */
export const starter = (geometry: GeometrySource): Settings => ({
  geometry,
  degree: '3',
  source: '1',
  conditions: ZERO,
});

/** By title. */
export const EXAMPLES: Record<string, () => Settings> = {
  'Thick ring': () => ({ ...starter({ name: 'thick-quarter-annulus' }), subdivisions: '32', source: 'x*y' }),
  'Plate with a hole': () => ({
    geometry: { name: 'plate-with-hole' },
    degree: '3',
    subdivisions: '32, 64',
    source: '2*sin(x)*cos(y)',
    exact: 'sin(x)*cos(y)',
    conditions: [
      { sides: '1, 2', kind: 'dirichlet', value: 'sin(x)*cos(y)' },
      { sides: '3, 4', kind: 'neumann', value: 'nx*cos(x)*cos(y) - ny*sin(x)*sin(y)' },
    ],
  }),
  'L-shape, 3 patches': () => ({ ...starter({ name: 'l-shape' }), subdivisions: '32' }),
  'Cooled pipe bend': () => ({
    geometry: asFile('pipe-bend.txt', pipeBend()),
    degree: '3',
    subdivisions: '6, 6, 24',
    conditions: [
      { sides: '5', kind: 'dirichlet', value: '100' },
      { sides: '1, 2', kind: 'robin', coefficient: '0.05', value: '0.05*20' },
    ],
  }),
  'Bar, 12 patches': () => ({
    geometry: asFile('perforated-bar.txt', perforatedBar()),
    degree: '3',
    subdivisions: '8, 6, 4',
    conditions: [
      { sides: 'left', kind: 'dirichlet', value: '1' },
      { sides: 'right', kind: 'dirichlet', value: '0' },
    ],
  }),
  'Torus, a surface': () => ({
    geometry: asFile('torus.txt', torus()),
    degree: '3',
    subdivisions: '16, 32',
    reaction: '1',
    source: '1 + 10*sin(2*x)*cos(y + 2*z)',
    conditions: [],
  }),
  'Varying diffusion': () => ({
    ...starter({ name: 'square' }),
    subdivisions: '128',
    diffusion: 'exp(2*sin(12*x)*sin(12*y))',
  }),
  'Cube, degree 5': () => ({
    ...starter({ name: 'cube' }),
    degree: '5',
    subdivisions: '32',
    source: '100*sin(9*x*y)*cos(4*z)',
  }),
};
