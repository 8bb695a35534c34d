import { Command } from "commander";
import { type Argument, EXPLAIN } from "../../src/sheet/index.js";
import { blockFrom, modelFrom } from "../input.js";
import { printResult } from "../output.js";
import { bookArguments, withBookFlags } from "./book-flags.js";

export function explainCommand(): Command {
  return withBookFlags(new Command("explain"))
    .description("split the change in positions' value between two markets, as TCL.EXPLAIN does")
    .requiredOption("--new-model <model>", "the later model, given as --model is", modelFrom)
    .requiredOption("--new-market <file>", "the later market, a .csv saved from market", (path) =>
      blockFrom(path, "newMarket"),
    )
    .option("--options <text>", 'settings, such as "sticky=strike; underlying=SPY"')
    .action(async (file: string, flags: Record<string, Argument>) => {
      const [model, market, positions] = await bookArguments(file, flags);
      printResult(EXPLAIN(model, market, flags.newModel, flags.newMarket, positions, flags.options));
    });
}
