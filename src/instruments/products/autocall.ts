/**
 * On each date it pays coupon × notional if S ≥ couponBarrier, and repays the notional early if S ≥ trigger.
 * At maturity it repays the notional if S ≥ barrier, and otherwise notional × S/strike.
 */
import { badInput, show } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import type { Payoff, PathContext } from "../payoff.js";
import { endingAt, type Payment, type Plan } from "../plan.js";
import type { Product } from "../product.js";
import { type Dates, DATES, FLAG, LEVEL, NOTIONAL, type Term } from "../terms.js";
import { type Cash, cash } from "./linear.js";

export interface Autocall {
  readonly product: "autocall";
  readonly maturity: number;
  readonly strike: number;
  readonly dates: Dates;
  readonly trigger: number;
  readonly coupon: number;
  readonly couponBarrier: number;
  readonly barrier: number;
  /** A coupon that is paid also makes up those that were missed. */
  readonly memory?: boolean;
  readonly notional?: number;
  /** Set as days pass: how many coupons a note with memory has missed. */
  readonly missed?: number;
}

/** A coupon is a share of the notional, so one above this was typed as a percent. */
const LARGEST_COUPON = 1;

interface Outcome {
  /** How many coupons are paid, and how many are then still missed. */
  readonly coupons: number;
  readonly missed: number;
  /** How the note is repaid, if it ends here. */
  readonly repaid?: "at par" | "in shares";
}

/** The note's one rule: what happens at a price, on one of its dates, at its maturity, or on a day that is both. */
function outcomeAt(
  note: Autocall,
  price: number,
  missed: number,
  isDate: boolean,
  isMaturity: boolean,
): Outcome {
  const earns = isDate && price >= note.couponBarrier;
  const isWhole = (isDate && price >= note.trigger) || (isMaturity && price >= note.barrier);
  return {
    coupons: earns ? 1 + missed : 0,
    missed: note.memory && !earns ? missed + 1 : 0,
    repaid: isWhole ? "at par" : isMaturity ? "in shares" : undefined,
  };
}

function payoff(note: Autocall, { times, discounts }: PathContext): Payoff {
  const { dates, strike, trigger, coupon, couponBarrier, barrier, notional = 1 } = note;
  const last = times.length - 1;
  let end = last;
  return {
    value({ prices }, ratio): number {
      let [paid, missed] = [0, note.missed ?? 0];
      for (end = 1; ; end++) {
        const price = ratio * prices[end];
        const outcome = outcomeAt(note, price, missed, end <= dates.length, end === last);
        paid += discounts[end] * coupon * outcome.coupons;
        missed = outcome.missed;
        if (outcome.repaid)
          return notional * (paid + discounts[end] * (outcome.repaid === "at par" ? 1 : price / strike));
      }
    },
    controls: (kit) => [
      ...kit.europeans(2, [trigger, couponBarrier, barrier]),
      ...kit.finalHedges(barrier, () => end),
    ],
    isBounded: true,
    size: notional,
    hasJumps: true,
  };
}

/**
 * The value is linear in the number of coupons that have been missed, so memory takes just two accounts: the note as it
 * stands, and the worth of one more missed coupon.
 */
function plan(note: Autocall, curves: Curves): Plan {
  const { maturity, strike, dates, trigger, coupon, couponBarrier, barrier, memory, notional = 1 } = note;
  const events = endingAt(maturity, dates).map((time, n) => {
    const [forward, par] = [curves.forward(time), notional * curves.discount(time)];
    const [isDate, isMaturity] = [n < dates.length, time === maturity];
    const prices = [...(isDate ? [trigger, couponBarrier] : []), ...(isMaturity ? [barrier] : [])].sort(
      (a, b) => a - b,
    );
    const regions = [-Infinity, ...prices].map((price): Payment[] => {
      const { coupons, missed, repaid } = outcomeAt(
        note,
        price,
        n === 0 ? (note.missed ?? 0) : 0,
        isDate,
        isMaturity,
      );
      const own = {
        cash: (coupons * coupon + Number(repaid === "at par")) * par,
        shares: repaid === "in shares" ? (par * forward) / strike : 0,
        keep: repaid ? [] : missed > 0 ? [1, missed] : [1],
      };
      const oneMore = coupons > 0 ? { cash: coupon * par } : { cash: 0, keep: repaid ? [] : [0, 1] };
      return memory ? [own, oneMore] : [own];
    });
    return { time, levels: prices.map((price) => Math.log(price / forward)), regions };
  });
  const levels = events[events.length - 1].levels.filter(Number.isFinite);
  return { maturity, tilt: 0, unit: notional, levels, events: () => events };
}

const LEVEL_OR_ZERO: Term = { holds: "amount", isLevel: true, zero: "a value" };

export const AUTOCALL: Product<Autocall, Autocall | Cash> = {
  name: "autocall",
  spelling: /auto[ -]?call(able)?/i,
  terms: {
    strike: LEVEL,
    dates: DATES,
    trigger: LEVEL,
    coupon: { holds: "amount", zero: "a value" },
    couponBarrier: LEVEL_OR_ZERO,
    barrier: LEVEL_OR_ZERO,
    memory: FLAG,
    notional: NOTIONAL,
  },

  check({ coupon }) {
    if (coupon > LARGEST_COUPON)
      throw badInput(
        `coupon: ${show(coupon)} is over 100% of the notional, and looks like a percent. Write ${show(coupon)}%.`,
      );
  },

  payoff,
  plan,

  after(note, { heldSpot, maturity, passed, dates }) {
    const { coupon, notional = 1 } = note;
    let [paid, missed] = [0, note.missed ?? 0];
    for (let date = 0; date < passed; date++) {
      const outcome = outcomeAt(note, heldSpot, missed, true, false);
      paid += notional * coupon * outcome.coupons;
      missed = outcome.missed;
      if (outcome.repaid) return { left: cash(notional), paid };
    }
    return { left: { ...note, maturity, dates, missed }, paid };
  },
};
