/**
 * Shapes that no market's vols have. Each is the mark of a misreading: a wrong forward parts the puts from the
 * calls, mixed tables make a sawtooth, and wrong dates or units upset the level and the term structure.
 * Every check looks at the typical quote or expiry, so that a few bad quotes do not condemn a chain.
 */
import { show } from "../../../common/errors.js";
import { median } from "../../../math/statistics.js";
import { blackVega } from "../../../engines/closed-form/black.js";
import { type Doubt, doubt } from "../../ledger.js";
import type { Quote } from "../chain.js";
import { byExpiry, byStrike } from "../listings.js";
import { outOfTheMoneyType } from "../option-types.js";

/** One quote of a smile. */
interface Point {
  readonly quote: Quote;
  /** ln(strike/forward). */
  readonly k: number;
  readonly vol: number;
  /** Half the bid–ask spread, in vol. The true vol may be this far from the mid's. */
  readonly slack: number;
}

type Smile = readonly Point[];

/** In standard deviations. A strike further from the forward says little about the vol there. */
const NEAR_THE_MONEY = 1;
/** Put and call vols that miss each other by this share of the vol mean a forward that is off by 4% of a deviation. */
const LARGEST_JUMP = 0.1;
/** The height of a zigzag, as a share of the vol, that random errors of 10% in each vol would typically make. */
const LARGEST_TOOTH = 0.04;
/** With fewer, a median is at the mercy of one quote. */
const FEWEST_TEETH = 5;
/** Total variance cannot fall with maturity. A fall of this share is beyond noise, and beyond any coarse grid of strikes. */
const LARGEST_VARIANCE_FALL = 0.25;
/** A pegged currency has about 1%, and a stock in a frenzy about 300%. */
const [LOWEST_VOL, HIGHEST_VOL] = [0.004, 4];

const points = (vol: number): string => show(100 * vol, 2);

function pointOf(quote: Quote): Point {
  const { strike, forward, discount, maturity, iv, bid = 0, ask = bid } = quote;
  const [k, root] = [Math.log(strike / forward), Math.sqrt(maturity)];
  const vega = discount * forward * root * blackVega(k, iv * root);
  return { quote, k, vol: iv, slack: (ask - bid) / (2 * vega) || 0 };
}

/** An in-the-money quote is a poor guide to its vol, so it is left out where its strike has another. */
function smileOf(expiry: readonly Quote[]): Smile {
  return byStrike(expiry).flatMap((strike) => {
    const outOfTheMoney = strike.filter((quote) => quote.type === outOfTheMoneyType(quote));
    return (outOfTheMoney.length > 0 ? outOfTheMoney : strike).map(pointOf);
  });
}

function isNearTheMoney({ k, vol, quote }: Point): boolean {
  return Math.abs(k) < NEAR_THE_MONEY * vol * Math.sqrt(quote.maturity);
}

function slopeBetween(a: Point, b: Point): number {
  return (b.vol - a.vol) / (b.k - a.k);
}

/** The step from the last put's vol to the first call's, beyond what the slope of either wing explains. */
function jumpAtForward(smile: Smile): { size: number; isTooLarge: boolean } | undefined {
  const at = smile.findIndex(({ k, quote }) => k >= 0 && quote.type === "call");
  if (at < 2 || at > smile.length - 2) return undefined;
  const [outerPut, put, call, outerCall] = smile.slice(at - 2, at + 2);
  if (put.quote.type !== "put" || !(isNearTheMoney(put) || isNearTheMoney(call))) return undefined;
  const [step, width] = [call.vol - put.vol, call.k - put.k];
  const explained = [slopeBetween(outerPut, put) * width, slopeBetween(call, outerCall) * width];
  const size = Math.max(step - Math.max(...explained), Math.min(...explained) - step, 0);
  if (!Number.isFinite(size)) return undefined;
  return { size, isTooLarge: size > (LARGEST_JUMP * (put.vol + call.vol)) / 2 + put.slack + call.slack };
}

function jumpDoubt(smiles: readonly Smile[]): Doubt | undefined {
  const jumps = smiles.flatMap((smile) => jumpAtForward(smile) ?? []);
  const large = jumps.filter(({ isTooLarge }) => isTooLarge);
  if (2 * large.length <= jumps.length) return undefined;
  return doubt(
    "jump-at-forward",
    "put and call vols do not meet at the forward",
    `they are about ${points(median(large.map(({ size }) => size)))} points apart on ${large.length} of ${jumps.length} expiries. Check the spot, rate and dividend, or the forwards, and the exercise style.`,
  );
}

/** For each three steps along a smile, the height of the zigzag that they make, as a share of the vol. */
function teethOf(smile: Smile): number[] {
  return smile.slice(3).map((d, i) => {
    const [a, b, c] = [smile[i], smile[i + 1], smile[i + 2]];
    const [first, second, third] = [b.vol - a.vol, c.vol - b.vol, d.vol - c.vol];
    if (first * second >= 0 || second * third >= 0) return 0;
    const height = Math.min(Math.abs(first), Math.abs(second), Math.abs(third));
    return Math.max(height - Math.min(b.slack + c.slack, height), 0) / b.vol;
  });
}

function sawtoothDoubt(smiles: readonly Smile[]): Doubt | undefined {
  const teeth = smiles.flatMap(teethOf);
  const large = teeth.filter((tooth) => tooth > LARGEST_TOOTH);
  // Steps of pure noise zigzag five times in twelve, and two interleaved smiles do so every time.
  if (large.length < FEWEST_TEETH || large.length < teeth.length / 3) return undefined;
  return doubt(
    "sawtooth-smile",
    "the smiles are a sawtooth",
    `vols zigzag by about ${points(median(large))}% of themselves from strike to strike. Check for stale or theoretical prices, and for mixed types, dates or underlyings.`,
  );
}

function calendarDoubt(smiles: readonly Smile[]): Doubt | undefined {
  const atTheMoney = smiles
    .map((smile) => smile.reduce((best, point) => (Math.abs(point.k) < Math.abs(best.k) ? point : best)))
    .filter(isNearTheMoney);
  const variance = ({ vol, quote }: Point): number => vol ** 2 * quote.maturity;
  const growths = atTheMoney
    .slice(1)
    .flatMap((later, i) =>
      later.quote.date === atTheMoney[i].quote.date ? [variance(later) / variance(atTheMoney[i])] : [],
    );
  const falls = growths.filter((growth) => growth < 1 - LARGEST_VARIANCE_FALL).length;
  if (3 * falls <= growths.length) return undefined;
  return doubt(
    "falling-variance",
    "longer options are cheaper than shorter ones",
    `the at-the-money variance falls at ${falls} of ${growths.length} steps between expiries. Check the dates and their order, and for mixed underlyings.`,
  );
}

function levelDoubt(quotes: readonly Quote[]): Doubt | undefined {
  const vol = median(quotes.map(({ iv }) => iv));
  if (vol >= LOWEST_VOL && vol <= HIGHEST_VOL) return undefined;
  return doubt(
    "implausible-vols",
    "the vols are implausible",
    `most are ${vol < LOWEST_VOL ? `under ${show(100 * LOWEST_VOL)}` : `over ${show(100 * HIGHEST_VOL)}`}%. Check the units of the prices and the maturities.`,
  );
}

/** `quotes` are sorted by contract. */
export function smileDoubts(quotes: readonly Quote[]): (Doubt | undefined)[] {
  const smiles = byExpiry(quotes).map(smileOf);
  return [levelDoubt(quotes), sawtoothDoubt(smiles), jumpDoubt(smiles), calendarDoubt(smiles)];
}
