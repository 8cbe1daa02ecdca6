/** A geometry or a geometry file that cannot be used. The message starts with the file and the line, where known. */
export class GeometryError extends Error {
  override readonly name = 'GeometryError';
  readonly file?: string;
  readonly line?: number;

  constructor(cause: string, file?: string, line?: number) {
    const place = [file, line && `line ${line}`].filter(Boolean).join(', ');
    super(place ? `${place}: ${cause}` : cause);
    this.file = file;
    this.line = line;
  }
}

/** Runs `check`, and turns its complaint about an argument into a `GeometryError` about `subject`. */
export function blame<T>(check: () => T, subject: string, file?: string, line?: number): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof RangeError || error instanceof TypeError)) throw error;
    throw new GeometryError(`${subject}: ${error.message}`, file, line);
  }
}
