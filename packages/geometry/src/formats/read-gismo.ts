import { blame, GeometryError } from '../error.ts';
import { checkedPatch, checkedWeights, geometryKnots } from '../patch/create.ts';
import { tangentialDirections } from '../patch/net.ts';
import type { Boundary, Face, Geometry, Interface, Patch } from '../types.ts';
import { product } from '../vector.ts';
import { didYouMean, quoted } from '../wording.ts';
import { requireNumber, requireWithin, words } from './numbers.ts';
import { parseXml, type XmlElement } from './xml.ts';

const patchTypes = ['BSpline', 'Nurbs', 'TensorBSpline2', 'TensorNurbs2', 'TensorBSpline3', 'TensorNurbs3'];

/** Elements that hold a geometry of a kind that cannot be solved on. */
const refusedKinds = new Map([
  ['planardomain', 'a trimmed planar domain (PlanarDomain)'],
  ['curveloop', 'a trimming loop (CurveLoop)'],
  ['trimsurface', 'a trimmed surface (TrimSurface)'],
  ['solid', 'a solid given by trimmed faces (Solid)'],
  ['mesh', 'a polygon mesh (Mesh)'],
  ['surfmesh', 'a polygon mesh (SurfMesh)'],
]);
const supported = 'only untrimmed tensor-product B-splines and NURBS are supported';

/** Reads the first MultiPatch of a G+Smo file, or all its patches when it has none. */
export function readGismo(text: string, file?: string): Geometry {
  const root = parseXml(text, file);
  const top = root.tag === 'geometry' || refusedKinds.has(root.tag) ? [root] : root.children;
  const geometries = top.filter((element) => element.tag === 'geometry');
  const [multiPatch, ...others] = top.filter((element) => element.tag === 'multipatch');
  if (multiPatch) {
    const warnings = others.length ? [`the file has ${others.length + 1} MultiPatch elements; the first is used`] : [];
    return { ...readMultiPatch(multiPatch, geometries, file), warnings, source: file };
  }
  for (const { tag, line } of top) {
    const kind = refusedKinds.get(tag);
    if (kind) throw new GeometryError(`the file holds ${kind}; ${supported}`, file, line);
  }
  if (geometries.length === 0) {
    throw new GeometryError(`expected a Geometry element inside ${quoted(root.tag)}, got none`, file, root.line);
  }
  return { patches: geometries.map((element, i) => readPatch(element, `patch ${i + 1}`, file)), source: file };
}

function descendants(element: XmlElement, tag: string): XmlElement[] {
  const index = (child: XmlElement): number => Number(child.attributes.get('index') ?? 0);
  const ordered = element.children.toSorted((a, b) => index(a) - index(b));
  return ordered.flatMap((child) => (child.tag === tag ? [child] : descendants(child, tag)));
}

function onlyOne(element: XmlElement, tag: string, subject: string, file?: string): XmlElement {
  const found = descendants(element, tag);
  if (found.length === 1) return found[0];
  throw new GeometryError(`${subject}: expected one ${tag} element, got ${found.length}`, file, element.line);
}

/** The numbers in an element, and the line of each. */
function numbersIn(element: XmlElement, subject: string, file?: string): { values: number[]; lines: number[] } {
  const values: number[] = [];
  const lines: number[] = [];
  for (const { text, number } of element.text) {
    for (const word of words(text)) {
      values.push(requireNumber(word, subject, file, number));
      lines.push(number);
    }
  }
  return { values, lines };
}

function numberAttribute(element: XmlElement, name: string, subject: string, file?: string): number {
  const value = element.attributes.get(name.toLowerCase());
  if (value === undefined) throw new GeometryError(`${subject}: the attribute ${name} is missing`, file, element.line);
  return requireNumber(value, `${subject}, attribute ${name}`, file, element.line);
}

function readPatch(element: XmlElement, name: string, file?: string): Patch {
  const type = element.attributes.get('type') ?? '';
  const match = /^(?:tensor)?(bspline|nurbs)([123]?)$/i.exec(type);
  if (!match) {
    const isHierarchical = /HB/.test(type.toUpperCase());
    const kind = isHierarchical ? `is a hierarchical spline (${quoted(type)})` : `has the type ${quoted(type)}`;
    const hint = isHierarchical ? '' : didYouMean(type, patchTypes);
    throw new GeometryError(`${name} ${kind}; ${supported}${hint && `.${hint}`}`, file, element.line);
  }
  const knots = descendants(element, 'knotvector').map((vector, d) => {
    const subject = `${name}, direction ${d + 1}`;
    const degree = numberAttribute(vector, 'degree', subject, file);
    const { values } = numbersIn(vector, `the knots of ${subject}`, file);
    return blame(() => geometryKnots(degree, values), subject, file, vector.line);
  });
  const dimension = Number(match[2] || (/^tensor/i.test(type) ? knots.length : 1));
  if (knots.length !== dimension) {
    throw new GeometryError(
      `${name}: expected ${dimension} KnotVector elements, got ${knots.length}`,
      file,
      element.line,
    );
  }
  let weights: Float64Array | undefined;
  if (/nurbs/i.test(type) || descendants(element, 'weights').length > 0) {
    const list = onlyOne(element, 'weights', name, file);
    const { values } = numbersIn(list, `the weights of ${name}`, file);
    const count = product(knots.map((kv) => kv.knots.length - kv.degree - 1));
    weights = blame(() => checkedWeights(values, count), name, file, list.line);
  }
  const coefs = onlyOne(element, 'coefs', name, file);
  const spaceDimension = numberAttribute(coefs, 'geoDim', `the control points of ${name}`, file);
  const points = numbersIn(coefs, `the control points of ${name}`, file).values;
  return blame(() => checkedPatch({ knots, spaceDimension, points, weights }), name, file, coefs.line);
}

/** The ids that a MultiPatch lists, one by one or as a range. */
function patchIds(list: XmlElement, available: number, file?: string): number[] {
  const { values } = numbersIn(list, 'the patches', file);
  const type = list.attributes.get('type')?.toLowerCase() ?? '';
  if (type === 'id_index' && values.length > 0 && new Set(values).size === values.length) return values;
  if (type === 'id_range' && values.length === 2 && values[0] <= values[1]) {
    // One id more than there are elements is enough to find one that is missing.
    return Array.from({ length: Math.min(values[1] - values[0], available) + 1 }, (_, i) => values[0] + i);
  }
  const wanted = 'the type id_range with a first and a last id, or id_index with distinct ids';
  throw new GeometryError(
    `the patches: expected ${wanted}, got ${quoted(`${type} ${values.slice(0, 20).join(' ')}`)}`,
    file,
    list.line,
  );
}

function readMultiPatch(element: XmlElement, geometries: XmlElement[], file?: string): Geometry {
  const byId = new Map<number, XmlElement[]>();
  for (const geometry of geometries) {
    const id = Number(geometry.attributes.get('id'));
    byId.set(id, [...(byId.get(id)?.slice(0, 1) ?? []), geometry]);
  }
  const list = onlyOne(element, 'patches', 'the MultiPatch', file);
  const ids = patchIds(list, geometries.length, file);
  const patches = ids.map((id, i) => {
    const [geometry, twin] = byId.get(id) ?? [];
    if (!geometry) throw new GeometryError(`the MultiPatch lists the id ${id}, which no Geometry has`, file, list.line);
    if (twin) throw new GeometryError(`two Geometry elements have the id ${id}`, file, twin.line);
    return readPatch(geometry, `patch ${i + 1} (id ${id})`, file);
  });
  const dimension = patches[0].knots.length;
  const indices = new Map(ids.map((id, i) => [id, i]));

  /** Cuts an element into records of `width` numbers, which start with `faceCount` pairs of an id and a side. */
  const records = (table: XmlElement, width: number, faceCount: number): { faces: Face[]; rest: number[] }[] => {
    const subject = `the ${table.tag}`;
    const { values, lines } = numbersIn(table, subject, file);
    if (values.length % width) {
      throw new GeometryError(
        `${subject}: expected ${width} numbers for each entry, got ${values.length} in all`,
        file,
        table.line,
      );
    }
    const faceAt = (at: number): Face => {
      const patch = indices.get(values[at]);
      if (patch === undefined)
        throw new GeometryError(`${subject}: the MultiPatch has no patch with the id ${values[at]}`, file, lines[at]);
      return {
        patch,
        face: requireWithin(values[at + 1], 1, 2 * dimension, `a side in ${subject}`, file, lines[at + 1]) - 1,
      };
    };
    return Array.from({ length: values.length / width }, (_, i) => ({
      faces: Array.from({ length: faceCount }, (_, j) => faceAt(i * width + 2 * j)),
      rest: values.slice(i * width + 2 * faceCount, (i + 1) * width),
    }));
  };
  // After its faces, an interface gives the image of each direction, and then whether each keeps its sense.
  const interfaces = descendants(element, 'interfaces')
    .flatMap((table) => records(table, 4 + 2 * dimension, 2))
    .map(({ faces: [a, b], rest }): Interface => {
      const along = tangentialDirections(dimension, a.face);
      return { faces: [a, b], directions: along.map((d) => rest[d]), reversed: along.map((d) => !rest[dimension + d]) };
    });
  const boundaries = descendants(element, 'boundary').map((table): Boundary => {
    const name = table.attributes.get('name');
    return { ...(name && { name }), faces: records(table, 2, 1).map(({ faces }) => faces[0]) };
  });
  return { patches, interfaces, boundaries };
}
