import { Command } from "commander";
import { PORTFOLIO } from "../../src/sheet/index.js";
import { printResult } from "../output.js";
import { bookArguments, withBookFlags } from "./book-flags.js";

export function portfolioCommand(): Command {
  return withBookFlags(new Command("portfolio"))
    .description("value positions and their Greeks, as TCL.PORTFOLIO does")
    .option("--which <names>", 'the Greeks, such as "bsdelta, vega@1M, vega@1Y, skew"')
    .option("--options <text>", 'settings, such as "units=desk; underlying=SPY"')
    .action(async (file: string, flags: Record<string, unknown>) => {
      printResult(PORTFOLIO(...(await bookArguments(file, flags)), flags.which, flags.options));
    });
}
