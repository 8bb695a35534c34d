import type { Command } from "commander";
import type { Argument } from "../../src/sheet/index.js";
import { cellFrom, fileRows } from "../input.js";

/** Adds the file and the flags of every command that reads quotes. `example` is a value for --options. */
export function withQuoteFlags(command: Command, example: string): Command {
  return command
    .argument("<file>", "a CSV file of quotes, as the vendor gave it")
    .option("--spot <number>", "the underlying's price, where the quotes give no forward", cellFrom)
    .option("--rate <number>", "the interest rate, continuously compounded: 0.045 or 4.5%", cellFrom)
    .option("--dividend <number>", "the dividend yield, continuously compounded", cellFrom)
    .option("--options <text>", `settings, such as "${example}"`);
}

/** The arguments from `quotes` on, in the worksheet functions' order. */
export function quoteArguments(
  file: string,
  { spot, rate, dividend, options }: Record<string, unknown>,
): [Argument, Argument, Argument, Argument, Argument] {
  return [fileRows(file), spot, rate, dividend, options];
}
