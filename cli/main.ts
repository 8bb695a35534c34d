import { Command } from "commander";
import { TclError } from "../src/common/errors.js";
import { calibrateCommand } from "./commands/calibrate.js";
import { compareCommand } from "./commands/compare.js";
import { estimateCommand } from "./commands/estimate.js";
import { exoticCommand } from "./commands/exotic.js";
import { explainCommand } from "./commands/explain.js";
import { marketCommand } from "./commands/market.js";
import { portfolioCommand } from "./commands/portfolio.js";
import { priceCommand } from "./commands/price.js";
import { quotesCommand } from "./commands/quotes.js";
import { scenarioCommand } from "./commands/scenario.js";
import { simulateCommand } from "./commands/simulate.js";
import { strikeCommand } from "./commands/strike.js";
import { reportFailure } from "./output.js";

const program = new Command("tcl-excel")
  .description("Time-changed Lévy option models. Each command prints its worksheet function's result as CSV.")
  .addCommand(calibrateCommand())
  .addCommand(compareCommand())
  .addCommand(estimateCommand())
  .addCommand(quotesCommand())
  .addCommand(marketCommand())
  .addCommand(priceCommand())
  .addCommand(strikeCommand())
  .addCommand(portfolioCommand())
  .addCommand(scenarioCommand())
  .addCommand(explainCommand())
  .addCommand(exoticCommand())
  .addCommand(simulateCommand());

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof TclError)) throw error;
  reportFailure(error);
}
