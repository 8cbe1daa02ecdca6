/** Where the checks of a geometry report. */
export interface Findings {
  warn(message: string): void;
  /** Throws a `GeometryError` that names the file. */
  refuse(message: string): never;
}
