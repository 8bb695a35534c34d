/** The two Excel errors that can show a message. */
export type ErrorCode = "#VALUE!" | "#N/A";

/** An error whose message is written for the analyst: the argument, the cause and the mend. */
export class TclError extends Error {
  override readonly name = "TclError";

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** A number, or the reason why there is none. */
export type Figure = number | TclError;

export function badInput(message: string): TclError {
  return new TclError("#VALUE!", message);
}

/** No answer exists, or none can be computed to tolerance. */
export function noAnswer(message: string): TclError {
  return new TclError("#N/A", message);
}

/** Runs `work` and hands back its explained failure as a value. Anything else is a bug, and is thrown on. */
export function attempt<T>(work: () => T): T | TclError {
  try {
    return work();
  } catch (error) {
    if (error instanceof TclError) return error;
    throw error;
  }
}

export function orThrow<T>(result: T | TclError): T {
  if (result instanceof TclError) throw result;
  return result;
}

/** A number as a message shows it: six significant digits, with no trailing zeros. */
export function show(value: number, digits: number = 6): string {
  return String(Number(value.toPrecision(digits)));
}
