/** The arguments that the fitting functions share. */
import { LOSSES } from "../calibration/losses.js";
import type { Bound, FitSettings, Freedom } from "../calibration/settings.js";
import type { Chain } from "../market/chain.js";
import { readQuotes } from "../market/read-quotes.js";
import type { ModelType } from "../models/model.js";
import { parameterNamed } from "../models/specification.js";
import { type Argument, optional, rowsOf } from "./argument.js";
import type { Options } from "./options.js";
import { positiveFrom, rateFrom } from "./units.js";

export const QUOTE_OPTIONS = [
  "screen",
  "minDays",
  "maxDays",
  "minMoneyness",
  "maxMoneyness",
  "date",
  "dateOrder",
];
export const FIT_OPTIONS = ["loss", "fix", "free", "bounds", "starts", "seed", ...QUOTE_OPTIONS];

const MOST_STARTS = 1000;

export function chainFrom(
  quotes: Argument,
  spot: Argument,
  rate: Argument,
  dividend: Argument,
  options: Options,
): Chain {
  const date = options.cell("date");
  return readQuotes(rowsOf(quotes), {
    spot: optional(spot, "spot", positiveFrom),
    rate: optional(rate, "rate", rateFrom),
    dividend: optional(dividend, "dividend", rateFrom),
    screen: options.flag("screen"),
    minDays: options.number("minDays", 0, 36500),
    maxDays: options.number("maxDays", 0, 1e6),
    minMoneyness: options.number("minMoneyness", 0, 1000),
    maxMoneyness: options.number("maxMoneyness", 0, 1e6),
    date: date === undefined || typeof date === "number" ? date : String(date),
    dateOrder: options.choice("dateOrder", ["dmy", "mdy"]),
  });
}

export function freedomFrom(type: ModelType, options: Options): Freedom {
  const named = (spelling: string): string => parameterNamed(type, spelling, "options");
  const bounds: Record<string, Bound> = {};
  for (const { name: spelling, side, value } of options.inequalities) {
    const name = named(spelling);
    const tighter = side === "min" ? Math.max : Math.min;
    bounds[name] = { ...bounds[name], [side]: tighter(value, bounds[name]?.[side] ?? value) };
  }
  return { fix: options.list("fix").map(named), free: options.list("free").map(named), bounds };
}

export function fitSettingsFrom(type: ModelType, options: Options): FitSettings {
  return {
    ...freedomFrom(type, options),
    loss: options.choice("loss", LOSSES),
    starts: options.whole("starts", 1, MOST_STARTS),
    seed: options.whole("seed", 0, 2 ** 31 - 1),
  };
}
