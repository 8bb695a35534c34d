/**
 * A market after a move. Each move keeps every cash dividend the same share of the price, as the Greeks do,
 * so its amount follows the forward at its time.
 */
import { DAYS_PER_YEAR } from "../common/calendar.js";
import { exp } from "../math/special/elementary.js";
import { type Curves, isExBy, SAME_TIME, type ShortRates } from "./curves.js";

/** The spot and every forward move in proportion. */
export function withSpot(curves: Curves, spot: number): Curves {
  if (spot === curves.spot) return curves;
  const ratio = spot / curves.spot;
  return {
    spot,
    date: curves.date,
    expiries: curves.expiries,
    spotGap: curves.spotGap,
    cashDividends: curves.cashDividends?.map(({ time, amount }) => ({ time, amount: amount * ratio })),
    forward: (time) => curves.forward(time) * ratio,
    discount: (time) => curves.discount(time),
    shortRates: (time) => curves.shortRates(time),
  };
}

/** Every zero rate rises by the shift. The spot and the dividend yield are held, so the forwards rise too. */
export function withRateShift(curves: Curves, shift: number): Curves {
  if (shift === 0) return curves;
  return {
    spot: curves.spot,
    date: curves.date,
    expiries: curves.expiries,
    spotGap: curves.spotGap,
    cashDividends: curves.cashDividends?.map(({ time, amount }) => ({
      time,
      amount: amount * exp(shift * time),
    })),
    forward: (time) => curves.forward(time) * exp(shift * time),
    discount: (time) => curves.discount(time) * exp(-shift * time),
    shortRates(time): ShortRates {
      const { rate, carry } = curves.shortRates(time);
      return { rate: rate + shift, carry: carry + shift };
    },
  };
}

/** The market after some years pass with the spot held. Each future day keeps its rate and its carry. */
export function aged(curves: Curves, years: number): Curves {
  if (years === 0) return curves;
  const { spot, date, spotGap } = curves;
  const gapPassed = spotGap ? spotGap.carry * Math.min(years, spotGap.until) : 0;
  const [forwardThen, discountThen] = [curves.forward(years) * exp(-gapPassed), curves.discount(years)];
  return {
    spot,
    date: date === undefined ? undefined : date + Math.round(years * DAYS_PER_YEAR),
    expiries: curves.expiries
      ?.filter(({ maturity }) => maturity > years + SAME_TIME)
      .map((expiry) => ({ date: expiry.date, maturity: expiry.maturity - years })),
    cashDividends: curves.cashDividends
      ?.filter((dividend) => !isExBy(dividend, years))
      .map(({ time, amount }) => ({ time: time - years, amount: (amount * spot) / forwardThen })),
    spotGap: spotGap && years < spotGap.until ? { ...spotGap, until: spotGap.until - years } : undefined,
    forward: (time) => spot * (curves.forward(years + time) / forwardThen),
    discount: (time) => curves.discount(years + time) / discountThen,
    shortRates: (time = 0) => curves.shortRates(years + time),
  };
}
