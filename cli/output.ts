import Papa from "papaparse";
import { TclError } from "../src/common/errors.js";
import type { Result } from "../src/sheet/index.js";

/** Prints a result as CSV. A failed cell shows its code, as in Excel, and each distinct cause is reported once. */
export function printResult(result: Result): void {
  const shown = result.map((row) => row.map((cell) => (cell instanceof TclError ? cell.code : cell)));
  process.stdout.write(`${Papa.unparse(shown, { newline: "\n" })}\n`);

  const failures = result.flat().filter((cell) => cell instanceof TclError);
  new Map(failures.map((failure) => [failure.message, failure])).forEach(reportFailure);
}

export function reportFailure({ code, message }: TclError): void {
  process.stderr.write(`${code} ${message}\n`);
  process.exitCode = 1;
}
