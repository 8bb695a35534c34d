/** A rate in one period is a parameter, whose name holds its knot: pace@30 is the pace until day 30. */
import { badInput } from "../../common/errors.js";
import { foldName, quoted } from "../../common/names.js";

export function nameAt(rate: string, knot: number): string {
  return `${rate}@${knot}`;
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
