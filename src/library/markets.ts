/** The library's markets. */
import type { Rows } from "../common/cells.js";
import type { InterpolatedCurves } from "../curves/interpolated.js";
import { type MarketFacts, movedMarket, newMarket } from "../market/curves/build-market.js";
import { notedMarketOf } from "../market/curves/chain-market.js";
import type { Chain } from "../market/quotes/chain.js";

/** The forwards and discounts that a fit to this chain uses, and those of its screened expiries. Where it has several dates, those of the last. */
export function marketOf({ quotes, markets }: Pick<Chain, "quotes" | "markets">): InterpolatedCurves {
  return notedMarketOf({ quotes, markets, notes: [] }).market;
}

/** `rate` is one number, or rows of times and zero rates. `dividend` is a yield, or rows of ex-dates and cash amounts. */
export function marketWith(
  facts: Pick<MarketFacts, "spot" | "date"> & {
    readonly rate?: number | Rows;
    readonly dividend?: number | Rows;
  },
  from?: InterpolatedCurves,
): InterpolatedCurves {
  const [rate, dividend] = [facts.rate, facts.dividend].map((fact) =>
    typeof fact === "number" ? [[fact]] : fact,
  );
  return (from ? movedMarket(from, { ...facts, rate, dividend }) : newMarket({ ...facts, rate, dividend }))
    .market;
}
