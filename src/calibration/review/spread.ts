/** What a fit misses: of the spreads that a layer aims at, and of the quotes that the screen left out. */
import { DAYS_PER_YEAR, isoDate } from "../../common/calendar.js";
import { show } from "../../common/errors.js";
import { info, type Note, warning } from "../../common/notes.js";
import type { Quote } from "../../market/quotes/chain.js";
import { extent } from "../../math/statistics.js";
import type { Model } from "../../models/model.js";
import { isSmile, smileNameOf } from "../../models/schedule/scheduled-model.js";
import type { Fit } from "../fit.js";
import { reprice, type Repricing } from "../score.js";
import type { FitSettings } from "../settings.js";
import { bandOf, hasSpread, isInside } from "../smile/bands.js";
import { LARGE_SHARE, MARKABLE_SHARE } from "./large-error.js";
import { halfSpreadInVol } from "./smile.js";
import { days, percent } from "./wording.js";

/** As a share of the forward. A smaller miss is a tick or two, however many vol points it comes to in a far wing. */
const LEAST_PRICE_MISS = 1e-4;
/** A layer with more of the variance than this leaves too little of the base model's forward smile. */
const LARGE_LAYER_SHARE = 0.7;

function priceMiss({ quote, price }: Repricing): number {
  const [bid, ask] = hasSpread(quote) ? [quote.bid!, quote.ask!] : [quote.price, quote.price];
  return Math.max(bid - price, price - ask, 0);
}

function contrast({ quote, price }: Repricing): string {
  const { date, maturity, strike, type, bid, ask } = quote;
  const expiry =
    date === undefined ? `${days(maturity)} days` : isoDate(date + Math.round(maturity * DAYS_PER_YEAR));
  const quoted = hasSpread(quote) ? `${show(bid!, 4)}/${show(ask!, 4)}` : show(quote.price, 4);
  return `the ${show(strike)} ${type} of ${expiry} at ${show(price, 4)} against ${quoted}`;
}

const worstOf = (repricings: readonly Repricing[], size: (one: Repricing) => number): Repricing =>
  repricings.reduce((worst, one) => (size(one) > size(worst) ? one : worst));

/** Where some quotes lie, against those that were fitted. */
function placesOf(missed: readonly Quote[], fitted: readonly Quote[]): string {
  const [first, last] = extent(fitted.map(({ maturity }) => maturity));
  const [lowest, highest] = extent(fitted.map(({ strike, forward }) => strike / forward));
  const places = missed.map(({ maturity, strike, forward }) => {
    if (maturity < first) return `under ${days(first)} days`;
    if (maturity > last) return `past ${days(last)} days`;
    return strike < forward
      ? `below ${percent(lowest)} of the forward`
      : `above ${percent(highest)} of the forward`;
  });
  return [...new Set(places)].join(", or ");
}

export function screenNotes({ model, repricings }: Fit, { screenedOut = [] }: FitSettings): Note[] {
  const fitted = repricings.map(({ quote }) => quote);
  const unfitted = screenedOut.filter(({ date }) => date === fitted[fitted.length - 1].date);
  const missed = reprice(model, unfitted).filter((one) => {
    const { quote, iv } = one;
    const isNearInVol = Math.abs(iv - quote.iv) - halfSpreadInVol(quote) <= LARGE_SHARE * quote.iv;
    return priceMiss(one) > LEAST_PRICE_MISS * quote.forward && !isNearInVol;
  });
  if (missed.length === 0) return [];
  const places = placesOf(
    missed.map(({ quote }) => quote),
    fitted,
  );
  const text = `the model misses quotes that the screen left out: it prices ${contrast(worstOf(missed, priceMiss))}. Do not trust it ${places}. ${mendFor(model)}`;
  return [warning("screened-missed", text)];
}

const mendFor = ({ type }: Model): string =>
  isSmile(type) ? "Add screen=wide to fit them." : `${smileNameOf(type)} fits them too.`;

/** For a -SMILE fit. */
export function layerNotes({ repricings, layerShare }: Fit, { inside }: FitSettings): Note[] {
  if (layerShare === undefined) return [];
  const notes: Note[] = [];
  const outside = repricings.filter((one) => !isInside(one));
  const share = 1 - outside.length / repricings.length;
  if (outside.length > 0) {
    const worst = worstOf(
      outside,
      (one) => priceMiss(one) / (one.quote.forward * bandOf(one.quote).halfWidth),
    );
    const within = repricings.some(({ quote }) => hasSpread(quote)) ? "their spreads" : "0.1 vol points";
    const mend = inside === undefined ? "; if they are sound, inside=100% allows more layer" : "";
    const text = `${outside.length} of ${repricings.length} quotes stay outside ${within}, and most of all row ${worst.quote.row}: the model prices ${contrast(worst)}. Quotes that are stale or hold an arbitrage cannot be met. Check them with TCL.FIT${mend}.`;
    notes.push(share < MARKABLE_SHARE ? warning("quotes-missed", text) : info("quotes-missed", text));
  }
  if (layerShare > LARGE_LAYER_SHARE) {
    const text = `the layer holds ${percent(layerShare)} of the variance, so little of the base model's forward smile is left. Do not trust forward starts, cliquets or barriers. For those, fit with a lower inside=.`;
    notes.push(warning("layer-dominates", text));
  }
  if (repricings.every(({ quote }) => quote.maturity === repricings[0].quote.maturity)) {
    const text = `one expiry cannot tell how the smile changes with time. Do not trust other expiries, theta or exotics. Add expiries.`;
    notes.push(warning("one-expiry", text));
  }
  return notes;
}
