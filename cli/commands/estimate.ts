import { Command } from "commander";
import { ESTIMATE } from "../../src/sheet/index.js";
import { cellFrom, fileRows, modelFrom } from "../input.js";
import { printResult } from "../output.js";

export function estimateCommand(): Command {
  return new Command("estimate")
    .description("fit a model to a price history, as TCL.ESTIMATE does")
    .argument("<file>", "a CSV file with a date and a close (or return) for each day")
    .requiredOption(
      "--model <model>",
      "a name such as NIG-LGARCH3, model text, or a saved .csv block",
      modelFrom,
    )
    .option("--rate <number>", "the interest rate, continuously compounded: 0.045 or 4.5%", cellFrom)
    .option("--options <text>", 'settings, such as "from=1985-01-01; to=2005-12-31"')
    .option("--quotes <file>", "a CSV file of option quotes to fit as well", fileRows)
    .action((file: string, { model, rate, options, quotes }: Record<string, unknown>) =>
      printResult(ESTIMATE(model, fileRows(file), rate, options, quotes)),
    );
}
