import { modelSearch } from '../locate.ts';
import { evaluatePatch } from '../patch/evaluate.ts';
import { parameterAt } from '../patch/net.ts';
import type { Model } from '../types.ts';
import { faceName, pointName } from '../wording.ts';
import type { FaceShape } from './faces.ts';
import type { Findings } from './findings.ts';
import { depth, hasNormals, probes, type Wall } from './walls.ts';

/** Looks for the centre of a patch, or a sample of one of its walls, well inside another patch. */
export function checkOverlaps(
  model: Pick<Model, 'patches' | 'bounds' | 'interfaces'>,
  faces: FaceShape[],
  walls: Wall[],
  findings: Findings,
): void {
  const { patches } = model;
  if (patches.length === 1) return;
  const search = modelSearch(model);
  const pair = (i: number, j: number): number => Math.min(i, j) * patches.length + Math.max(i, j);
  const neighbours = new Set(model.interfaces.map(({ faces: [a, b] }) => pair(a.patch, b.patch)));
  const reported = new Set<number>();
  const hasRecords = new Set(walls.filter((wall) => wall.isRecorded).map((wall) => wall.face.patch));
  const probe = (own: number, point: number[], wall?: Wall): void => {
    for (const other of search(point, faces[own * (faces.length / patches.length)].tolerance)) {
      const key = pair(own, other.patch);
      if (other.patch === own || reported.has(key) || (wall && neighbours.has(key))) continue;
      const { tolerance, depthReach } = faces[other.patch * (faces.length / patches.length)];
      const foot = other.search(point, tolerance, 1);
      if (!foot || depth(patches[other.patch], foot) <= depthReach) continue;
      const isJunction = wall && !hasNormals(wall);
      const message = isJunction
        ? `${faceName(wall.face)} ends inside patch ${other.patch + 1}, in a T-junction at ${pointName(point)}`
        : `patches ${Math.min(own, other.patch) + 1} and ${Math.max(own, other.patch) + 1} overlap around ${pointName(point)}`;
      if (!(wall ? wall.isRecorded : hasRecords.has(own))) findings.refuse(message);
      findings.warn(`${message}; their sides are recorded as boundary, so they are not joined there`);
      reported.add(key);
    }
  };
  patches.forEach((patch, i) => {
    const centre = patch.knots.map((kv) => parameterAt(kv, 0.5));
    probe(i, evaluatePatch(patch, centre).point);
  });
  for (const wall of walls) for (const { point } of probes(wall)) probe(wall.face.patch, point, wall);
}
