/** The arguments that describe a grid of options. */
import { type Cell, isBlankOrZero } from "../common/cells.js";
import { badInput } from "../common/errors.js";
import { exp } from "../math/elementary.js";
import type { Option } from "../pricing/vanilla.js";
import { type Argument, numberFrom } from "./argument.js";
import { Operand } from "./broadcast.js";
import { optionTypeFrom, positiveFrom, rateFrom, yearsFrom } from "./units.js";

export interface Contracts {
  readonly operands: readonly Operand<unknown>[];
  /** Undefined where the strike is blank. */
  at(row: number, column: number): Option | undefined;
}

function strikeFrom(cell: Cell, name: string): number {
  return isBlankOrZero(cell) || numberFrom(cell, name) === 0 ? 0 : positiveFrom(cell, name);
}

export function contractsFrom(
  spot: Argument,
  strike: Argument,
  maturity: Argument,
  rate: Argument,
  dividend: Argument,
  type: Argument,
): Contracts {
  const spots = new Operand("spot", spot, positiveFrom);
  const strikes = new Operand("strike", strike, strikeFrom);
  const maturities = new Operand("maturity", maturity, yearsFrom);
  const rates = new Operand("rate", rate, rateFrom);
  const dividends = new Operand("dividend", dividend, rateFrom);
  const types = new Operand("type", type, optionTypeFrom);
  return {
    operands: [spots, strikes, maturities, rates, dividends, types],
    at(row, column): Option | undefined {
      const strike = strikes.at(row, column);
      if (strike === 0) return undefined;
      const maturity = maturities.at(row, column);
      const rate = rates.at(row, column);
      const forward = spots.at(row, column) * exp((rate - dividends.at(row, column)) * maturity);
      const discount = exp(-rate * maturity);
      if (!(
        strike < 1e100 * forward &&
        forward < 1e100 * strike &&
        Math.max(strike, forward) * discount < 1e300
      )) {
        throw badInput(
          "strike: it is too far from the forward, or too large, to compute with. Check the spot and the strike.",
        );
      }
      return { type: types.at(row, column), strike, maturity, forward, discount };
    },
  };
}
