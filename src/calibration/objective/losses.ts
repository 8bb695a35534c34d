import { badInput } from "../../common/errors.js";
import type { Quote } from "../../market/quotes/chain.js";
import { blackTimeValue, blackVega } from "../../engines/closed-form/black.js";
import { type Layout, layOut } from "../../engines/fourier/layout.js";

export const LOSSES = ["iv", "vega", "price", "relative", "spread"] as const;
export type Loss = (typeof LOSSES)[number];

export function logMoneyness({ strike, forward }: Quote): number {
  return Math.log(strike / forward);
}

export function layOutQuotes(quotes: readonly Quote[]): Layout {
  return layOut(
    quotes.map(logMoneyness),
    quotes.map((quote) => quote.maturity),
  );
}

/** The quote's time value, per unit of forward. */
export function marketTimeValue(quote: Quote): number {
  return blackTimeValue(logMoneyness(quote), quote.iv * Math.sqrt(quote.maturity));
}

/** For the losses in price: the price error that counts as 1. */
export function priceErrorUnit(loss: Exclude<Loss, "iv">, quote: Quote): number {
  const { maturity, iv, forward, discount, price, bid, ask, row } = quote;
  const root = Math.sqrt(maturity);
  switch (loss) {
    case "price":
      return 1;
    case "relative":
      return price;
    case "vega":
      return discount * forward * root * blackVega(logMoneyness(quote), iv * root);
    case "spread":
      if (bid === undefined || ask === undefined || !(ask > bid)) {
        throw badInput(
          `options: loss=spread needs an ask above the bid on every quote, and row ${row} has none. Remove it, or use loss=iv.`,
        );
      }
      return ask - bid;
  }
}
