/**
 * A market that is known at some expiries. Between and beyond them the forward rate and the carry are flat, so that
 * the logarithms of discounts and forwards are linear in time, but for the drops at cash dividends.
 */
import { DAYS_PER_YEAR } from "../common/calendar.js";
import { badInput, show } from "../common/errors.js";
import { rootOf } from "../math/roots.js";
import { exp } from "../math/special/elementary.js";
import { median } from "../math/statistics.js";
import {
  type CashDividend,
  type Curves,
  type Expiry,
  isExBy,
  SAME_TIME,
  type ShortRates,
  type SpotGap,
} from "./curves.js";

export interface Pillar extends Expiry {
  /** Net of the cash dividends up to the maturity. */
  readonly forward: number;
  readonly discount: number;
}

export interface MarketTerms {
  readonly spot: number;
  /** Today, as an Excel serial day. */
  readonly date?: number;
  /** At least one, in any order. */
  readonly expiries: readonly Pillar[];
  readonly cashDividends?: readonly CashDividend[];
}

/** The time from one pillar to the next. The last has no end. */
interface Period extends ShortRates {
  readonly start: Pillar;
  /** All that go ex after its start. */
  readonly dividends: readonly CashDividend[];
}

/** The search for a carry ends with a step of this share of it. The next would be lost in rounding. */
const LAST_STEP = 1e-12;

/**
 * The carry g at which a forward pays the dividends and still reaches the next: F₀ = Σ Dᵢ·exp(−g·tᵢ) + F₁·exp(−g·t₁).
 * The right side falls in g, and the search starts from the carry without dividends.
 */
function carryBetween(start: Pillar, end: Pillar, dividends: readonly CashDividend[]): number {
  const length = end.maturity - start.maturity;
  const plain = Math.log(end.forward / start.forward) / length;
  const paid = dividends.filter((dividend) => isExBy(dividend, end.maturity));
  if (paid.length === 0) return plain;
  const flows = [...paid, { time: end.maturity, amount: end.forward }];
  const missAt = (carry: number): number =>
    flows.reduce(
      (left, { time, amount }) => left - amount * exp(-carry * (time - start.maturity)),
      start.forward,
    );
  return rootOf(missAt, {
    start: plain,
    slope: start.forward * length,
    stride: 1 / length,
    lastStep: LAST_STEP,
  }).x;
}

/** A first period is judged if it is under a week, or if it is under 45 days and this many periods follow it. */
const [WEEK, LONGEST_WITH_GAP, PERIODS_TO_JUDGE] = [7 / DAYS_PER_YEAR, 45 / DAYS_PER_YEAR, 3];
/** It is set against the periods that start within this many years, and has a gap if its yield is a point from theirs. */
const [NEAR_PERIODS, LEAST_GAP] = [0.25, 0.01];

/** `periods` are those that end at an expiry. A median passes over the few that hold a dividend. */
function spotGapIn([first, ...later]: readonly Period[]): SpotGap | undefined {
  const until = later.at(0)?.start.maturity ?? Infinity;
  if (until >= (later.length < PERIODS_TO_JUDGE ? WEEK : LONGEST_WITH_GAP)) return undefined;
  const near = later.filter(({ start }, i) => i < PERIODS_TO_JUDGE || start.maturity < NEAR_PERIODS);
  const yieldOf = ({ rate, carry }: ShortRates): number => rate - carry;
  if (Math.abs(yieldOf(first) - median(near.map(yieldOf))) < LEAST_GAP) return undefined;
  return { carry: first.carry - median(near.map(({ carry }) => carry)), until };
}

function checkPositive(value: number, what: string): void {
  if (!(value > 0 && value < Infinity))
    throw badInput(`market: ${what} must be a number above 0, but it is ${show(value)}.`);
}

export class InterpolatedCurves implements Curves {
  readonly spot: number;
  readonly date?: number;
  readonly expiries: readonly Pillar[];
  readonly cashDividends: readonly CashDividend[];
  readonly spotGap?: SpotGap;
  private readonly periods: Period[] = [];

  constructor({ spot, date, expiries, cashDividends = [] }: MarketTerms) {
    checkPositive(spot, "the spot");
    if (expiries.length === 0)
      throw badInput("market: it has no expiry. Give at least one, with its forward and discount.");
    for (const expiry of expiries)
      for (const field of ["maturity", "forward", "discount"] as const)
        checkPositive(expiry[field], `each ${field}`);
    for (const dividend of cashDividends)
      for (const field of ["time", "amount"] as const)
        checkPositive(dividend[field], `each dividend's ${field}`);
    this.spot = spot;
    this.date = date;
    this.expiries = expiries.toSorted((a, b) => a.maturity - b.maturity);
    this.cashDividends = cashDividends.toSorted((a, b) => a.time - b.time);

    let start: Pillar = { maturity: 0, forward: spot, discount: 1 };
    const dividendsToCome = (): CashDividend[] =>
      this.cashDividends.filter((paid) => !isExBy(paid, start.maturity));
    for (const end of this.expiries) {
      const length = end.maturity - start.maturity;
      if (length < SAME_TIME)
        throw badInput(`market: the maturity ${show(end.maturity)} is given twice. Keep one.`);
      const dividends = dividendsToCome();
      const rate = Math.log(start.discount / end.discount) / length;
      this.periods.push({ start, dividends, rate, carry: carryBetween(start, end, dividends) });
      start = end;
    }
    this.spotGap = spotGapIn(this.periods);
    this.periods.push({ ...this.periods[this.periods.length - 1], start, dividends: dividendsToCome() });
    if (!this.cashDividends.every(({ time }) => this.forward(time) > 0))
      throw badInput("market: the cash dividends are worth more than the spot. Check their amounts.");
  }

  forward(time: number): number {
    const { start, carry, dividends } = this.periodAt(time);
    let forward = start.forward * exp(carry * (time - start.maturity));
    for (const dividend of dividends) {
      if (!isExBy(dividend, time)) break;
      forward -= dividend.amount * exp(carry * (time - dividend.time));
    }
    return forward;
  }

  discount(time: number): number {
    const { start, rate } = this.periodAt(time);
    return start.discount * exp(-rate * (time - start.maturity));
  }

  shortRates(time: number = 0): ShortRates {
    const { rate, carry } = this.periodAt(time);
    return { rate, carry };
  }

  private periodAt(time: number): Period {
    const { periods } = this;
    let [low, high] = [0, periods.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (periods[middle].start.maturity <= time + SAME_TIME) low = middle;
      else high = middle - 1;
    }
    return periods[low];
  }
}
