/** A surface on round deltas that also gives their strikes, as OptionMetrics' does, implies its own forwards. */
import { type Cell, numberIn } from "../../../common/cells.js";
import { blackTimeValue } from "../../../engines/closed-form/black.js";
import { normalDensity, normalQuantile } from "../../../math/special/normal.js";
import { centred, extent, median, medianOfDefined, sum } from "../../../math/statistics.js";
import { Ledger } from "../../ledger.js";
import type { QuoteSettings } from "../chain.js";
import { byExpiry } from "../listings.js";
import { type QuoteTable, withoutBlankColumns } from "../table.js";
import { deltaQuotes } from "./delta-quotes.js";
import { timedEntries } from "./expiries.js";
import { pillarsIn } from "./pillars.js";

interface Point {
  readonly index: number;
  readonly sign: number;
  readonly size: number;
  readonly strike: number;
  readonly totalVol: number;
}

/** A standard surface's deltas are multiples of 5%. A listed chain's are not. */
const DELTA_STEP = 0.05;
/** Two points fix the forward and the yield, and a third checks them. */
const FEWEST_POINTS = 3;
/** The fit is almost linear, so this many Gauss–Newton steps reach rounding. */
const STEPS = 5;
/** The points' forwards must agree to this share. Those of American options differ a little. */
const FORWARD_SCATTER = 0.02;
/** A "close" within this share of the forward on every row is the underlying's, and no option's. */
const NEAR_FORWARD = 0.5;

const mean = (values: readonly number[]): number => sum(values) / values.length;

/** Given the yield, each spot delta fixes d₁ and so the forward. The yield is the one on which they agree best. */
function fitCarry(points: readonly Point[]): { forward: number; foreignDiscount: number } | undefined {
  if (points.length < FEWEST_POINTS) return undefined;
  let foreignDiscount = 1;
  let logForwards: number[] = [];
  for (let step = 0; step < STEPS; step++) {
    const shares = points.map(({ size }) => size / foreignDiscount);
    const quantiles = shares.map((share) => normalQuantile(share));
    logForwards = points.map(
      ({ sign, strike, totalVol: s }, i) => Math.log(strike) + sign * s * quantiles[i] - (s * s) / 2,
    );
    const slopes = points.map(
      ({ sign, totalVol }, i) => (-sign * totalVol * shares[i]) / normalDensity(quantiles[i]),
    );
    const gaps = centred(slopes);
    foreignDiscount *= Math.exp(
      -mean(gaps.map((gap, i) => gap * logForwards[i])) / mean(gaps.map((gap) => gap * gap)),
    );
  }
  const [least, greatest] = extent(logForwards);
  return greatest - least < FORWARD_SCATTER && foreignDiscount > 0
    ? { forward: Math.exp(mean(logForwards)), foreignDiscount }
    : undefined;
}

/** The discount that a premium implies: the premium divided by Black's undiscounted price. */
function discountIn(
  premium: Cell | undefined,
  { sign, strike, totalVol }: Point,
  forward: number,
): number | undefined {
  const price =
    Math.max(0, sign * (forward - strike)) + forward * blackTimeValue(Math.log(strike / forward), totalVol);
  return (numberIn(premium) ?? 0) / price || undefined;
}

function isStandardSurface({ columns: { delta = [], iv, forward, bid } }: QuoteTable): boolean {
  if (!iv || forward || bid) return false;
  const steps = pillarsIn(delta).flatMap((pillar) => (pillar ? pillar.size / DELTA_STEP : []));
  return steps.length > 0 && steps.every((count) => Math.fround(count) === Math.round(count));
}

/** Any other table, and one whose deltas and strikes disagree, is left as it is. */
export function withSurfaceForwards(table: QuoteTable, settings: QuoteSettings, ledger: Ledger): QuoteTable {
  if (!isStandardSurface(table)) return table;
  const { columns, rows } = table;
  const quotes = deltaQuotes(columns, new Ledger());
  const expiries = byExpiry(timedEntries(table, settings)).map((entries) => {
    const points = entries.flatMap(({ row: index, maturity }): Point[] => {
      const { pillar, value } = quotes[index];
      const strike = numberIn(columns.strike?.[index]) ?? 0;
      if (!pillar?.size || !value || strike <= 0) return [];
      const sign = pillar.kind === "put" ? -1 : 1;
      return [{ index, sign, size: pillar.size, strike, totalVol: value * Math.sqrt(maturity) }];
    });
    return { entries, points, carry: fitCarry(points) };
  });
  if (expiries.filter(({ carry }) => carry).length <= expiries.length / 2) return table;

  const [forwards, discounts, spots] = [0, 1, 2].map(() => rows.map((): Cell => null));
  for (const { entries, points, carry } of expiries) {
    if (!carry) continue;
    const { forward, foreignDiscount } = carry;
    const closes = points.map(({ index }) => numberIn(columns.last?.[index]) ?? 0);
    const close = closes.every((value) => Math.abs(value / forward - 1) < NEAR_FORWARD)
      ? median(closes)
      : undefined;
    const spot = entries[0].spot ?? close;
    const discount =
      medianOfDefined(points.map((point) => discountIn(columns.price?.[point.index], point, forward))) ??
      (settings.rate ? 0 : ((spot ?? settings.spot ?? 0) * foreignDiscount) / forward);
    for (const { row } of entries)
      [forwards[row], discounts[row], spots[row]] = [forward, discount || null, spot ?? null];
  }
  ledger.info(
    "forwards-from-deltas",
    "The table is a surface on round deltas. A forward and a discount column are made from its strikes, spot deltas and vols, with its premiums or spot.",
  );
  const made = withoutBlankColumns({
    forward: forwards,
    discount: columns.rate ? [] : discounts,
    spot: spots,
  });
  return { ...table, columns: { ...made, ...columns } };
}
