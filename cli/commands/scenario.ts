import { Command } from "commander";
import { SCENARIO } from "../../src/sheet/index.js";
import { listOrTableFrom, rowFrom } from "../input.js";
import { printResult } from "../output.js";
import { bookArguments, withBookFlags } from "./book-flags.js";

export function scenarioCommand(): Command {
  return withBookFlags(new Command("scenario"))
    .description("revalue positions over a grid of shifts, as TCL.SCENARIO does")
    .requiredOption(
      "--down <list>",
      "a shift's name and then its sizes, such as spot,-10%,0,10%, or a .csv table of scenarios",
      (text) => listOrTableFrom(text, "down"),
    )
    .option("--across <list>", "a second shift, such as vol,-5%,0,5%", rowFrom)
    .option("--options <text>", 'settings, such as "show=delta; days=7"')
    .action(async (file: string, flags: Record<string, unknown>) => {
      printResult(SCENARIO(...(await bookArguments(file, flags)), flags.down, flags.across, flags.options));
    });
}
