/**
 * A clock fits the quoted expiries whatever its base model does, so nothing else stops that model from starting with no
 * variance, or from heading for a vol of 400%. These penalties keep it steady where there are no quotes.
 */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { type Note, warning } from "../../common/notes.js";
import { ComplexArray, real } from "../../math/complex/complex.js";
import { clamp } from "../../math/statistics.js";
import { type Model, stateNames, transformOf } from "../../models/model.js";
import { baseModelOf, onSchedule, scheduleOf, smileNameOf } from "../../models/schedule/scheduled-model.js";
import { horizonOf } from "../../models/transform.js";

/** Today's variance may be this many times, or this share of, the mean until the first knot. With events it may not differ, as the crush holds today's state. */
const NEAR_RATIO = 1.2;
/** Past a week, the logarithm of that limit grows as the root of the first period, up to this many times. */
const [WEEK, LONGEST_START] = [7 / DAYS_PER_YEAR, 2.5];
/** The limit for a forward variance past the last knot, against the last period's. */
const FAR_RATIO = 1.5;
/** Today's variance is the mean over this share of the first period. */
const TODAY = 0.02;
/**
 * The last period goes on for ever, but between two long expiries a month apart its variance is mostly their noise. So
 * past a year, it is also held near the mean over this last share of the time.
 */
const LAST_SHARE = 0.25;
/** The years after the last knot at which a year's forward variance is checked. */
const LATER_YEARS = [0, 4, 30];
/** −K(z)/(z(1 − z)) is half of a variance: near the at-the-money one at z = ½, and near a variance swap's by z = 0. */
const MOMENTS = [0.5, 1e-3];

/** An excess beyond this, a sixth of the vol, earns a warning. */
const NOTABLE_EXCESS = 0.3;

/** How far the logarithm of a ratio lies beyond that of its limit, on either side. */
function excess(ratio: number, limit: number): number {
  return Math.sign(ratio - 1) * Math.max(Math.abs(Math.log(ratio)) - Math.log(limit), 0);
}

/** For each moment: today's, the last period's, then the later years'. They are all 0 for a steady model, and NaN for one whose variance cannot be had. */
export function extrapolationExcesses(model: Model, hasEvents: boolean = false): number[] {
  const schedule = scheduleOf(model);
  const ends = schedule.knots.map((knot) => knot / DAYS_PER_YEAR);
  const [first, last] = [ends[0], ends[ends.length - 1]];
  const later = LATER_YEARS.map((years): [number, number] => [last + years, last + years + 1]);
  const lastKnot = ends.at(-2) ?? 0;
  const lastStretch = last > 1 ? Math.min((1 - LAST_SHARE) * last, lastKnot) : lastKnot;
  const times = [...new Set([TODAY * first, first, lastStretch, lastKnot, last, ...later.flat()])]
    .filter((time) => time > 0)
    .sort((a, b) => a - b);
  const [transform, horizon] = [
    onSchedule(transformOf(baseModelOf(model)), schedule.clock),
    horizonOf(times),
  ];
  return MOMENTS.flatMap((z) => {
    const out = new ComplexArray(times.length);
    transform.addCumulants(real(z), horizon, out);
    const at = (time: number): number => (time > 0 ? out.re[times.indexOf(time)] : 0);
    const rate = (from: number, to: number): number => (at(to) - at(from)) / (to - from);
    return [
      excess(
        rate(0, TODAY * first) / rate(0, first),
        hasEvents ? 1 : NEAR_RATIO ** clamp(Math.sqrt(first / WEEK), 1, LONGEST_START),
      ),
      excess(rate(lastKnot, last) / rate(lastStretch, last), NEAR_RATIO),
      ...later.map(([from, to]) => excess(rate(from, to) / rate(lastKnot, last), FAR_RATIO)),
    ];
  });
}

/** For a fit that was left unsteady, as the quotes would have it. */
export function extrapolationNotes(model: Model): Note[] {
  const { knots } = scheduleOf(model);
  if (knots.length === 0 || stateNames(model.type).length === 0) return [];
  const [early, , ...late] = extrapolationExcesses(model);
  const name = smileNameOf(model.type);
  const notes: Note[] = [];
  if (Math.abs(early) > NOTABLE_EXCESS) {
    const text = `the model's vol today is far ${early < 0 ? "under" : "over"} its first expiry's. Do not trust theta, or options under ${Math.ceil(knots[0])} days. ${name} holds it steady.`;
    notes.push(warning("unsteady-start", text));
  }
  if (late.slice(0, LATER_YEARS.length).some((excess) => Math.abs(excess) > NOTABLE_EXCESS)) {
    const text = `past the last expiry, the model's forward vol drifts far from the last period's. Do not trust options past ${Math.floor(knots[knots.length - 1])} days. Add longer expiries, or free the parameters that you hold.`;
    notes.push(warning("unsteady-end", text));
  }
  return notes;
}
