/** Tells whether the labels of a grid are deltas. */
import { type Cell, numberIn } from "../../../../common/cells.js";
import { extent } from "../../../../math/statistics.js";
import type { Ledger } from "../../../ledger.js";
import { needsColumns } from "../../../needs.js";
import { numbersIn } from "../../../text/numbers.js";
import { isSpread, pillarsIn } from "../../delta/pillars.js";
import { isBareDelta, isDelta } from "./axes.js";

/** Signed deltas run −10, −25, 50, 25, 10, while offsets from the money are in order. */
function areSignedDeltas(numbers: readonly number[]): boolean {
  const turns = new Set(numbers.slice(1).map((value, i) => Math.sign(value - numbers[i])));
  return numbers[0] * numbers[numbers.length - 1] < 0 && turns.has(1) && turns.has(-1);
}

/** Calls' deltas lie evenly about a half, as 10 to 90 do. Strikes would lie about the underlying's level. */
function areCallDeltas(numbers: readonly number[], level: number | undefined): boolean {
  const [least, greatest] = extent(numbers);
  const isEven = least > 0 && [1, 100].includes(Math.fround(least + greatest));
  return isEven && level !== undefined && (level < least || level > greatest);
}

/** The labels, where they are deltas. Those that the caption says are puts' are given their sign. */
export function deltaLabels(
  labels: readonly Cell[],
  caption: string,
  level: number | undefined,
  ledger: Ledger,
): readonly Cell[] | undefined {
  const numbers = numbersIn(labels);
  const couldBe = pillarsIn(labels).every((pillar) => !pillar || pillar.size < 1);
  const isStated =
    labels.some((cell) => isDelta(cell) || isBareDelta(cell)) ||
    (couldBe && /delta|Δ/i.test(caption) && !/moneyness/i.test(caption));
  if (!isStated) {
    if (!couldBe || /strike|moneyness/i.test(caption)) return undefined;
    if (!areSignedDeltas(numbers) && !areCallDeltas(numbers, level)) return undefined;
    ledger.warn(
      "labels-guessed-deltas",
      "the grid's labels look like deltas, and are read as such. Put Delta, Strike or Moneyness in its corner to settle it.",
    );
  }
  const pillars = pillarsIn(labels);
  const unsided = pillars.flatMap((pillar) => (pillar?.kind === "either" ? pillar.size : []));
  if (new Set(unsided).size < unsided.length)
    throw needsColumns(
      "quotes: the grid repeats a delta without saying which is the put's. Write them as 25P and 25C.",
    );
  if (!/put[\s_]*delta|delta\W*put/i.test(caption) || /call/i.test(caption) || pillars.some(isSpread))
    return labels;
  if (numbers.some((value) => value < 0)) return labels;
  return labels.map((cell, i) =>
    pillars[i]?.kind === "either" ? -pillars[i].size : (numberIn(cell) ?? cell),
  );
}
