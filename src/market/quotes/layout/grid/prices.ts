/** Tells a grid of prices from a grid of vols, and calls from puts in the former. */
import { type Cell, numberIn } from "../../../../common/cells.js";
import { attempt, TclError } from "../../../../common/errors.js";
import { extent, median } from "../../../../math/statistics.js";
import type { Ledger } from "../../../ledger.js";
import { endsInPercent, numbersIn } from "../../../text/numbers.js";
import type { QuoteSettings } from "../../chain.js";
import { timedEntries } from "../../delta/expiries.js";
import type { QuoteTable } from "../../table.js";
import type { Grid } from "./grid.js";

/** Prices may span this factor across the strikes of most expiries, and vols do not. */
const WIDEST_SMILE = 8;
/** Few smiles span more than this factor. */
const WIDE_SMILE = 2.5;
/** Near the money a price grows as the square root of time. Vols seldom grow as fast as this power of it. */
const FASTEST_VOL_GROWTH = 0.3;
/** Over a shorter range of maturities than this factor, one event can make vols grow as fast. */
const SHORTEST_RANGE = 2;

const SAYS_VOLS = /vol(?!ume)|\bivs?\b/i;
const SAYS_PRICES =
  /(?<!(strike|exercise|spot|stock|forward|underlying) )\b(prices|premi(ums?|a))\b|\b(call|put|option) price\b/i;

export const saysPrices = (caption: string): boolean => SAYS_PRICES.test(caption) && !SAYS_VOLS.test(caption);

/** For each strike, the power of time at which its quote grows from the first expiry to the last. */
function growthRates({ labels }: Grid, table: QuoteTable, settings: QuoteSettings): number[] {
  const entries = attempt(() => timedEntries(table, settings));
  if (entries instanceof TclError) return [];
  const quoteAt = (index: number): number => numberIn(table.columns.iv?.[index]) ?? 0;
  return labels.flatMap((_, k) => {
    const line = entries.filter(
      ({ row, date }) => row % labels.length === k && date === entries[0].date && quoteAt(row) > 0,
    );
    const [first, last] = [line[0], line[line.length - 1]];
    if (!first || last.maturity < SHORTEST_RANGE * first.maturity) return [];
    return Math.log(quoteAt(last.row) / quoteAt(first.row)) / Math.log(last.maturity / first.maturity);
  });
}

/** `table` is the grid unrolled as if it held vols. Where no caption settles the matter, a warning says so. */
export function holdsPrices(
  grid: Grid,
  caption: string,
  table: QuoteTable,
  settings: QuoteSettings,
  ledger: Ledger,
): boolean {
  if (saysPrices(caption)) return true;
  if (table.columns.iv?.some(endsInPercent)) return false;
  const span = median(
    grid.smiles.flatMap(({ vols }) => {
      const [least, greatest] = extent(numbersIn(vols));
      return greatest / least || [];
    }),
  );
  const saysVols = SAYS_VOLS.test(caption);
  const rates = saysVols ? [] : growthRates(grid, table, settings);
  // A steep smile flattens with time, so that its high wing falls. Prices rise at every strike, or nearly.
  const growsAsPrices =
    median(rates) > FASTEST_VOL_GROWTH ||
    (span > WIDE_SMILE && rates.some((rate) => rate > FASTEST_VOL_GROWTH));
  const isPrices = !saysVols && (span > WIDEST_SMILE || growsAsPrices);
  if (isPrices || span > (saysVols || rates.length > 0 ? WIDEST_SMILE : WIDE_SMILE)) {
    ledger.warn(
      "grid-contents-guessed",
      isPrices
        ? "the grid is guessed to hold prices, as its numbers vary too much for vols. Put Prices or Vols in its corner to settle it."
        : "the grid is read as vols, but its numbers vary as much as prices do. If they are prices, put Prices in its corner.",
    );
  }
  return isPrices;
}

/** The type of each price, where the caption gives it or the grid has lines of both. Otherwise a later stage finds it. */
export function priceTypes({ smiles }: Grid, strikes: readonly (readonly Cell[])[], caption: string): Cell[] {
  const [calls, puts] = [/\bcalls?\b/i, /\bputs?\b/i].map((word) => word.test(caption));
  const trends = smiles.map(({ vols }, t) => {
    const points = vols.flatMap((cell, k) => {
      const [strike, price] = [strikes[t][k], cell].map(numberIn);
      return strike && price ? [{ strike, price }] : [];
    });
    const slopes = points
      .slice(1)
      .map(({ strike, price }, k) => (price - points[k].price) / (strike - points[k].strike));
    const [rises, falls] = [slopes.some((slope) => slope > 0), slopes.some((slope) => slope < 0)];
    return rises && falls ? "both" : rises ? "put" : falls ? "call" : null;
  });
  if (trends.includes("both")) return [];
  const hasEach = trends.includes("call") && trends.includes("put");
  const stated = calls === puts ? null : calls ? "call" : "put";
  return smiles.flatMap(({ vols }, t) => vols.map(() => (hasEach ? trends[t] : stated)));
}
