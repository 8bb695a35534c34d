/** The arguments that the fitting functions share. */
import { LOSSES } from "../../calibration/objective/losses.js";
import type { Bound, FitSettings, Freedom } from "../../calibration/settings.js";
import { isoDate } from "../../common/calendar.js";
import { type Cell, describeCell, isSingle, numberIn } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import {
  ATM_CONVENTIONS,
  BUTTERFLY_CONVENTIONS,
  type Chain,
  DELTA_CONVENTIONS,
  type QuoteSettings,
  STYLES,
} from "../../market/quotes/chain.js";
import { DATE_ORDERS, readDate } from "../../market/text/dates.js";
import { readInMarket, readQuotes } from "../../market/quotes/read-quotes.js";
import type { ModelType } from "../../models/model.js";
import { parameterNamed, parametersMatching } from "../../models/specification.js";
import { type Argument, isEmpty, optional, rowsOf } from "./argument.js";
import { columnsFrom } from "./columns-option.js";
import { marketIn } from "./curves-argument.js";
import { Options } from "./options.js";
import { positiveFrom, rateFrom } from "../../market/text/quantities.js";
import { isSmile } from "../../models/schedule/scheduled-model.js";

/** The arguments of QUOTES. The fitting functions take the same after their model. */
export type QuoteArguments = [
  quotes: Argument,
  spot?: Argument,
  rate?: Argument,
  dividend?: Argument,
  options?: Argument,
];

const MOST_STARTS = 1000;

export function factsFrom(spot: Argument, rate: Argument, dividend: Argument): QuoteSettings {
  const market = marketIn(spot, rate, dividend);
  if (market) return { market, spot: market.spot };
  const table = rowsOf(dividend);
  return {
    spot: optional(spot, "spot", positiveFrom),
    rate: optional(rate, "rate", rateFrom),
    dividend: isSingle(table) ? optional(dividend, "dividend", rateFrom) : undefined,
    cashDividends: isSingle(table) || isEmpty(table) ? undefined : table,
  };
}

export function optionsAmong([, , , , options]: QuoteArguments, known: readonly string[]): Options {
  return new Options(options, known);
}

/** `isWideByDefault` is for a model that can fit every quote. */
export function chainFrom(
  [quotes, spot, rate, dividend]: QuoteArguments,
  options: Options,
  isWideByDefault?: boolean,
): Chain {
  const dayOf = (name: string): number | string | undefined => {
    const cell = options.cell(name);
    return cell === undefined || typeof cell === "number" ? cell : String(cell);
  };
  const settings: QuoteSettings = {
    ...factsFrom(spot, rate, dividend),
    screen: options.flag("screen", "wide"),
    isWideByDefault,
    minDays: options.number("minDays", 0, 36500),
    maxDays: options.number("maxDays", 0, 1e6),
    minMoneyness: options.number("minMoneyness", 0, 1000),
    maxMoneyness: options.number("maxMoneyness", 0, 1e6),
    date: dayOf("date"),
    expiry: dayOf("expiry"),
    underlying: options.cell("underlying")?.toString(),
    columns: columnsFrom(options),
    style: options.choice("style", STYLES),
    delta: options.choice("delta", DELTA_CONVENTIONS),
    atm: options.choice("atm", ATM_CONVENTIONS),
    butterfly: options.choice("butterfly", BUTTERFLY_CONVENTIONS),
    monthly: options.cell("monthly")?.toString(),
    dateOrder: options.choice("dateOrder", DATE_ORDERS),
  };
  const rows = rowsOf(quotes);
  return settings.market ? readInMarket(settings.market, rows, settings) : readQuotes(rows, settings);
}

/** The codes of a download that is mostly empty. The few quotes that it has may look sound, and so would mislead. */
const EMPTY_DOWNLOADS = ["empty-quotes", "empty-bids"];

/** Refuses an empty download. Other doubtful quotes are shown, so that the user can see what is wrong with them. */
export function refuseIfEmpty(chain: Chain): Chain {
  if (!chain.notes.some(({ code }) => EMPTY_DOWNLOADS.includes(code))) return chain;
  throw badInput(`quotes: ${chain.doubt}. Download them again; TCL.QUOTES with view=dropped shows each row.`);
}

/** Refuses any doubtful chain. It is for a fit whose result has no row in which to warn of the doubt. */
export function refuseIfDoubted(chain: Chain): Chain {
  if (!refuseIfEmpty(chain).doubt) return chain;
  throw badInput(
    `quotes: a fit to them is not to be trusted, as ${chain.doubt}. TCL.QUOTES with view=notes says what to check; TCL.CALIBRATE fits them all the same.`,
  );
}

/** An option's date, as a serial day. A bare year stands for its first or last day. */
export function dateFrom(
  options: Options,
  name: string,
  ofYear: "first day" | "last day" = "first day",
): number | undefined {
  const cell = options.cell(name);
  return cell === undefined ? undefined : dayIn(cell, options, name, ofYear);
}

function dayIn(cell: Cell, options: Options, name: string, ofYear?: "first day" | "last day"): number {
  const isYear = ofYear && /^(19|20)\d\d$/.test(String(cell));
  const monthAndDay = ofYear === "last day" ? "12-31" : "01-01";
  const { dmy, mdy } = readDate(isYear ? `${String(cell)}-${monthAndDay}` : cell);
  const order = options.choice("dateOrder", DATE_ORDERS);
  if (dmy !== undefined && mdy !== undefined && dmy !== mdy) {
    if (order) return order === "dmy" ? dmy : mdy;
    throw badInput(
      `options: ${name}=${String(cell)} could be day first or month first. Write it as ${isoDate(dmy)}, or add dateOrder=dmy or mdy.`,
    );
  }
  const day = dmy ?? mdy;
  if (day === undefined)
    throw badInput(`options: ${name} must be a date such as 2011-07-01, but it is ${describeCell(cell)}.`);
  return day;
}

/** Whether a parameter that an option names must be the model's, or is passed over where it is not. */
type Reach = "always" | "where it applies";

export function freedomFrom(type: ModelType, options: Options, reach: Reach = "always"): Freedom {
  const named = (spelling: string): readonly string[] =>
    reach === "always" ? [parameterNamed(type, spelling, "options")] : parametersMatching(type, spelling);
  const bounds: Record<string, Bound> = {};
  for (const { name: spelling, side, value } of options.inequalities) {
    const tighter = side === "min" ? Math.max : Math.min;
    for (const name of named(spelling))
      bounds[name] = { ...bounds[name], [side]: tighter(value, bounds[name]?.[side] ?? value) };
  }
  return { fix: options.list("fix").flatMap(named), free: options.list("free").flatMap(named), bounds };
}

/** One date or a list. A comma before a year, as in Jan 7, 2026, is part of its date. */
function eventsFrom(options: Options): number[] | undefined {
  const texts = options
    .cell("event")
    ?.toString()
    .split(/,(?!\s*\d{4}\s*(?:,|$))|(?<=-\d\d)\s+(?=\d{4}-)/);
  return texts?.map((text) => Math.floor(dayIn(numberIn(text) ?? text.trim(), options, "event")));
}

export function fitSettingsFrom(type: ModelType, options: Options, reach?: Reach): FitSettings {
  const [inside, events] = [options.number("inside", 0, 1), eventsFrom(options)];
  const isForAll = reach !== "where it applies";
  return {
    ...freedomFrom(type, options, reach),
    feller: options.flag("feller"),
    loss: options.choice("loss", LOSSES),
    starts: options.whole("starts", 1, MOST_STARTS),
    seed: options.whole("seed", 0, 2 ** 31 - 1),
    panel: options.choice("panel", ["joint", "two-step"]),
    tails: options.choice("tails", ["limited", "free"]),
    outliers: options.choice("outliers", ["drop", "keep"]),
    anchor: options.number("anchor", 0, 1e6),
    inside: isForAll || isSmile(type) ? inside || undefined : undefined,
    events: isForAll || type.scheduled ? events : undefined,
  };
}
