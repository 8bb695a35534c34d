/** Rates and dividend yields that are in percent, although their header does not say so. */
import { show } from "../../../common/errors.js";
import { extent } from "../../../math/statistics.js";
import type { Ledger } from "../../ledger.js";
import { bareSizes } from "../../text/numbers.js";
import type { QuoteTable } from "../table.js";

const YIELD_FIELDS = ["rate", "dividend"] as const;
/** A yield that rises by this factor as it passes 1 has changed its unit, as from 0.045 to 4.5. */
const CHANGE_OF_UNIT = 20;
/** Beside a yield in percent, another that goes above this is in percent too. */
const HIGHEST_DECIMAL_BESIDE_PERCENTS = 0.1;

/** As decimals these would pass 100%, and as percents they do not. */
function arePlainlyPercents(sizes: readonly number[]): boolean {
  const [small, large] = [sizes.filter((size) => size <= 1), sizes.filter((size) => size > 1)];
  if (large.length === 0) return false;
  const [least, greatest] = extent(large);
  return greatest <= 100 && (small.length === 0 || least < CHANGE_OF_UNIT * extent(small)[1]);
}

export function withYieldsInDecimals(table: QuoteTable, ledger: Ledger): QuoteTable {
  const plain = YIELD_FIELDS.filter((field) => arePlainlyPercents(bareSizes(table.columns[field])));
  if (plain.length === 0 || table.kind === "cleaned") return table;
  const columns = { ...table.columns };
  for (const field of YIELD_FIELDS) {
    const [, size] = extent(bareSizes(columns[field]));
    const isPlain = plain.includes(field);
    if (!isPlain && !(size > HIGHEST_DECIMAL_BESIDE_PERCENTS && size <= 1)) continue;
    const reading = `${field} column is read in percent: ${show(size, 4)} is ${show(size, 4)}%.`;
    // A dividend of 1.5 may be an amount of cash, unless the rate beside it is in percent too.
    if (isPlain && plain.includes("rate")) ledger.info("yield-in-percent", `The ${reading}`);
    else
      ledger.warn(
        "yield-guessed-in-percent",
        `the ${reading} That is a guess: if it is wrong, give a yield such as 1.5%.`,
      );
    columns[field] = columns[field]?.map((cell) => (typeof cell === "number" ? `${cell}%` : cell));
  }
  return { ...table, columns };
}
