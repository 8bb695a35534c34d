/** The arguments that describe a grid of options. */
import { type Cell, isBlankOrZero } from "../../common/cells.js";
import type { Case } from "../../engines/engine.js";
import { type Instrument, productOf } from "../../instruments/instrument.js";
import type { Contract } from "../../instruments/option.js";
import type { American } from "../../instruments/products/american.js";
import { type European, european } from "../../instruments/products/european.js";
import {
  AMERICAN_TYPES,
  type anyOptionTypeFrom,
  isAmericanType,
  numberFrom,
  optionTypeFrom,
  positiveFrom,
} from "../../market/text/quantities.js";
import type { Argument } from "./argument.js";
import { type Grid, Operand } from "./broadcast.js";
import { CurvesGrid } from "./curves-argument.js";

/** A blank strike is read as 0, which marks a cell that is to be left blank. */
function strikeFrom(cell: Cell, name: string): number {
  return isBlankOrZero(cell) || numberFrom(cell, name) === 0 ? 0 : positiveFrom(cell, name);
}

export interface OptionCase extends Case {
  readonly instrument: European | American;
}

/** An option for each cell, or undefined where the strike is blank. The types are European unless `readType` allows more. */
export function contractsFrom(
  [spot, strike, maturity, rate, dividend, type]: readonly Argument[],
  readType: typeof anyOptionTypeFrom = optionTypeFrom,
  strikeName: string = "strike",
): Grid<OptionCase | undefined> {
  const markets = new CurvesGrid(spot, rate, dividend);
  const strikes = new Operand(strikeName, strike, strikeFrom);
  const maturities = new Operand("maturity", maturity, markets.readMaturity);
  const types = new Operand("type", type, readType);
  return {
    operands: [markets.spots, strikes, maturities, markets.rates, markets.dividends, types],
    at(row, column): OptionCase | undefined {
      const strike = strikes.at(row, column);
      if (strike === 0) return undefined;
      const curves = markets.at(row, column);
      const maturity = maturities.at(row, column);
      const type = types.at(row, column);
      if (!isAmericanType(type)) return { instrument: european(type, strike, maturity), curves };
      return { instrument: { product: "american", type: AMERICAN_TYPES[type], strike, maturity }, curves };
    },
  };
}

/** The same grid with one more operand, with which `contractOf` makes each option into another contract. */
export function derivedFrom(
  options: Grid<OptionCase | undefined>,
  operand: Operand<number>,
  contractOf: (option: Contract, value: number) => Instrument,
): Grid<Case | undefined> {
  return {
    operands: [...options.operands, operand],
    at(row, column): Case | undefined {
      const plain = options.at(row, column);
      if (!plain) return undefined;
      const instrument = contractOf(plain.instrument, operand.at(row, column));
      productOf(instrument).check?.(instrument);
      return { instrument, curves: plain.curves };
    },
  };
}
