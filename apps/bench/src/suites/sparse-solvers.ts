import type { Report } from '../report/report.ts';
import type { Runner } from '../run/runner.ts';

const PEERS = { direct: "SciPy's sparse direct solver", jacobi: "SciPy's Jacobi CG" };

/** SciPy's solvers on our exported matrix, at sizes that they finish in seconds. */
export function sparseSolvers(runner: Runner, report: Report): void {
  const folder = runner.settings.scratch;
  const cases = [
    ...runner.size([64, 256], [32]).map((elements) => ({ geometry: 'plate-with-hole', elements })),
    ...runner.size([12, 18], [8]).map((elements) => ({ geometry: 'thick-quarter-annulus', elements })),
  ];
  const rows = cases.map((mesh) => {
    const name = `${mesh.geometry}, n = ${mesh.elements}`;
    const ours = runner.job('exportSystem', { problem: { ...mesh, degree: 3, source: 'x*y' }, folder });
    const theirs = Object.entries(PEERS).flatMap(([method, peerName]) => {
      const input = { folder, shape: ours?.shape, method };
      const peer = ours && runner.peer<{ seconds: number; difference: number }>('sparse_solvers.py', input);
      report.sameAnswer(`${name}, ${peerName}`, peer?.difference, 1e-5);
      const contest = `${name}, with start-up and assembly, against ${peerName} without`;
      return [peer?.seconds, report.speedUp(contest, ours?.seconds.total, peer?.seconds)];
    });
    return [name, ours?.unknowns, ours?.seconds.solve, ours?.seconds.total, ...theirs];
  });
  report.table(
    "SciPy on our matrix at p = 3, in seconds. The speed-ups set our whole first call, assembly included, against SciPy's best solve alone.",
    ['', 'unknowns', 'our solve', 'our whole call', 'direct', 'speed-up', 'Jacobi CG', 'speed-up'],
    rows,
  );
}
