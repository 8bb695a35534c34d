/** The call's and the put's vol at one delta, from an FX smile's at-the-money vol, risk reversal and butterfly. */
import { normalCdf } from "../../../math/special/normal.js";
import { blackTimeValue, blackVega } from "../../../engines/closed-form/black.js";
import {
  type DeltaConvention,
  type DeltaMarket,
  strikeAtDelta,
} from "../../../engines/closed-form/delta-strikes.js";

export interface SmilePoint {
  readonly strike: number;
  readonly vol: number;
}

export interface WingQuotes {
  readonly atm: SmilePoint;
  /** The delta's size, as a decimal. */
  readonly size: number;
  readonly reversal: number;
  readonly butterfly: number;
}

type Wings = readonly [call: SmilePoint, put: SmilePoint];

/** Each step gains about a digit, so a search that takes more has no answer. */
const MOST_STEPS = 100;
/** In vol. It is far below the last digit that anyone quotes. */
const SMALLEST_STEP = 1e-12;

/** A smile butterfly is the mean of the two vols less that at the money. The risk reversal is their difference. */
export function smileWings(
  { atm, size, reversal, butterfly }: WingQuotes,
  market: DeltaMarket,
  convention: DeltaConvention,
): Wings {
  const wing = (sign: number): SmilePoint => {
    const vol = atm.vol + butterfly + (sign * reversal) / 2;
    return { vol, strike: vol > 0 ? strikeAtDelta(sign * size, vol, market, convention) : NaN };
  };
  return [wing(1), wing(-1)];
}

/** The smile through three points whose log is a parabola in N(ln(K/F) / σ√T), with σ the vol at the money. */
function smileThrough(atm: SmilePoint, wings: Wings, market: DeltaMarket): (strike: number) => number {
  const place = (strike: number): number =>
    normalCdf(Math.log(strike / market.forward) / (atm.vol * Math.sqrt(market.maturity)));
  const nodes = [atm, ...wings].map(({ strike, vol }) => ({ x: place(strike), y: Math.log(vol) }));
  return (strike) => {
    const x = place(strike);
    const parts = nodes.map((node) =>
      nodes.reduce(
        (part, other) => (other === node ? part : (part * (x - other.x)) / (node.x - other.x)),
        node.y,
      ),
    );
    return Math.exp(parts[0] + parts[1] + parts[2]);
  };
}

/**
 * A market butterfly gives the price of a strangle whose two legs are struck and valued at one vol: that at the money
 * plus the butterfly. This finds the smile that keeps the risk reversal and gives that strangle the same price.
 */
export function marketWings(quotes: WingQuotes, market: DeltaMarket, convention: DeltaConvention): Wings {
  const legs = smileWings({ ...quotes, reversal: 0 }, market, convention);
  const rootTime = Math.sqrt(market.maturity);
  const total = (formula: typeof blackVega, volAt: (strike: number) => number): number =>
    legs.reduce(
      (sum, { strike }) => sum + formula(Math.log(strike / market.forward), volAt(strike) * rootTime),
      0,
    );
  const price = total(blackTimeValue, () => legs[0].vol);
  const vega = total(blackVega, () => legs[0].vol) * rootTime;

  let { butterfly } = quotes;
  for (let i = 0; i < MOST_STEPS && Number.isFinite(butterfly); i++) {
    const wings = smileWings({ ...quotes, butterfly }, market, convention);
    const step = (price - total(blackTimeValue, smileThrough(quotes.atm, wings, market))) / vega;
    if (Math.abs(step) < SMALLEST_STEP) return wings;
    butterfly += step;
  }
  return smileWings({ ...quotes, butterfly: NaN }, market, convention);
}
