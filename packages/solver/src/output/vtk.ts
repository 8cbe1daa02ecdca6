import { show } from '../problem/places.ts';
import type { SplineField } from '../solution/field.ts';
import { meanMeasure } from '../solution/gradients.ts';
import type { Grid } from '../solution/sample-spline.ts';
import { requireField } from './arguments.ts';
import { countsOf, product, type SampleOptions, sampleGrids, slabsOf } from './mesh/grid.ts';
import { inSpace } from './mesh/surface.ts';

export interface VtkOptions extends SampleOptions {
  /** `vtu`, the default, is VTK's XML format, and `vtk` its legacy one. Both are binary. */
  format?: 'vtu' | 'vtk';
}

type Numbers = Float64Array | Int32Array | Uint8Array;

/** One array of the file. Its numbers are made only when they are written. */
interface Column {
  name: string;
  type: 'Float64' | 'Int32' | 'UInt8';
  components: number;
  length: number;
  parts(): Iterable<Numbers>;
}

/** By dimension: VTK's line, quadrilateral and hexahedron. */
const CELL_TYPES = [0, 3, 9, 12];
/** A cell's corners in VTK's order. Bit d says that a corner lies at the far end of direction d. */
const CORNERS = [0, 1, 3, 2, 4, 5, 7, 6];
const BYTES = { Float64: 8, Int32: 4, UInt8: 1 };
const CELLS_PER_PART = 1 << 16;
/** A mesh with more vertices than the first number gets one sample each, and one beyond the second is thinned. */
const DEFAULT_POINTS = [300_000, 2_200_000];

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const cellCount = (grid: Grid): number => product(countsOf(grid).map((count) => count - 1));

/**
 * The whole model as one unstructured grid for ParaView, with `u`, `gradient` and, where the exact solution is known,
 * `error` at its points, and the number of the `patch` on its cells.
 *
 * @example
 * await writeFile('solution.vtu', solutionToVtk(solution, { samples: 50 }));
 */
export function solutionToVtk(solution: SplineField, options: VtkOptions = {}): Iterable<Uint8Array> {
  requireField(solution);
  const { format = 'vtu' } = options;
  if (format !== 'vtu' && format !== 'vtk')
    throw new RangeError(`format: expected "vtu" or "vtk", got ${show(format)}`);
  const vertices = solution.patches.reduce((sum, { coefficients }) => sum + coefficients.length, 0);
  const budget = {
    intervals: solution.model.dimension === 3 ? 24 : 96,
    points: Math.max(DEFAULT_POINTS[0], Math.min(DEFAULT_POINTS[1], vertices)),
  };
  const mesh = new Mesh(solution, sampleGrids(solution, budget, options));
  return format === 'vtu' ? xmlFile(mesh) : legacyFile(mesh);
}

/** The sampled model, as columns. */
class Mesh {
  readonly pointCount: number;
  readonly cellCount: number;
  readonly cellType: number;
  readonly corners: number;

  constructor(
    private readonly field: SplineField,
    private readonly grids: Float64Array[][],
  ) {
    this.pointCount = grids.reduce((sum, grid) => sum + product(countsOf(grid)), 0);
    this.cellCount = grids.reduce((sum, grid) => sum + cellCount(grid), 0);
    this.cellType = CELL_TYPES[field.model.dimension];
    this.corners = 2 ** field.model.dimension;
  }

  /** The coordinates, and then the data at the points. */
  pointColumns(): Column[] {
    const { field, grids } = this;
    const column = (name: string, key: 'points' | 'values' | 'gradients' | 'errors', components: number): Column => ({
      name,
      type: 'Float64',
      components,
      length: components * this.pointCount,
      *parts() {
        for (const [patch, grid] of grids.entries()) {
          for (const slab of slabsOf(grid)) {
            const numbers = field.sample(patch, slab, { [key]: true })[key] as Float64Array;
            yield components === 3 ? inSpace(numbers, field.model.spaceDimension) : numbers;
          }
        }
      },
    });
    const errors = field.exact ? [column('error', 'errors', 1)] : [];
    return [column('points', 'points', 3), column('u', 'values', 1), column('gradient', 'gradients', 3), ...errors];
  }

  /** One number for each cell, from its patch and its place among all cells. */
  cellColumn(name: string, type: 'Int32' | 'UInt8', numberOf: (patch: number, cell: number) => number): Column {
    return this.perCell(name, type, 1, (patch) => (part, at, _, cell) => {
      part[at] = numberOf(patch, cell);
    });
  }

  /** The points of each cell, after their count if `counted`. A left-handed patch's cells are mirrored. */
  connectivity(counted: boolean): Column {
    const { field, grids, corners } = this;
    const starts = [0];
    for (const grid of grids) starts.push(starts[starts.length - 1] + product(countsOf(grid)));
    return this.perCell('connectivity', 'Int32', corners + Number(counted), (patch) => {
      const [nu, nv = 2] = countsOf(grids[patch]);
      const mirror = meanMeasure(field.model.patches[patch]) < 0 ? 1 : 0;
      const offsets = CORNERS.map((bits) => ((bits & 1) ^ mirror) + nu * ((bits >> 1) & 1) + nu * nv * (bits >> 2));
      return (part, at, local) => {
        const row = Math.floor(local / (nu - 1));
        const first = starts[patch] + local + row + nu * Math.floor(row / (nv - 1));
        if (counted) part[at++] = corners;
        for (let corner = 0; corner < corners; corner++) part[at + corner] = first + offsets[corner];
      };
    });
  }

  private perCell(
    name: string,
    type: 'Int32' | 'UInt8',
    width: number,
    writerFor: (patch: number) => (part: Numbers, at: number, cellOfPatch: number, cell: number) => void,
  ): Column {
    const { grids } = this;
    function* parts(): Generator<Numbers> {
      let cell = 0;
      for (const [patch, grid] of grids.entries()) {
        const [write, cells] = [writerFor(patch), cellCount(grid)];
        for (let start = 0; start < cells; start += CELLS_PER_PART) {
          const count = Math.min(CELLS_PER_PART, cells - start);
          const part = type === 'Int32' ? new Int32Array(count * width) : new Uint8Array(count * width);
          for (let i = 0; i < count; i++) write(part, i * width, start + i, cell++);
          yield part;
        }
      }
    }
    return { name, type, components: 1, length: width * this.cellCount, parts };
  }
}

function* xmlFile(mesh: Mesh): Generator<Uint8Array> {
  const [points, ...pointData] = mesh.pointColumns();
  const patches = mesh.cellColumn('patch', 'Int32', (patch) => patch + 1);
  const cells = [
    mesh.connectivity(false),
    mesh.cellColumn('offsets', 'Int32', (_, cell) => (cell + 1) * mesh.corners),
    mesh.cellColumn('types', 'UInt8', () => mesh.cellType),
  ];
  // Last first: meshio renumbers the offsets one by one, and in the other order a new one can shadow an old one.
  const stored = [points, ...cells, ...pointData, patches].reverse();
  const bytesOf = ({ type, length }: Column): number => BYTES[type] * length;
  const tag = (column: Column): string => {
    const offset = stored.slice(0, stored.indexOf(column)).reduce((sum, before) => sum + 8 + bytesOf(before), 0);
    const components = column.components > 1 ? ` NumberOfComponents="${column.components}"` : '';
    return `<DataArray type="${column.type}" Name="${column.name}"${components} format="appended" offset="${offset}"/>\n`;
  };
  yield encode(`<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid>
<Piece NumberOfPoints="${mesh.pointCount}" NumberOfCells="${mesh.cellCount}">
<Points>\n${tag(points)}</Points>
<Cells>\n${cells.map(tag).join('')}</Cells>
<PointData Scalars="u" Vectors="gradient">\n${pointData.map(tag).join('')}</PointData>
<CellData>\n${tag(patches)}</CellData>
</Piece>
</UnstructuredGrid>
<AppendedData encoding="raw">\n_`);
  for (const column of stored) {
    yield new Uint8Array(BigUint64Array.of(BigInt(bytesOf(column))).buffer);
    for (const part of column.parts()) yield new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
  }
  yield encode('\n</AppendedData>\n</VTKFile>\n');
}

function* legacyFile(mesh: Mesh): Generator<Uint8Array> {
  function* section(heading: string, column: Column): Generator<Uint8Array> {
    yield encode(`${heading}\n`);
    for (const part of column.parts()) {
      // Reversing the numbers and then all their bytes leaves each number in its place, big-endian.
      yield new Uint8Array(part.toReversed().buffer).reverse();
    }
    yield encode('\n');
  }
  const { pointCount, cellCount, cellType } = mesh;
  const [points, values, gradients, errors] = mesh.pointColumns();
  const cells = mesh.connectivity(true);
  yield encode('# vtk DataFile Version 4.2\niffd solution\nBINARY\nDATASET UNSTRUCTURED_GRID\n');
  yield* section(`POINTS ${pointCount} double`, points);
  yield* section(`CELLS ${cellCount} ${cells.length}`, cells);
  yield* section(
    `CELL_TYPES ${cellCount}`,
    mesh.cellColumn('types', 'Int32', () => cellType),
  );
  yield* section(`POINT_DATA ${pointCount}\nSCALARS u double 1\nLOOKUP_TABLE default`, values);
  yield* section('VECTORS gradient double', gradients);
  // By default VTK reads only the first SCALARS of a file, but every FIELD.
  if (errors) yield* section(`FIELD FieldData 1\nerror 1 ${pointCount} double`, errors);
  const patches = mesh.cellColumn('patch', 'Int32', (patch) => patch + 1);
  yield* section(`CELL_DATA ${cellCount}\nFIELD FieldData 1\npatch 1 ${cellCount} int`, patches);
}
