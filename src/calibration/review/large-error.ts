/** Warns of a fit that misses by more than a trader would accept, says where, and says what to try. */
import { runsOf } from "../../common/groups.js";
import { type Note, warning } from "../../common/notes.js";
import { median, sumOver } from "../../math/statistics.js";
import type { ModelType } from "../../models/model.js";
import { isSmile, smileNameOf } from "../../models/schedule/scheduled-model.js";
import { logMoneyness } from "../objective/losses.js";
import { ivRmse, type Repricing } from "../score.js";
import type { FitSettings } from "../settings.js";
import { isInside } from "../smile/bands.js";
import { halfSpreadInVol } from "./smile.js";
import { days, volPoints } from "./wording.js";

/** An error is large beyond this share of the typical vol: a point at 20%, or 5% of an at-the-money option's price. */
export const LARGE_SHARE = 0.05;
/** A desk can mark on a fit that has this share of the quotes inside their spreads. */
export const MARKABLE_SHARE = 0.9;
/** A wing begins this many standard deviations from the forward, at a delta of about 25. */
const WING = 0.7;
/** An expiry's level says something apart from its smile only if it has this many quotes. */
const FEWEST_FOR_LEVEL = 3;

type Repricings = readonly Repricing[];

const missOf = ({ quote, iv }: Repricing): number => iv - quote.iv;

const squaredError = (repricings: Repricings): number => sumOver(repricings, (one) => missOf(one) ** 2);

/** Only the part of each miss that lies outside the quote's spread counts. */
function isLarge(repricings: Repricings): boolean {
  const limit = LARGE_SHARE * median(repricings.map(({ quote }) => quote.iv));
  if (
    !(ivRmse(repricings) > limit) ||
    repricings.filter(isInside).length >= MARKABLE_SHARE * repricings.length
  )
    return false;
  const outside = (one: Repricing): number => Math.max(Math.abs(missOf(one)) - halfSpreadInVol(one.quote), 0);
  return sumOver(repricings, (one) => outside(one) ** 2) > repricings.length * limit ** 2;
}

function byExpiry(repricings: Repricings): Repricings[] {
  return runsOf(repricings, ({ quote: a }, { quote: b }) => a.maturity === b.maturity && a.date === b.date);
}

/** The narrowest run of maturities that holds half of the squared error, and of those the one that holds most. */
function worstMaturities(repricings: Repricings): Repricings {
  const sorted = [...repricings].sort((a, b) => a.quote.maturity - b.quote.maturity);
  const expiries = runsOf(sorted, (a, b) => a.quote.maturity === b.quote.maturity);
  const totals = [0];
  for (const expiry of expiries) totals.push(totals[totals.length - 1] + squaredError(expiry));
  for (let width = 1; width < expiries.length; width++) {
    const held = totals.slice(width).map((total, first) => total - totals[first]);
    const first = held.indexOf(Math.max(...held));
    if (2 * held[first] >= totals[expiries.length]) return expiries.slice(first, first + width).flat();
  }
  return sorted;
}

function partOfSmile({ quote }: Repricing): string {
  const deviations = logMoneyness(quote) / (quote.iv * Math.sqrt(quote.maturity));
  if (Math.abs(deviations) < WING) return "near the money";
  return deviations < 0 ? "in the put wing" : "in the call wing";
}

function whereOf(repricings: Repricings): string {
  const worst = worstMaturities(repricings);
  const [from, to] = [worst[0], worst[worst.length - 1]].map(({ quote }) => days(quote.maturity));
  const span = from === to ? `at ${from} days` : `from ${from} to ${to} days`;
  for (const part of new Set(worst.map(partOfSmile))) {
    const there = worst.filter((one) => partOfSmile(one) === part);
    if (2 * squaredError(there) > squaredError(worst))
      return `${part} ${span}, by ${volPoints(ivRmse(there))}`;
  }
  return `${span}, by ${volPoints(ivRmse(worst))}`;
}

/** Whether most of the squared error would go if each expiry's vols could be shifted as one. */
function isInTermStructure(repricings: Repricings): boolean {
  const expiries = byExpiry(repricings).filter(({ length }) => length >= FEWEST_FOR_LEVEL);
  const ofLevels = sumOver(expiries, (expiry) => sumOver(expiry, missOf) ** 2 / expiry.length);
  return expiries.length > 1 && 2 * ofLevels > squaredError(repricings);
}

function adviceFor(
  type: ModelType,
  repricings: Repricings,
  { anchor, fix = [], bounds = {} }: FitSettings,
): string {
  if (anchor || fix.length > 0 || Object.keys(bounds).length > 0)
    return `See first whether ${anchor ? "anchor=" : "fix= or a bound"} holds it back.`;
  if (!type.scheduled && isInTermStructure(repricings))
    return `The miss is mostly in the term structure, so try ${type.name}-TERM.`;
  if (isSmile(type))
    return "Check those quotes with TCL.FIT, or fit a narrower range with minDays= or minMoneyness=.";
  return `Try a richer model (TCL.COMPARE ranks several) or ${smileNameOf(type)}, or fit a narrower range with minDays= or minMoneyness=.`;
}

export function largeErrorNotes(type: ModelType, repricings: Repricings, settings: FitSettings): Note[] {
  if (!isLarge(repricings)) return [];
  const text = `the fit is poor. It misses by ${volPoints(ivRmse(repricings))} vol points, and most ${whereOf(repricings)}. ${adviceFor(type, repricings, settings)}`;
  return [warning("large-error", text)];
}
