/** For each package with kernels, a job that is large enough for threads. It may use only what the package installs. */
export const THREADED_JOBS = {
  '@iffd/linalg': `
    const { pcg } = await import('@iffd/linalg');
    const size = 2 ** 20;
    pcg({ size, apply: (x, y) => y.set(x) }, new Float64Array(size).fill(1), { threads: 2 });`,
  '@iffd/trig-transforms': `
    const { dst } = await import('@iffd/trig-transforms');
    dst(new Float64Array(2 ** 20).fill(1), { shape: [1024, 1024], threads: 2 });`,
  '@iffd/precond': `
    const { iffd } = await import('@iffd/precond');
    const space = { degree: 3, elements: 1024, dirichlet: true };
    const inverse = iffd([space, space], { threads: 2 });
    inverse.apply(new Float64Array(inverse.size).fill(1), new Float64Array(inverse.size));
    inverse.dispose();`,
  '@iffd/assembly': `
    const { assemble } = await import('@iffd/assembly');
    const { uniformKnots } = await import('@iffd/bspline');
    const { builtInGeometry } = await import('@iffd/geometry');
    const knots = [uniformKnots(3, 512), uniformKnots(3, 512)];
    const system = assemble(builtInGeometry('quarter-annulus').patches[0], { knots, source: 1, threads: 2 });
    system.apply(system.load, new Float64Array(system.size));
    system.dispose();`,
  '@iffd/solver': `
    const { solve } = await import('@iffd/solver');
    await solve({ geometry: 'quarter-annulus', elements: 512, source: 'x*y', solver: { threads: 2 } });`,
};

/** The main thread never waits for a worker to start, so the program repeats the job until one has taken part. */
export const threadsProgram = (job) => `
  import { runtimeStatus } from '@iffd/runtime';
  while (runtimeStatus().unitsDoneByWorkers === 0) {
    if (performance.now() > 30_000) throw new Error('No worker did any of the work.');
    ${job}
  }`;
