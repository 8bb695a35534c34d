/** Names the outliers that a fit leaves out. */
import { show } from "../../common/errors.js";
import { type Note, warning } from "../../common/notes.js";
import type { DroppedQuote } from "../../market/quotes/chain.js";
import type { Outlier } from "./outliers.js";
import { days, volPoints } from "./wording.js";

/** Each of this many outliers gets a note of its own, and the rest are counted. */
const MOST_NAMED = 5;

/** Enough to show a price as it was typed. */
const PRICE_DIGITS = 6;

function contrast({ quote, neighbourIv, neighbourSpread }: Outlier): string {
  if (neighbourSpread !== undefined) {
    const [bid, ask] = [quote.bid, quote.ask].map((price = 0) => show(price, PRICE_DIGITS));
    return `its bid is ${bid} and its ask ${ask}, but its neighbours' spreads are at most ${show(neighbourSpread, 2)}`;
  }
  return `its vol is ${volPoints(quote.iv)}% against its neighbours' ${volPoints(neighbourIv)}%`;
}

export function asDropped(outlier: Outlier): DroppedQuote {
  const { row, maturity, strike, type } = outlier.quote;
  return { row, maturity, strike, type, reason: `an outlier, which fits leave out: ${contrast(outlier)}` };
}

export function outlierNotes(outliers: readonly Outlier[]): Note[] {
  const notes = outliers.slice(0, MOST_NAMED).map((outlier) => {
    const { row, maturity, strike, type } = outlier.quote;
    // A function is given cells and not their address, so it cannot name the sheet's row.
    const text = `the ${days(maturity)}-day ${show(strike)} ${type}, in row ${row} counting from the top of the quotes, is dropped from the fit as an outlier: ${contrast(outlier)}. Correct it, or fit it with outliers=keep.`;
    return warning("outlier", text);
  });
  if (outliers.length > MOST_NAMED) {
    const text = `${outliers.length} outliers are dropped in all. TCL.QUOTES with view=dropped lists them.`;
    notes.push(warning("more-outliers", text));
  }
  return notes;
}
