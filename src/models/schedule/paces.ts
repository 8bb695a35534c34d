/** A pace as a parameter. Its name holds its knot: pace@30 is the pace until day 30. */
import { badInput } from "../../common/errors.js";
import { foldName, quoted } from "../../common/names.js";
import { type Parameter, POSITIVE, within } from "../parameter.js";

/**
 * A day of earnings can hold a quarter's variance, and a holiday almost none. The unit is far below the range, so
 * that a fit moves the pace's logarithm.
 */
const PACE_SEARCH = within({ min: 0.01, max: 200, unit: 1e-4 });

export function paceName(knot: number): string {
  return `pace@${knot}`;
}

/** Whether a name is meant as a pace, even if its day is missing or miswritten. */
export function looksLikePace(spelling: string): boolean {
  return /^pace(?![a-z])/.test(foldName(spelling));
}

/** The day in a pace's name, or undefined if this is not a pace's name. */
export function knotIn(spelling: string): number | undefined {
  const day = Number(/^pace@([\d.]+(?:e[-+]?\d+)?)$/.exec(foldName(spelling))?.[1]);
  return day > 0 && day < Infinity ? day : undefined;
}

/** The knots that these names hold. A name that is not meant as a pace is passed over. */
export function knotsNamed(spellings: readonly string[]): number[] {
  return spellings.filter(looksLikePace).map((spelling) => {
    const knot = knotIn(spelling);
    if (knot !== undefined) return knot;
    throw badInput(
      `model: ${quoted(spelling)} must name the day on which the pace ends, a number above 0, as in pace@30 or pace@7.5.`,
    );
  });
}

export function paceParameters(knots: readonly number[]): Record<string, Parameter> {
  return Object.fromEntries(
    knots.map((knot, index) => {
      const from = index === 0 ? "today" : `day ${knots[index - 1]}`;
      const to = index === knots.length - 1 ? `day ${knot} and beyond` : `day ${knot}`;
      const meaning = `speed of the model's time from ${from} to ${to}`;
      return [paceName(knot), { meaning, range: POSITIVE, value: 1, search: PACE_SEARCH }];
    }),
  );
}
