/** Where a fit puts the knots of a -TERM model, and what it tells the reader about them. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { info, type Note } from "../../common/notes.js";
import type { Quote } from "../../market/quotes/chain.js";
import type { ModelType } from "../../models/model.js";
import { entriesOfBase, withKnots, withTimetable } from "../../models/schedule/scheduled-model.js";
import type { Specification } from "../../models/specification.js";
import type { Panel } from "../search/sample.js";
import { type FitSettings, isChosen, restrictedTo } from "../settings.js";

/** A knot is rounded to this many decimals of a day, under ten seconds, so that its name is short. */
const KNOT_DECIMALS = 4;

export const roundedKnot = (days: number): number =>
  Math.max(Number(days.toFixed(KNOT_DECIMALS)), 10 ** -KNOT_DECIMALS);

/** Where a model that has no knots gets them. */
export function expiryDays(quotes: readonly Quote[]): number[] {
  const maturities = new Set(quotes.map(({ maturity }) => maturity));
  return [...maturities].map((maturity) => roundedKnot(maturity * DAYS_PER_YEAR));
}

/**
 * An earlier fit as the start of a fit on this date. Its knots keep their dates, so they are renamed, unless an option
 * has named one.
 */
export function startingOn(
  date: number | undefined,
  { type, given }: Specification,
  settings: FitSettings,
): Specification {
  const { base, knots, paces, date: own } = type.scheduled!;
  const days = (date ?? NaN) - (own ?? NaN);
  if (!(days > 0) || paces.some((name) => isChosen(settings, name)))
    return { type: withTimetable(type, { date: undefined }), given };
  const left = knots.flatMap((knot, period) =>
    knot > days ? [{ knot: roundedKnot(knot - days), pace: given[paces[period]] ?? 1 }] : [],
  );
  const renamed = withKnots(
    base,
    left.map(({ knot }) => knot),
  );
  const kept = renamed.scheduled!.paces.map((name, period): [string, number] => [name, left[period].pace]);
  return { type: renamed, given: { ...entriesOfBase(base, given), ...Object.fromEntries(kept) } };
}

/** The paces that begin after the longest expiry, so that no quote depends on them. */
function unseenPaces({ scheduled }: ModelType, dates: Panel): string[] {
  if (!scheduled) return [];
  const { knots, paces } = scheduled;
  const longest = Math.max(...dates.map((quotes) => Math.max(...expiryDays(quotes))));
  return paces.filter((_, index) => index > 0 && knots[index - 1] >= longest);
}

/** The settings with those paces fixed, so that they keep their values and do not count as parameters. */
export function holdingUnseenPaces(settings: FitSettings, type: ModelType, dates: Panel): FitSettings {
  const unseen = unseenPaces(type, dates);
  const seen = restrictedTo(settings, (name) => !unseen.includes(name));
  return { ...seen, fix: [...(seen.fix ?? []), ...unseen] };
}

export function knotNotes(type: ModelType, dates: Panel): Note[] {
  if (!type.scheduled) return [];
  const { knots } = type.scheduled;
  const notes: Note[] = [];
  if (dates.length > 1) {
    const text =
      "The dates share one set of paces, whose knots count days from each quote date. They show the usual shape of the term structure; to see a dated event, fit one date.";
    notes.push(info("paces-shared", text));
  }
  if (expiryDays(dates[dates.length - 1]).some((day) => !knots.includes(day))) {
    const text = `The given knots were kept, and not every expiry has one. For a knot at each expiry, start from ${type.name} without paces.`;
    notes.push(info("knots-kept", text));
  }
  const [firstUnseen] = unseenPaces(type, dates);
  if (firstUnseen)
    notes.push(
      info("paces-unseen", `No quote reaches ${firstUnseen} or any later pace, so those were held.`),
    );
  return notes;
}
