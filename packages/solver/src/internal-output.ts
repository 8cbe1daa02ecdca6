// What the apps build their own views from. Nothing here is stable. It is apart from internal.ts, so that the command
// line loads no drawing code unless it draws.
export { type Chart, lineChart, type Series } from './output/drawing/chart.ts';
export { paletteColour, RAMP, rampChannels } from './output/drawing/colours.ts';
export { channels } from './output/drawing/scene.ts';
export { sceneToSvg } from './output/drawing/svg.ts';
export { endText, widened } from './output/drawing/ticks.ts';
export { chosenIntervals, faceGrid, sampleGrids } from './output/mesh/grid.ts';
export { type Plane, revealingPlane, section } from './output/mesh/section.ts';
export { curvesOf, fieldBlock, pointsOf, shapeBlock, sheetsOf } from './output/mesh/sheets.ts';
export { type Block, rangeOf, type Surface, triangulate } from './output/mesh/surface.ts';
export { colourTicks } from './output/pictures/colour-bar.ts';
export { bestView } from './output/pictures/stage.ts';
