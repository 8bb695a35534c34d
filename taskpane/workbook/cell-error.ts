/** A cell that shows an error. `code` is what it shows, such as #N/A. */
export class CellError extends Error {
  constructor(
    readonly code: string,
    message: string = `The cell shows ${code}.`,
  ) {
    super(message);
  }
}
