export { findGeometry, isGeometryPath } from './problem/geometry.ts';
export { amend, enumerate, originOf, type Path, Place } from './problem/places.ts';
export { MAX_STEPS } from './study.ts';
