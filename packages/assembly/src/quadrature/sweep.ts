import type { TensorView } from '@iffd/linalg/internal';
import type { Work, Workspace } from '@iffd/runtime';
import { type Field, maskOf, varies } from '../fields/field.ts';
import { tileEvaluator } from './chunks.ts';
import type { Grid } from './grid.ts';
import { type Tile, type Tiling, tile } from './tiles.ts';

/** Records what is to be done with the fields' values on one tile. */
export type Consumer = (tile: Tile, values: TensorView[]) => void;

/** One pass over every point of a grid, tile by tile, on all threads. No array ever holds a field on the whole grid. */
export interface Sweep {
  readonly tiling: Tiling;
  run(consume: Consumer): Work<void>;
}

const MILLISECONDS_PER_BATCH = 60;
const MOST_TILES_PER_BATCH = 256;

export function prepareSweep(workspace: Workspace, grid: Grid, fields: readonly Field[]): Sweep {
  const mask = maskOf(fields);
  const tiling = tile(grid, mask);
  const evaluate = tileEvaluator(workspace, grid, fields);
  const points = tiling.ranges.reduce(
    (count, [{ to }], axis) => count * (varies(mask, axis) ? to : to / grid[axis].perElement),
    1,
  );
  let batch = 2 * workspace.threads;
  return {
    tiling,
    *run(consume) {
      for (const tiles of tiling.colours) {
        for (let done = 0; done < tiles.length; ) {
          const these = tiles.slice(done, done + batch);
          const start = performance.now();
          workspace.share(these.length, these.length * points, (index) =>
            consume(these[index], evaluate(these[index])),
          );
          done += these.length;
          const isQuick = performance.now() - start < MILLISECONDS_PER_BATCH / 2;
          if (isQuick && these.length === batch) batch = Math.min(2 * batch, MOST_TILES_PER_BATCH);
          yield;
        }
      }
    },
  };
}
