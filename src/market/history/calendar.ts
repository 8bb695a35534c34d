/** The models count trading days, so this removes or warns of the other days in a history. */
import { DAYS_PER_YEAR, TRADING_DAYS } from "../../common/calendar.js";
import { show } from "../../common/errors.js";
import { FRIDAY, SATURDAY, SUNDAY, weekday } from "../text/dates.js";
import { counted, type Ledger } from "../ledger.js";

interface Move {
  readonly date: number;
  readonly logReturn: number;
}

/** Fewer days than this show no pattern. */
const FEWEST_DAYS = 28;
/** A close repeated over each holiday makes 3% to 4% of returns 0, while an index truly stands still on under 1%. */
const MANY_ZEROS = 0.02;
/** A market that closes at weekends has about 260 days a year at most, and one that never closes has 365. */
const MOST_TRADING_DAYS = 300;
/** This many returns of 0 can be chance, however short the history. */
const CHANCE_ZEROS = 2;
/** The market is closed on Saturdays, or on Sundays, if more than this share of them show no move. */
const FLAT_WEEKENDS = 0.5;
/** Few markets close on Fridays, so that needs nearly all of them to show no move. */
const FLAT_FRIDAYS = 0.95;

const isFlat = ({ logReturn }: Move): boolean => logReturn === 0;

/** Drops the weekend rows that only repeat the last close. A market that does trade at weekends keeps them. */
export function withoutCarriedWeekends<T extends Move>(moves: readonly T[], ledger: Ledger): T[] {
  const isClosedOn = (day: number, share: number): boolean => {
    const own = moves.filter((move) => weekday(move.date) === day);
    return own.filter(isFlat).length > share * own.length;
  };
  const closed = [SATURDAY, SUNDAY].filter((day) => isClosedOn(day, FLAT_WEEKENDS));
  // Some markets trade from Sunday to Thursday.
  if (moves.length >= FEWEST_DAYS && isClosedOn(FRIDAY, FLAT_FRIDAYS)) closed.push(FRIDAY);
  const kept = moves.filter((move) => !(isFlat(move) && closed.includes(weekday(move.date))));
  if (kept.length < moves.length)
    ledger.info(
      "carried-weekends",
      `Dropped ${counted(moves.length - kept.length, "weekend row")} on which the price only repeats.`,
    );
  return kept;
}

export function noteCalendar(moves: readonly Move[], ledger: Ledger): void {
  if (moves.length < FEWEST_DAYS) return;
  const zeros = moves.filter(isFlat).length;
  if (zeros > CHANCE_ZEROS && zeros > MANY_ZEROS * moves.length) {
    ledger.warn(
      "many-zero-returns",
      `${counted(zeros, "return")} (${show((100 * zeros) / moves.length, 2)}%) are exactly 0. Closes carried over holidays, or stale ones, lower the volatility and distort the tails. Delete such rows.`,
    );
  }
  const perYear = (DAYS_PER_YEAR * (moves.length - 1)) / (moves[moves.length - 1].date - moves[0].date);
  if (perYear > MOST_TRADING_DAYS) {
    const share = TRADING_DAYS / perYear;
    ledger.warn(
      "calendar-day-history",
      `the history has ${Math.round(perYear)} days a year, but a year is taken as 252. Annual volatilities are ${show(Math.sqrt(share), 2)} of the calendar year's, and annual variances, drifts and jump counts ${show(share, 2)}.`,
    );
  }
}
