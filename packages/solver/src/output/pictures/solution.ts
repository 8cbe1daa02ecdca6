import type { SplineField } from '../../solution/field.ts';
import { requireField } from '../arguments.ts';
import { dot } from '../drawing/camera.ts';
import { lineChart, type Series } from '../drawing/chart.ts';
import { paletteColour, rampChannels } from '../drawing/colours.ts';
import { textWidth } from '../drawing/font.ts';
import type { Layer, Paint } from '../drawing/layer.ts';
import { sceneToPng } from '../drawing/raster.ts';
import { type Colour, FAINT_INK, INK, label, type Scene, type Shape, stroke } from '../drawing/scene.ts';
import { sceneToSvg } from '../drawing/svg.ts';
import { endText, type Range, widened } from '../drawing/ticks.ts';
import { faceGrid, type SampleOptions, sampleGrids } from '../mesh/grid.ts';
import { curvesOf, fieldBlock, pointsOf, sheetsOf } from '../mesh/sheets.ts';
import { type Block, rangeOf, type Surface, section, triangulate } from '../mesh/surface.ts';
import { colourBar, colourTicks } from './colour-bar.ts';
import { bestView, extentText, planeStage, spaceStage } from './stage.ts';

/**
 * A picture of the solution with a colour bar: the field in the plane, the shaded outer faces in space, or a graph.
 * A volume is cut open when its outer faces would show next to nothing, as with u = 0 on the whole boundary.
 *
 * @example
 * await writeFile('solution.png', solutionToPng(solution));
 */
export function solutionToPng(solution: SplineField, options: SampleOptions = {}): Iterable<Uint8Array> {
  return sceneToPng(solutionScene(solution, options));
}

/**
 * The picture of `solutionToPng` as SVG. Lines and text are vectors, and the coloured field is an embedded image.
 *
 * @example
 * await writeFile('solution.svg', solutionToSvg(solution));
 */
export function solutionToSvg(solution: SplineField, options: SampleOptions = {}): Iterable<Uint8Array> {
  return sceneToSvg(solutionScene(solution, options));
}

/** By dimension. Of a volume's grid only the faces are sampled. */
const BUDGETS = [
  { intervals: 600, points: 4000 },
  { intervals: 300, points: 300_000 },
  { intervals: 128, points: 2_500_000 },
];
const INSIDE = { intervals: 48, points: 400_000 };
/** A volume is cut open when its outer faces have less than this share of the range of u. */
const DULL = 0.1;
const TOP = 16;

/** The plane on which a coordinate has some level, and the solution there. */
interface Cut {
  axis: number;
  level: number;
  surfaces: Surface[];
}

function solutionScene(field: SplineField, options: SampleOptions): Scene {
  requireField(field);
  const { model } = field;
  const grids = sampleGrids(field, BUDGETS[model.dimension - 1], options);
  const sheets = sheetsOf(model, grids);
  const blocks = sheets.map((sheet) => fieldBlock(field, sheet));
  const isFlat = model.spaceDimension < 3;
  if (model.dimension === 1 && (model.spaceDimension === 1 || blocks.length === 1))
    return graph(blocks, model.spaceDimension);

  const cuts = model.dimension === 3 ? cutsOf(field, rangeOf(blocks), options) : [];
  const range = rangeOf([...blocks, ...cuts.flatMap(({ surfaces }) => surfaces)]);
  const ticks = colourTicks(range);
  const paint: Paint = {
    colours: Array.from({ length: 512 }, (_, i) => rampChannels(i / 511)),
    range: widened(range),
    shading: isFlat ? 0 : 0.55,
    levelStep: ticks[1].value - ticks[0].value,
  };
  const skin = model.dimension > 1 ? blocks.map(triangulate) : [];
  const paintField = (layer: Layer, cut: Cut | undefined): void => {
    const keep = cut && keepBehind(cut, layer);
    for (const surface of cut?.surfaces ?? []) layer.paint(surface, { ...paint, shading: 0.15 });
    for (const surface of skin) layer.paint(surface, { ...paint, keep });
  };

  const clouds = blocks.map(({ points }) => points);
  const best = isFlat ? undefined : bestView<Cut | undefined>(cuts.length ? cuts : [undefined], clouds, paintField);
  const cut = best?.subject;
  const room = { left: 0, top: TOP, width: 620, height: 520 };
  const { layer, axes, bottom } = best ? spaceStage(best.view, clouds, room, 10) : planeStage(clouds, TOP, 10);
  paintField(layer, cut);

  const shapes: Shape[] = [...axes];
  if (model.dimension === 1) shapes.push(...colouredCurves(layer, blocks, widened(range)));
  else {
    const borders = layer.trace(sheets.flatMap((sheet) => curvesOf(model, sheet))).shown;
    const rims = model.dimension === 2 ? model.outerFaces : [];
    const rim = layer.trace(
      rims.map(({ patch, face }) => pointsOf(model, { patch, grid: faceGrid(grids[patch], face) })),
    );
    shapes.push(
      layer.bitmap(),
      stroke(borders, cut ? '#9aa0ad' : INK, 0.7, cut ? 0.9 : 0.5),
      stroke(rim.shown, INK, 1),
    );
  }

  const barRoom = Math.max(300, Math.min(layer.box.height, 440));
  const barTop = TOP + Math.max(0, Math.round((layer.box.height - barRoom) / 2));
  const bar = colourBar(range, layer.box.left + layer.box.width + 28, barTop, barRoom);
  const notes = isFlat ? [] : [extentText(clouds)];
  if (cut) notes.push(`cut open at ${'xyz'[cut.axis]} = ${endText(cut.level, [0, model.size])}`);
  const caption = notes.join(';  ');
  const height = Math.max(bottom, barTop + barRoom + 12) + (caption ? 22 : 0);
  shapes.push(...bar.shapes, label(caption, 18, height - 18, { size: 12, colour: FAINT_INK }));
  const width = Math.ceil(Math.max(bar.right, 18 + textWidth(caption, 12))) + 18;
  return { title: 'The solution u', width, height, shapes };
}

/** The three planes through the point where u differs most from its values outside, unless those show enough. */
function cutsOf(field: SplineField, [low, high]: Range, options: SampleOptions): Cut[] {
  const blocks = sampleGrids(field, INSIDE, options).map((grid, patch) => fieldBlock(field, { patch, grid }));
  const whole = rangeOf(blocks);
  if (high - low >= DULL * (whole[1] - whole[0]) || widened(whole)[0] !== whole[0]) return [];
  const extreme = whole[1] - high > low - whole[0] ? whole[1] : whole[0];
  const [peak] = blocks.flatMap(({ points, values }) => {
    const at = values.indexOf(extreme);
    return at < 0 ? [] : [points.subarray(3 * at, 3 * at + 3)];
  });
  return [0, 1, 2].map((axis) => {
    const level = peak[axis] + 1e-6 * field.model.size; // clear of any outer face that lies in the plane
    return { axis, level, surfaces: blocks.map((block) => section(block, axis, level)) };
  });
}

function keepBehind({ axis, level }: Cut, { camera }: Layer): Paint['keep'] {
  const normal = [0, 0, 0].with(axis, 1);
  const side = Math.sign(dot(normal, camera.view[2]));
  return (x, y, z) => side * (level - (axis === 0 ? x : axis === 1 ? y : z));
}

/** u against x, or against the arc length of a curve in the plane or in space. */
function graph(blocks: Block[], spaceDimension: number): Scene {
  const series = blocks.map(({ points, values }): Series => {
    let length = 0;
    const pairs = Array.from(values, (value, i): [number, number] => {
      if (i > 0) length += Math.hypot(...[0, 1, 2].map((c) => points[3 * i + c] - points[3 * i - 3 + c]));
      return [spaceDimension === 1 ? points[3 * i] : length, value];
    });
    return { points: pairs, style: 'line', colour: paletteColour(0) };
  });
  return lineChart({
    title: '',
    x: { name: spaceDimension === 1 ? 'x' : 'arc length' },
    y: { name: 'u' },
    series,
    height: 440,
  });
}

/** Curves that may branch have no one arc length, so they are drawn where they lie, the far parts first. */
function colouredCurves({ camera }: Layer, blocks: Block[], [low, high]: Range): Shape[] {
  const segments = blocks.flatMap(({ points, values }) => {
    const at = camera.project(points);
    return Array.from(values.subarray(1), (value, i) => {
      const rgb = rampChannels(((value + values[i]) / 2 - low) / (high - low));
      const colour: Colour = `#${rgb.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
      return {
        near: at[3 * i + 2],
        shape: stroke([[at[3 * i], at[3 * i + 1], at[3 * i + 3], at[3 * i + 4]]], colour, 6),
      };
    });
  });
  return segments.sort((a, b) => a.near - b.near).map(({ shape }) => shape);
}
