import type { Command } from "commander";
import type { Argument } from "../../src/sheet/index.js";
import { cellFrom, fileRows, numberOrTableFrom, SHEET_HELP } from "../input.js";

/** Adds the file and the flags of every command that reads quotes. `example` is a value for --options. */
export function withQuoteFlags(command: Command, example: string): Command {
  return command
    .argument("<file>", "a CSV or .xlsx file of quotes, as the vendor gave it")
    .option("--sheet <name>", SHEET_HELP)
    .option("--spot <number>", "the underlying's price, where the quotes give no forward", cellFrom)
    .option("--rate <number>", "the interest rate, continuously compounded: 0.045 or 4.5%", cellFrom)
    .option("--dividend <value>", "a yield, or a .csv of ex-dates and cash amounts", (text) =>
      numberOrTableFrom(text, "dividend"),
    )
    .option("--options <text>", `settings, such as "${example}"`);
}

/** The arguments from `quotes` on, in the worksheet functions' order. */
export async function quoteArguments(
  file: string,
  { sheet, spot, rate, dividend, options }: Record<string, unknown>,
): Promise<[Argument, Argument, Argument, Argument, Argument]> {
  return [await fileRows(file, "quotes", sheet), spot, rate, dividend, options];
}
