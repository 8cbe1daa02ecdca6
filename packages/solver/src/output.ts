export { solutionToCsv } from './output/csv.ts';
export { SolutionFileError, solutionFromJson } from './output/json/read.ts';
export { solutionToJson } from './output/json/write.ts';
export { loadToMarket, matrixToMarket } from './output/matrix-market.ts';
export type { SampleOptions } from './output/mesh/grid.ts';
export { geometryToPng, geometryToSvg } from './output/pictures/geometry.ts';
export { solutionToPng, solutionToSvg } from './output/pictures/solution.ts';
export { studyToPng, studyToSvg } from './output/pictures/study.ts';
export { solutionToVtk, type VtkOptions } from './output/vtk/write.ts';
