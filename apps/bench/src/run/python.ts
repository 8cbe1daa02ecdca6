import { spawnSync } from 'node:child_process';

export interface Python {
  program: string;
  env: NodeJS.ProcessEnv;
  /** The versions, and the kernels that OpenBLAS chose. */
  description: string;
}

export const INSTALL_SCIPY =
  'no Python with SciPy was found. Install it with `apt install python3-scipy libopenblas0-pthread` or `pip install scipy`, and set PYTHON to the interpreter if it is not python3';

const VERSIONS = 'import numpy, scipy.linalg; print(f"SciPy {scipy.__version__}, NumPy {numpy.__version__}")';

/** A Python with SciPy, set to use our number of threads and the kernels that OpenBLAS finds best for the processor. */
export function findPython(threads: number): Python | undefined {
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, PYTHON, ...inherited } = process.env;
  const env = { ...inherited, OPENBLAS_NUM_THREADS: String(threads), OMP_NUM_THREADS: String(threads) };
  for (const program of PYTHON ? [PYTHON] : ['/usr/bin/python3', 'python3', 'python']) {
    const options = { env: { ...env, OPENBLAS_VERBOSE: '2' }, encoding: 'utf8', timeout: 60_000 } as const;
    const { status, stdout, stderr } = spawnSync(program, ['-c', VERSIONS], options);
    if (status !== 0) continue;
    const core = /Core: (\w+)/.exec(stderr)?.[1];
    const blas = core ? `OpenBLAS with its ${core} kernels` : 'a BLAS that is not OpenBLAS, and may be much slower';
    return { program, env, description: `${stdout.trim()}, ${blas}` };
  }
  return undefined;
}
