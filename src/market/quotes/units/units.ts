/** Catches numbers given in the wrong unit, before they can become a plausible wrong fit. */
import { type Cell, numberIn } from "../../../common/cells.js";
import { badInput, show } from "../../../common/errors.js";
import { quoted } from "../../../common/names.js";
import { needsFact } from "../../needs.js";
import type { QuoteSettings } from "../chain.js";
import type { Ledger } from "../../ledger.js";
import { extent, median } from "../../../math/statistics.js";
import { fractionUnitIn } from "../../text/stated-units.js";
import type { QuoteTable } from "../table.js";

/** A median vol above this is in percent. */
const HIGHEST_DECIMAL_VOL = 3;
/** Negative rates put a discount factor a little over 1, but never this far. */
const HIGHEST_DISCOUNT = 1.5;
/** A median vol above this is rare enough, as a decimal, to deserve a warning. */
const DOUBTFUL_DECIMAL_VOL = HIGHEST_DECIMAL_VOL / 2;
/** A vol this many times the median, or this many times smaller, is in another unit or is a placeholder. */
const VOL_SPREAD = 20;
/** Vols within these are kept, however far from the median. */
const ORDINARY_VOLS = { lowest: 0.01, highest: 5 };
/** Vols outside these are dropped, however near the median. */
const POSSIBLE_VOLS = { lowest: 1e-4, highest: 50 };
/** Every chain has some strike within this factor of its forward. */
const FAR_FROM_FORWARD = 5;

function checkYield(subject: string, value: number): void {
  if (!(Math.abs(value) <= 1)) {
    throw needsFact(
      `${subject} ${show(value)} is beyond 100%, so it looks like a percent. Write 4.5% as 0.045.`,
    );
  }
}

export function checkSettings(settings: QuoteSettings): void {
  checkYield("rate:", settings.rate ?? 0);
  checkYield("dividend:", settings.dividend ?? 0);
  for (const name of ["spot", "minDays", "maxDays", "minMoneyness", "maxMoneyness"] as const) {
    const value = settings[name] ?? 0;
    if (!(value >= 0 && value < Infinity)) {
      throw needsFact(`${name}: ${show(value)} is not a positive number. Correct it or leave it out.`);
    }
  }
}

export function checkColumnUnits({ columns }: QuoteTable): void {
  const extentOf = (column: readonly Cell[] = [0]): number[] =>
    extent(column.map((cell) => numberIn(cell) ?? 0));
  for (const field of ["rate", "dividend"] as const) {
    for (const value of extentOf(columns[field])) checkYield(`quotes: the ${field}`, value);
  }
  const [, discount] = extentOf(columns.discount);
  if (discount > HIGHEST_DISCOUNT) {
    throw badInput(
      `quotes: the discount ${show(discount)} is no discount factor. Give the value today of 1 at expiry, such as 0.98.`,
    );
  }
}

/** Refuses premiums in percent, since they may be of the spot, the forward or the strike. */
export function checkPriceUnits({ columns, sources }: QuoteTable): void {
  const fields = columns.price ? ["price"] : columns.bid && columns.ask ? ["bid", "ask"] : ["last"];
  const relative = sources.find(({ field = "", header }) => fields.includes(field) && fractionUnitIn(header));
  if (relative) {
    throw badInput(
      `quotes: ${quoted(relative.header)} is a share of something that it does not state. Give prices in currency; if these are vols, name them iv, or Bid IV and Ask IV.`,
    );
  }
}

/** The vols as decimals, or NaN for one so far from the rest that it is in another unit or a placeholder. */
export function decimalVols(column: readonly Cell[], ledger: Ledger): (number | undefined)[] {
  const hasPercentSign = (cell: Cell): boolean => typeof cell === "string" && cell.includes("%");
  const middleOf = (values: (number | undefined)[]): number =>
    median(values.filter((value): value is number => value !== undefined && value > 0));

  const bareMiddle = middleOf(column.filter((cell) => !hasPercentSign(cell)).map(numberIn));
  const inPercent = bareMiddle > HIGHEST_DECIMAL_VOL;
  if (inPercent) {
    ledger.info(
      "vols-in-percent",
      `Vols are read as percents: their median, ${show(bareMiddle, 4)}, is ${show(bareMiddle, 4)}%.`,
    );
  } else if (bareMiddle > DOUBTFUL_DECIMAL_VOL) {
    ledger.warn(
      "vols-may-be-percents",
      `vols are read as decimals, so their median is ${show(100 * bareMiddle, 4)}%.`,
    );
  }
  const vols = column.map((cell) => {
    const vol = numberIn(cell);
    return vol !== undefined && inPercent && !hasPercentSign(cell) ? vol / 100 : vol;
  });
  const middle = middleOf(vols);
  const lowest = Math.max(POSSIBLE_VOLS.lowest, Math.min(ORDINARY_VOLS.lowest, middle / VOL_SPREAD));
  const highest = Math.min(POSSIBLE_VOLS.highest, Math.max(ORDINARY_VOLS.highest, middle * VOL_SPREAD));
  return vols.map((vol) => (vol !== undefined && (vol < lowest || vol > highest) ? NaN : vol));
}

/** Strikes that are all far from their forwards are in other units: moneyness, or thousandths. */
export function checkStrikeScale(options: readonly { strike: number; forward: number }[]): void {
  const isFar = ({ strike, forward }: (typeof options)[number]): boolean =>
    strike > FAR_FROM_FORWARD * forward || strike < forward / FAR_FROM_FORWARD;
  if (options.length > 0 && options.every(isFar)) {
    const { strike, forward } = options[options.length >> 1];
    throw badInput(
      `quotes: no strike is near its forward (strike ${show(strike)}, forward ${show(forward)}). Give strikes, and the spot or forward, in the same units.`,
    );
  }
}
