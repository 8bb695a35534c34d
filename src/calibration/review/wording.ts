/** How a review's notes write vols and expiries. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { show } from "../../common/errors.js";

/** A vol in percent, or a difference of vols in points. */
export const volPoints = (vol: number): string => show(100 * vol, 3);

/** A maturity in days, which are whole from two days on. */
export function days(maturity: number): string {
  const count = maturity * DAYS_PER_YEAR;
  return count < 2 ? show(count, 2) : String(Math.round(count));
}

export const percent = (share: number): string => `${Math.round(100 * share)}%`;
