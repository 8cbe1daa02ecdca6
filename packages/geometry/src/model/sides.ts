import type { Boundary, Face, Side } from '../types.ts';
import { faceName, quoted } from '../wording.ts';
import { type FaceShape, faceIndex } from './faces.ts';
import type { Findings } from './findings.ts';

/**
 * Numbers the sides. A single patch has one per face. Many patches have those of their numbered boundary records, or
 * else one per outer face.
 */
export function numberSides(
  boundaries: readonly Boundary[],
  faces: FaceShape[],
  outer: FaceShape[],
  findings: Findings,
): Side[] {
  const dimension = faces[0].shape.knots.length + 1;
  const isSingle = faces.length === 2 * dimension;
  const shapeOf = (face: Face): FaceShape => faces[faceIndex(face, dimension)];
  const sides: Side[] = [];
  const covered = new Set<FaceShape>();
  const names = new Map<FaceShape, string>();
  for (const { number, name, faces: listed } of boundaries) {
    const members = [...new Set(listed.map(shapeOf))];
    if (number !== undefined && !isSingle) {
      sides.push({ number, ...(name && { name }), faces: members.map(({ face }) => face) });
      for (const member of members) covered.add(member);
    } else if (name) {
      for (const member of members) {
        const first: string = names.get(member) ?? name;
        names.set(member, first);
        if (first === name) continue;
        findings.warn(
          `${faceName(member.face)} is in the boundaries ${quoted(first)} and ${quoted(name)}; only the first name selects it`,
        );
      }
    }
  }
  const hasNumbers = sides.length > 0;
  const rest = isSingle ? faces : [...outer, ...faces.filter((face) => face.isCollapsed && names.has(face))];
  let number = sides.reduce((highest, side) => Math.max(highest, side.number), 0);
  for (const member of rest.filter((face) => !covered.has(face))) {
    const name = names.get(member);
    sides.push({ number: ++number, ...(name && { name }), faces: [member.face] });
    if (hasNumbers)
      findings.warn(`${faceName(member.face)} is in no numbered boundary; it is side ${number} of the model`);
  }
  return sides;
}
