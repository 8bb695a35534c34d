import { Command } from "commander";
import { PRICE } from "../../src/sheet/index.js";
import { columnFrom, modelFrom, rowFrom } from "../input.js";
import { printResult } from "../output.js";

export function priceCommand(): Command {
  return new Command("price")
    .summary("price European options, as TCL.PRICE does")
    .description(
      "Price European options, as TCL.PRICE does. A list is separated by commas. " +
        "Maturities, rates and dividends run across the result; spots, strikes and types run down it.",
    )
    .requiredOption(
      "--model <model>",
      'text such as "BS(sigma=0.2)", or a .csv saved from calibrate',
      modelFrom,
    )
    .requiredOption("--spot <list>", "the underlying's price", columnFrom)
    .requiredOption("--strike <list>", "the strike", columnFrom)
    .requiredOption("--maturity <list>", "the time to expiry, in years", rowFrom)
    .option("--rate <list>", "the interest rate, continuously compounded: 0.045 or 4.5%", rowFrom)
    .option("--dividend <list>", "the dividend yield, continuously compounded", rowFrom)
    .option("--type <list>", "call (the default) or put", columnFrom)
    .option("--options <text>", 'settings, such as "method=auto"')
    .action(({ model, spot, strike, maturity, rate, dividend, type, options }: Record<string, unknown>) =>
      printResult(PRICE(model, spot, strike, maturity, rate, dividend, type, options)),
    );
}
