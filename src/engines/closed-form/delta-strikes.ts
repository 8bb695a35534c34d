/**
 * From a strike to its Black delta and back, in the four conventions of the FX market. With ω = 1 for a call and −1
 * for a put, the forward delta is ω N(ω d₁), and the premium-adjusted one is ω (K/F) N(ω d₂). A spot delta is the
 * forward delta times the foreign discount factor.
 */
import { normalCdf, normalQuantile } from "../../math/special/normal.js";

export type DeltaConvention = "spot" | "forward" | "adjusted spot" | "adjusted forward";

/** What a delta depends on, beside the strike and the vol. */
export interface DeltaMarket {
  readonly forward: number;
  readonly maturity: number;
  /** exp(−qT), for the foreign rate or dividend yield q. */
  readonly foreignDiscount: number;
}

export const isAdjusted = (convention: DeltaConvention): boolean => convention.startsWith("adjusted");
export const isSpotDelta = (convention: DeltaConvention): boolean => convention.endsWith("spot");

/** Positive for a call, and negative for a put. */
export function deltaAtStrike(
  type: "call" | "put",
  strike: number,
  vol: number,
  { forward, maturity, foreignDiscount }: DeltaMarket,
  convention: DeltaConvention,
): number {
  const sign = type === "call" ? 1 : -1;
  const s = vol * Math.sqrt(maturity);
  const d1 = Math.log(forward / strike) / s + s / 2;
  const size = isAdjusted(convention)
    ? (strike / forward) * normalCdf(sign * (d1 - s))
    : normalCdf(sign * d1);
  return sign * size * (isSpotDelta(convention) ? foreignDiscount : 1);
}

/**
 * The strike of the call with a positive delta, or of the put with a negative one; NaN if no option has that delta.
 * Two calls share each premium-adjusted delta, and the market means the one with the higher strike.
 */
export function strikeAtDelta(
  delta: number,
  vol: number,
  { forward, maturity, foreignDiscount }: DeltaMarket,
  convention: DeltaConvention,
): number {
  const sign = Math.sign(delta);
  const s = vol * Math.sqrt(maturity);
  const size = Math.abs(delta) / (isSpotDelta(convention) ? foreignDiscount : 1);
  if (!isAdjusted(convention)) return forward * Math.exp((s * s) / 2 - sign * s * normalQuantile(size));
  // With z = ω d₂, the strike over the forward is exp(−ω s z − s²/2).
  const z = normalQuantile(size * Math.exp((s * s) / 2), sign * s);
  return forward * Math.exp(-sign * s * z - (s * s) / 2);
}

/** The strike at which a straddle has no delta. */
export function neutralStrike(
  vol: number,
  { forward, maturity }: DeltaMarket,
  convention: DeltaConvention,
): number {
  return forward * Math.exp(((isAdjusted(convention) ? -1 : 1) * vol * vol * maturity) / 2);
}
