/** The arguments that describe a market: spot, rate and dividend, or a market's block in place of all three. */
import type { Cell } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { type Curves, FlatCurves } from "../../curves/curves.js";
import type { InterpolatedCurves } from "../../curves/interpolated.js";
import { type Argument, isEmpty } from "./argument.js";
import { Operand } from "./broadcast.js";
import { holdsMarket, marketFrom } from "./market-block.js";
import { maturityFrom, positiveFrom, rateFrom, yearsFrom } from "../../market/text/quantities.js";

function checkLeftOut(argument: Argument, name: string): void {
  if (!isEmpty(argument))
    throw badInput(
      `${name}: the market has its own rates and dividends, so leave this out. To change them, use TCL.MARKET(market, spot, rate, dividend).`,
    );
}

/** The market that stands in place of the spot, if one does. */
export function marketIn(spot: Argument, rate: Argument, dividend: Argument): InterpolatedCurves | undefined {
  if (!holdsMarket(spot)) return undefined;
  checkLeftOut(rate, "rate");
  checkLeftOut(dividend, "dividend");
  return marketFrom(spot);
}

/** The market in each cell of a result. */
export class CurvesGrid {
  readonly spots: Operand<number>;
  readonly rates: Operand<number>;
  readonly dividends: Operand<number>;
  readonly readMaturity: (cell: Cell, name: string) => number;
  /** Most grids have one market for all their cells, which is then built once. */
  private shared?: Curves;

  constructor(spot: Argument, rate: Argument, dividend: Argument) {
    const market = marketIn(spot, rate, dividend);
    this.shared = market;
    this.spots = new Operand("spot", market ? market.spot : spot, positiveFrom);
    this.rates = new Operand("rate", market ? null : rate, rateFrom);
    this.dividends = new Operand("dividend", market ? null : dividend, rateFrom);
    this.readMaturity = market ? (cell, name): number => maturityFrom(cell, name, market) : yearsFrom;
  }

  at(row: number, column: number): Curves {
    if (this.shared) return this.shared;
    const { spots, rates, dividends } = this;
    const curves = new FlatCurves(spots.at(row, column), rates.at(row, column), dividends.at(row, column));
    if (spots.isSingle && rates.isSingle && dividends.isSingle) this.shared = curves;
    return curves;
  }
}

/** One market, for a function that does not broadcast over several. */
export function curvesFrom(spotOrMarket: Argument, rate?: Argument, dividend?: Argument): Curves {
  const markets = new CurvesGrid(spotOrMarket, rate, dividend);
  const range = [markets.spots, markets.rates, markets.dividends].find((operand) => !operand.isSingle);
  if (range) throw badInput(`${range.name}: this must be a single value, or a whole market such as H1#.`);
  return markets.at(0, 0);
}
