import { gunzipSync, gzipSync, strFromU8, strToU8 } from 'fflate';
import { CONDITION_KEYS, FIELD_KEYS, type Settings } from './settings.ts';

/** What follows is gzip in base64url: a line of JSON with the settings, and then the geometry's file, if any. */
const PREFIX = '#v1=';
/** Chromium opens addresses of up to 2 MB, and Firefox of up to 1 MB. */
const MAX_CHARACTERS = 1_000_000;
const MAX_BYTES = 32 * 2 ** 20;
const NEWLINE = 10;

/** The part of an address, from the #, that holds the settings. Throws when they do not fit. */
export function toHash({ geometry: { name, content }, ...rest }: Settings): string {
  const head = strToU8(`${JSON.stringify({ ...rest, geometry: name })}\n`);
  const size = head.length + (content?.length ?? 0);
  const tooLarge = new RangeError('This geometry is too large for a link. Share the problem file instead.');
  if (size > MAX_BYTES) throw tooLarge;
  const whole = new Uint8Array(size);
  whole.set(head);
  whole.set(content ?? [], head.length);
  const text = btoa(strFromU8(gzipSync(whole, { level: 9, mtime: 0 }), true));
  if (text.length > MAX_CHARACTERS) throw tooLarge;
  return PREFIX + text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function textsOf<Key extends string>(
  data: Record<string, unknown>,
  keys: readonly Key[],
): Partial<Record<Key, string>> {
  return Object.fromEntries(keys.flatMap((key) => (typeof data[key] === 'string' ? [[key, data[key]]] : []))) as never;
}

/** The settings in an address, if it has any. Throws when they cannot be read. */
export function fromHash(hash: string): Settings | undefined {
  if (!/^#v\d+=/.test(hash)) return undefined;
  if (!hash.startsWith(PREFIX)) throw new RangeError('This link comes from a newer playground.');
  try {
    const packed = strToU8(atob(hash.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/')), true);
    const size = new DataView(packed.buffer).getUint32(packed.length - 4, true); // gzip ends with the unpacked size
    if (size > MAX_BYTES) throw new RangeError('too large');
    const whole = gunzipSync(packed);
    if (whole.length !== size) throw new RangeError('cut off');
    const end = whole.indexOf(NEWLINE);
    const data = JSON.parse(strFromU8(whole.subarray(0, end)));
    return {
      ...textsOf(data, FIELD_KEYS),
      geometry: { name: String(data.geometry), content: end + 1 < size ? whole.slice(end + 1) : undefined },
      conditions: data.conditions.map((condition: Record<string, unknown>) => textsOf(condition, CONDITION_KEYS)),
    };
  } catch {
    throw new RangeError('This link is damaged, or has been cut off.');
  }
}
