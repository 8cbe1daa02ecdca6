export { type Chart, lineChart, type Series } from './output/drawing/chart.ts';
export { sceneToPng } from './output/drawing/raster.ts';
export { sceneToSvg } from './output/drawing/svg.ts';
export { findGeometry, isGeometryPath } from './problem/geometry.ts';
export { amend, enumerate, originOf, type Path, Place } from './problem/places.ts';
export { MAX_STEPS } from './study.ts';
