// A synthetic chain as an exchange lists one: dated, with a call and a put at each strike.

import { blackTimeValue } from "../../src/engines/closed-form/black.js";

/** 2026-01-05, as a serial day. */
export const QUOTE_DATE = 46_027;
/** The standard screen leaves out the first. */
export const EXPIRY_DAYS = [4, 32, 95, 186];

/** Each expiry has a smile of its own, which Black–Scholes cannot follow without a layer. */
export function listedChain(date: number = QUOTE_DATE): (number | string)[][] {
  const quotes = EXPIRY_DAYS.flatMap((days) => {
    const years = days / 365;
    const [forward, discount] = [100 * Math.exp(0.02 * years), Math.exp(-0.03 * years)];
    return [-4, -3, -2, -1, 0, 1, 2, 3].flatMap((step) => {
      const strike = 100 + step * Math.ceil(8 * Math.sqrt(years));
      const k = Math.log(strike / forward);
      const z = k / Math.sqrt(years);
      const timeValue = forward * blackTimeValue(k, (0.2 - 0.05 * z + 0.1 * z * z) * Math.sqrt(years));
      return Object.entries({ call: forward - strike, put: strike - forward }).map(([type, payoff]) => {
        const price = discount * (Math.max(payoff, 0) + timeValue);
        const sides = [-1, 1].map((side) => Number((price + side * (0.002 + 0.01 * timeValue)).toFixed(4)));
        return [date, 100, QUOTE_DATE + days, strike, type, ...sides];
      });
    });
  });
  return [["date", "spot", "expiry", "strike", "type", "bid", "ask"], ...quotes];
}
