import { gaussQuadrature } from '@iffd/bspline';
import { boxTree } from '../box-tree.ts';
import { modelSearch } from '../locate.ts';
import { evaluatePatch } from '../patch/evaluate.ts';
import { boundsOf, interval, parameterAt, tangentialDirections } from '../patch/net.ts';
import { type Foot, project } from '../patch/project.ts';
import { samplePatch } from '../patch/sample.ts';
import type { Bounds, Model, Patch } from '../types.ts';
import { addScaled, cross, distanceAt, dot, pointAt, product, tensorIndices, unit } from '../vector.ts';
import { faceName, pointName, rounded } from '../wording.ts';
import type { FaceShape } from './faces.ts';
import type { Findings } from './findings.ts';
import { bestMatch, cornerMismatch } from './interfaces.ts';

/** An outer face with samples on it: its edges, and two points in each span. */
interface Wall extends FaceShape {
  owner: Patch;
  isRecorded: boolean;
  domain: Bounds;
  grid: number[][];
  points: Float64Array;
}

type Shapes = Pick<Model, 'patches' | 'bounds' | 'interfaces'>;

/** The most samples along a direction from which a face is probed. */
const mostProbes = 12;

/**
 * Refuses outer faces that touch or nearly touch, and patches that overlap: solving would put a wall where the model
 * looks whole. Where the file records the faces as boundary, it only warns of those that touch.
 */
export function checkContacts(
  model: Shapes,
  faces: FaceShape[],
  outer: FaceShape[],
  recorded: Set<FaceShape>,
  findings: Findings,
): void {
  const walls = outer.map((face): Wall => {
    const ends = face.shape.knots.map(interval);
    const grid = face.shape.knots.map((kv, t) => [ends[t][0], ...gaussQuadrature(kv, 2).points, ends[t][1]]);
    const domain = { min: ends.map((end) => end[0]), max: ends.map((end) => end[1]) };
    const { points } = samplePatch(face.shape, grid);
    return { ...face, owner: model.patches[face.face.patch], isRecorded: recorded.has(face), domain, grid, points };
  });
  const boxes = walls.map(({ shape }) => boundsOf([shape.points], shape.spaceDimension));
  const near = boxTree(boxes);
  const cones = walls.map(normalCone);
  walls.forEach((a, i) => {
    for (const j of near(boxes[i], a.gapReach)) {
      const b = walls[j];
      if (j <= i || !mayFace(cones[i], cones[j])) continue;
      const contact = findContact(a, b) ?? findTouch(a, b) ?? findTouch(b, a);
      if (!contact) continue;
      const isTouching = contact.distance <= Math.min(a.tolerance, b.tolerance);
      const message = `${faceName(a.face)} and ${faceName(b.face)} ${explain(a, b, contact, isTouching)}`;
      if (!a.isRecorded && !b.isRecorded) {
        findings.refuse(`${message}. Make the two sides agree, or record them as boundary to keep a wall between them`);
      }
      if (isTouching) findings.warn(`${message}; they are recorded as boundary, so a wall stays between them`);
    }
  });
  if (model.patches.length > 1) checkOverlaps(model, faces, walls, findings);
}

function explain(a: Wall, b: Wall, { point, distance }: Foot, isTouching: boolean): string {
  const place = `around ${pointName(point)}`;
  const sameCorners = cornerMismatch(a.shape, b.shape) <= Math.min(a.gapReach, b.gapReach);
  if (!sameCorners)
    return `meet in a T-junction: they share only a part, ${place}, at a distance of ${rounded(isTouching ? 0 : distance)}`;
  if (!isTouching) return `almost meet, with a gap of ${rounded(distance)} ${place}`;
  const apart = bestMatch(a.shape, b.shape, Infinity)?.distance ?? 0;
  if (apart <= a.tolerance) return `coincide ${place}`;
  return `match only as shapes ${place}: points of equal parameters are up to ${rounded(apart)} apart`;
}

/** The unit vector that leaves the patch at a point of a wall, or zero where the Jacobian is singular. */
function outward({ owner, face: { face } }: Wall, parameters: number[]): number[] {
  const direction = face >> 1;
  const { jacobian } = evaluatePatch(
    owner,
    parameters.toSpliced(direction, 0, interval(owner.knots[direction])[face & 1]),
  );
  const column = (d: number): number[] => unit(jacobian.map((row) => row[d]));
  const [first, second] = tangentialDirections(owner.knots.length, face).map(column);
  const across = column(direction).map((x) => (face & 1 ? x : -x));
  if (!first) return across;
  if (!second) return unit(addScaled(across, -dot(across, first), first));
  const normal = cross(first, second);
  return unit(normal.map((x) => x * dot(normal, across)));
}

/** The mean normal of a wall and the widest angle to it. Curves and surfaces may meet at any angle, and have none. */
function normalCone(wall: Wall): { axis: number[]; spread: number } {
  const { shape, grid, owner } = wall;
  if (owner.knots.length < owner.spaceDimension) return { axis: [], spread: Math.PI };
  const middle = shape.knots.map((kv) => parameterAt(kv, 0.5));
  const axis = outward(wall, middle);
  const { jacobians: m } = samplePatch(shape, grid, { jacobians: true });
  const entries = shape.knots.length * shape.spaceDimension;
  let [least, most] = [1, -1];
  for (let i = 0; i < m.length; i += entries) {
    const normal =
      entries === 2 ? [m[i + 1], -m[i]] : cross([m[i], m[i + 2], m[i + 4]], [m[i + 1], m[i + 3], m[i + 5]]);
    const cosine = dot(normal, axis) / Math.sqrt(dot(normal, normal));
    if (cosine < least) least = cosine;
    if (cosine > most) most = cosine;
  }
  // The sampled normals point all inwards or all outwards, so the axis or its opposite is among them.
  return { axis, spread: Math.acos(Math.min(1, Math.max(least, -most))) };
}

function mayFace(a: ReturnType<typeof normalCone>, b: ReturnType<typeof normalCone>): boolean {
  const angle = Math.acos(Math.max(-1, Math.min(1, -dot(a.axis, b.axis))));
  return angle <= a.spread + b.spread + 0.3 || Math.max(a.spread, b.spread) > 1.5;
}

function parametersOf({ grid }: Wall, sample: number): number[] {
  const shape = grid.map((list) => list.length);
  return tensorIndices(sample, shape).map((i, t) => grid[t][i]);
}

/** Some evenly spread samples of a wall, with its corners among them. */
function probes({ grid, points, shape }: Wall): number[][] {
  const counts = grid.map((list) => Math.min(list.length, mostProbes));
  return Array.from({ length: product(counts) }, (_, probe) => {
    const [i = 0, j = 0] = tensorIndices(probe, counts).map((k, t) =>
      Math.round((k * (grid[t].length - 1)) / (counts[t] - 1)),
    );
    return pointAt(points, i + j * (grid[0]?.length ?? 0), shape.spaceDimension);
  });
}

function nearestOn(wall: Wall, point: number[]): Foot {
  // The search starts from an inner sample: the ends of a closed face coincide, and would not tell which way to go.
  const [nu = 1, nv = 1] = wall.grid.map((list) => list.length);
  let [nearest, least] = [0, Infinity];
  for (let j = Math.min(1, nv - 1); j < Math.max(1, nv - 1); j++) {
    for (let i = Math.min(1, nu - 1); i < Math.max(1, nu - 1); i++) {
      const gap = distanceAt(wall.points, i + nu * j, point, 0, point.length);
      if (gap < least) [nearest, least] = [i + nu * j, gap];
    }
  }
  return project(wall.shape, point, parametersOf(wall, nearest), wall.domain, wall.tolerance / 100);
}

/** How far a foot lies from the edges of its patch. */
function depth({ knots }: Patch, { parameters, jacobian }: Foot): number {
  const margins = knots.map((kv, d) => {
    const [start, end] = interval(kv);
    return Math.min(parameters[d] - start, end - parameters[d]) * Math.hypot(...jacobian.map((row) => row[d]));
  });
  return Math.min(...margins);
}

/** Whether two nearby points lie inside their walls and across from each other. */
function areOpposite(a: Wall, onA: Foot, b: Wall, onB: Foot): boolean {
  const offset = addScaled(onB.point, -1, onA.point);
  const gap = Math.sqrt(dot(offset, offset));
  if (Math.min(depth(a.shape, onA), depth(b.shape, onB)) <= Math.max(a.tolerance, b.tolerance, gap)) return false;
  const [normalA, normalB] = [outward(a, onA.parameters), outward(b, onB.parameters)];
  if (a.owner.knots.length === a.owner.spaceDimension && dot(normalA, normalB) > -0.9) return false;
  const isOpen = dot(offset, normalA) > 0 && dot(offset, normalB) < 0;
  return gap <= (isOpen ? Math.min(a.gapReach, b.gapReach) : Math.min(a.depthReach, b.depthReach));
}

/**
 * Finds where two walls run close together over all that they have across from each other. Projecting to b and back
 * takes every sample of a into that common part. A wedge, a cusp or a hole opens up somewhere, and is no contact.
 */
function findContact(a: Wall, b: Wall): Foot | undefined {
  const feet: Foot[] = [];
  for (const point of probes(a)) {
    const foot = nearestOn(a, nearestOn(b, point).point);
    if (foot.distance > Math.min(a.gapReach, b.gapReach)) return undefined;
    feet.push(foot);
  }
  const middle = a.grid.map((_, t) => feet.reduce((sum, foot) => sum + foot.parameters[t] / feet.length, 0));
  const onA = { ...evaluatePatch(a.shape, middle), parameters: middle, distance: 0 };
  const onB = nearestOn(b, onA.point);
  if (!areOpposite(a, onA, b, onB)) return undefined;
  return { ...onB, distance: Math.max(onB.distance, ...feet.map((foot) => foot.distance)) };
}

/** Finds a sample inside a that lies on b, as where two walls coincide for a stretch and then part. */
function findTouch(a: Wall, b: Wall): Foot | undefined {
  const box = boundsOf([b.shape.points], b.shape.spaceDimension);
  const tolerance = Math.min(a.tolerance, b.tolerance);
  for (const point of probes(a)) {
    if (point.some((x, c) => x < box.min[c] - tolerance || x > box.max[c] + tolerance)) continue;
    const onB = nearestOn(b, point);
    if (onB.distance <= tolerance && areOpposite(a, nearestOn(a, point), b, onB)) return onB;
  }
  return undefined;
}

/** Looks for the centre of a patch, or a sample of one of its walls, well inside another patch. */
function checkOverlaps(model: Shapes, faces: FaceShape[], walls: Wall[], findings: Findings): void {
  const { patches } = model;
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
      const isJunction = wall && wall.owner.knots.length < wall.owner.spaceDimension;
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
  for (const wall of walls) for (const point of probes(wall)) probe(wall.face.patch, point, wall);
}
