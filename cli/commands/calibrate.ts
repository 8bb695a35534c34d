import { Command } from "commander";
import { CALIBRATE } from "../../src/sheet/index.js";
import { cellFrom, fileRows, modelFrom } from "../input.js";
import { printResult } from "../output.js";

export function calibrateCommand(): Command {
  return new Command("calibrate")
    .description("fit a model to option quotes, as TCL.CALIBRATE does")
    .argument("<file>", "a CSV file of quotes, with a header row")
    .requiredOption("--model <model>", "a name such as JH, model text, or a saved .csv block", modelFrom)
    .option("--spot <number>", "the underlying's price, where the quotes give no forward", cellFrom)
    .option("--rate <number>", "the interest rate, continuously compounded: 0.045 or 4.5%", cellFrom)
    .option("--dividend <number>", "the dividend yield, continuously compounded", cellFrom)
    .option("--options <text>", 'settings, such as "starts=20; seed=7"')
    .action((file: string, { model, spot, rate, dividend, options }: Record<string, unknown>) =>
      printResult(CALIBRATE(model, fileRows(file), spot, rate, dividend, options)),
    );
}
