/** The arguments that describe a grid of options. */
import { type Cell, isBlankOrZero } from "../../common/cells.js";
import { badInput, show } from "../../common/errors.js";
import { forwardStartOn, type Option, optionBeside, optionOn } from "../../instruments/option.js";
import { americanOn } from "../../valuation/old/american.js";
import type { SpotOption } from "../../engines/fourier/greeks/greeks.js";
import { type Argument, numberFrom } from "./argument.js";
import { type Grid, Operand } from "./broadcast.js";
import { CurvesGrid } from "./curves-argument.js";
import {
  AMERICAN_TYPES,
  anyOptionTypeFrom,
  isAmericanType,
  optionTypeFrom,
  positiveFrom,
  yearsFrom,
} from "./units.js";

/** Beyond these, products of a strike, a forward and their ratio overflow a double. */
const LARGEST_MONEYNESS = 1e100;
const LARGEST_VALUE = 1e300;

/** A forward start's strike that is this many times the price at the start is surely a level, or a percent. */
const LARGEST_RATIO = 20;

/** A blank strike is read as 0, which marks a cell that is to be left blank. */
function strikeFrom(cell: Cell, name: string): number {
  return isBlankOrZero(cell) || numberFrom(cell, name) === 0 ? 0 : positiveFrom(cell, name);
}

function checkSize({ strike, forward, discount }: Option, strikeName: string): void {
  const isComputable =
    strike < LARGEST_MONEYNESS * forward &&
    forward < LARGEST_MONEYNESS * strike &&
    Math.max(strike, forward) * discount < LARGEST_VALUE;
  if (!isComputable) {
    throw badInput(
      `${strikeName}: it is too far from the forward, or too large, to compute with. Check the spot and the strike.`,
    );
  }
}

/** An option for each cell, or undefined where the strike is blank. The types are European unless `readType` allows more. */
export function contractsFrom(
  spot: Argument,
  strike: Argument,
  maturity: Argument,
  rate: Argument,
  dividend: Argument,
  type: Argument,
  strikeName: string = "strike",
  readType: typeof anyOptionTypeFrom = optionTypeFrom,
): Grid<SpotOption | undefined> {
  const markets = new CurvesGrid(spot, rate, dividend);
  const strikes = new Operand(strikeName, strike, strikeFrom);
  const maturities = new Operand("maturity", maturity, markets.readMaturity);
  const types = new Operand("type", type, readType);
  // A grid's cells share a few maturities, so each column of those keeps an option that has read the curves.
  const latest: (SpotOption | undefined)[] = [];
  return {
    operands: [markets.spots, strikes, maturities, markets.rates, markets.dividends, types],
    at(row, column): SpotOption | undefined {
      const strike = strikes.at(row, column);
      if (strike === 0) return undefined;
      const curves = markets.at(row, column);
      const maturity = maturities.at(row, column);
      const type = types.at(row, column);
      const place = maturities.width === 1 ? 0 : column;
      const known = latest[place];
      let option: SpotOption;
      if (isAmericanType(type)) option = americanOn(curves, AMERICAN_TYPES[type], strike, maturity);
      else if (known?.curves === curves && known.maturity === maturity)
        option = optionBeside(known, type, strike);
      else option = latest[place] = optionOn(curves, { type, strike, maturity });
      checkSize(option, strikeName);
      return option;
    },
  };
}

/** The same, for the functions that take American types too. `byExercise` tells the two kinds apart. */
export function anyContractsFrom(
  spot: Argument,
  strike: Argument,
  maturity: Argument,
  rate: Argument,
  dividend: Argument,
  type: Argument,
): Grid<SpotOption | undefined> {
  return contractsFrom(spot, strike, maturity, rate, dividend, type, "strike", anyOptionTypeFrom);
}

/** An option on S_maturity/S_start for each cell, or undefined where the ratio is blank. */
export function forwardStartsFrom(
  ratio: Argument,
  start: Argument,
  maturity: Argument,
  rate: Argument,
  dividend: Argument,
  type: Argument,
): Grid<Option | undefined> {
  const fromToday = contractsFrom(1, ratio, maturity, rate, dividend, type, "ratio");
  const markets = new CurvesGrid(1, rate, dividend);
  const starts = new Operand("start", start, yearsFrom);
  return {
    operands: [...fromToday.operands, starts],
    at(row, column): Option | undefined {
      const option = fromToday.at(row, column);
      if (!option) return undefined;
      const { strike, maturity } = option;
      const start = starts.at(row, column);
      if (strike > LARGEST_RATIO)
        throw badInput(
          `ratio: ${show(strike)} looks like a strike or a percent. Give the strike over the price at the start, such as 1 or 95%.`,
        );
      if (start > maturity)
        throw badInput(
          `start: ${show(start)} is after the maturity, ${show(maturity)}. Both are years from today.`,
        );
      return forwardStartOn(markets.at(row, column), option, start);
    },
  };
}
