/** Rates and carries that no market has. They come of misread maturities, a wrong spot, or early exercise. */
import { show } from "../../../common/errors.js";
import { type Doubt, doubt } from "../../ledger.js";
import type { Quote } from "../chain.js";
import { type ExpiryYields, yieldsByExpiry } from "../forwards/implied-yields.js";

/** The Swiss franc's rate fell to about −1%, and the Turkish lira's rose to 50%. */
const RATES = { least: -0.015, greatest: 0.6 };
/** A dividend, a foreign rate or a borrowing fee. Below 0, a commodity's storage or a coin's funding. */
const DIVIDENDS = { least: -0.4, greatest: 0.6 };
/** Over a few days a yield is mostly noise, so it must also move a discount or a forward by this much. */
const [DISCOUNT_NOISE, FORWARD_NOISE] = [0.003, 0.03];
/** A volatility index cannot be bought and carried, so its forwards may lie anywhere. */
const VOLATILITY_INDEX = /^(vix|vx|vstoxx|ovs|v2x)/;

/** The yields beyond the limits, if most expiries have one. */
function excessiveYields(
  expiries: readonly ExpiryYields[],
  field: "rate" | "dividend",
  { least, greatest }: typeof RATES,
  noise: number,
): number[] {
  const yields = expiries.flatMap(({ maturity, [field]: value }) =>
    value !== undefined && Math.max(least - value, value - greatest) * maturity > noise ? [value] : [],
  );
  return 2 * yields.length > expiries.length ? yields.sort((a, b) => a - b) : [];
}

const typicalPercent = (yields: readonly number[]): string => `${show(100 * yields[yields.length >> 1], 3)}%`;

/** Between adjacent expiries not even oil or the VIX moves by this factor, beyond what the greatest rate explains. */
const WIDEST_FORWARD_STEP = 3;

/** `quotes` are in order of date and maturity. */
export function forwardStepDoubt(quotes: readonly Quote[]): Doubt | undefined {
  const at = quotes.findIndex(({ date, maturity, forward }, i) => {
    const before = quotes[i - 1];
    if (!before || before.date !== date) return false;
    const limit = Math.log(WIDEST_FORWARD_STEP) + RATES.greatest * (maturity - before.maturity);
    return Math.abs(Math.log(forward / before.forward)) > limit;
  });
  if (at < 0) return undefined;
  const [from, to] = [quotes[at - 1], quotes[at]].map(({ forward }) => show(forward, 5));
  return doubt(
    "forwards-jump",
    "the forwards are not those of one underlying",
    `they jump from ${from} to ${to}. Keep the rows of one underlying, in one unit.`,
  );
}

export function yieldDoubt(quotes: readonly Quote[], root: string = ""): Doubt | undefined {
  const expiries = yieldsByExpiry(quotes);
  const rates = excessiveYields(expiries, "rate", RATES, DISCOUNT_NOISE);
  if (rates.length > 0) {
    const mend = "Check the maturities' units and the exercise style, or add a rate column.";
    return doubt(
      "implausible-rate",
      "the rate is implausible",
      `it is about ${typicalPercent(rates)}. ${mend}`,
    );
  }
  const dividends = excessiveYields(expiries, "dividend", DIVIDENDS, FORWARD_NOISE);
  if (dividends.length === 0 || VOLATILITY_INDEX.test(root)) return undefined;
  return doubt(
    "implausible-carry",
    "the forwards are far from the spot",
    `they need a dividend of about ${typicalPercent(dividends)} a year. Check the spot and the maturities' units. If the underlying cannot be carried, leave the spot out.`,
  );
}
