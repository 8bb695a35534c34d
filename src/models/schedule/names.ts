/** A row that belongs to one period has that period's knot in its name: pace@30 is the pace until day 30. */
import { badInput } from "../../common/errors.js";
import { foldName, quoted } from "../../common/names.js";

export type PeriodRow = "pace" | "layer";

export function nameAt(row: PeriodRow, knot: number): string {
  return `${row}@${knot}`;
}

/** The kind of row that a name is meant as, even if its day is missing or miswritten. */
export function periodRowIn(spelling: string): PeriodRow | undefined {
  return /^(pace|layer)(?![a-z])/.exec(foldName(spelling))?.[1] as PeriodRow | undefined;
}

export function looksLikePace(spelling: string): boolean {
  return periodRowIn(spelling) === "pace";
}

/** The day in such a name, or undefined if it has none. */
export function knotIn(spelling: string): number | undefined {
  const day = Number(/^(?:pace|layer)@([\d.]+(?:e[-+]?\d+)?)$/.exec(foldName(spelling))?.[1]);
  return day > 0 && day < Infinity ? day : undefined;
}

/** The knots that these names hold. A name that is not meant as a period's is passed over. */
export function knotsNamed(spellings: readonly string[]): number[] {
  return spellings.filter(periodRowIn).map((spelling) => {
    const [row, knot] = [periodRowIn(spelling), knotIn(spelling)];
    if (knot !== undefined) return knot;
    throw badInput(
      `model: ${quoted(spelling)} must name the day on which the ${row} ends, a number above 0, as in ${row}@30 or ${row}@7.5.`,
    );
  });
}
