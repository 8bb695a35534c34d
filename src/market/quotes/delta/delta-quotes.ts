/** Reads the pillar and the vol of each entry of a table by delta. */
import { numberIn } from "../../../common/cells.js";
import { show } from "../../../common/errors.js";
import { median } from "../../../math/statistics.js";
import type { Ledger } from "../../ledger.js";
import { midVols, typeNamed } from "../listings.js";
import type { Columns } from "../table.js";
import { decimalVols } from "../units/units.js";
import { isSpread, type Pillar, pillarsIn } from "./pillars.js";
import type { DeltaQuote } from "./smile-points.js";

/** A pegged currency's vol is about 1%, so in FX quotes a decimal above this may well be a percent. */
const HIGHEST_FX_VOL = 0.5;

/** A delta that does not say call or put takes its row's type, and failing that is a call's. */
function pillarsOf({ delta = [], type }: Columns, ledger: Ledger): (Pillar | undefined)[] {
  return pillarsIn(delta).map((pillar, i) => {
    if (pillar?.kind !== "either") return pillar;
    const stated = typeNamed(type?.[i]);
    // A put's delta may be written without its sign, or as that of the call on the same strike.
    if (stated !== "call") {
      const reading = stated
        ? "A put's positive delta is read as its own, unsigned"
        : "Positive deltas are read as calls'";
      ledger.info("unsigned-deltas", `${reading}.`);
    }
    return { ...pillar, kind: stated ?? "call" };
  });
}

export function deltaQuotes(columns: Columns, ledger: Ledger): DeltaQuote[] {
  const pillars = pillarsOf(columns, ledger);
  const cells = columns.iv ?? midVols(columns);
  const vols = decimalVols(
    cells.map((cell, i) => (isSpread(pillars[i]) ? null : cell)),
    ledger,
  );
  const middle = median(vols.flatMap((vol) => vol || []));
  // Spreads are in percent where the vols are, or where as decimals they would exceed the vols.
  const inPercent = cells.some(
    (cell, i) =>
      typeof cell === "number" && (isSpread(pillars[i]) ? Math.abs(cell) > middle : cell > (vols[i] ?? NaN)),
  );
  if (!inPercent && middle > HIGHEST_FX_VOL && pillars.some(isSpread)) {
    ledger.warn(
      "fx-vols-may-be-percents",
      `the at-the-money vols are read as about ${show(100 * middle, 3)}%. If they are ${show(middle, 3)}%, divide the quotes by 100.`,
    );
  }
  return pillars.map((pillar, i) => {
    const cell = cells[i] ?? null;
    if (cell === null) return { pillar };
    if (!isSpread(pillar)) return { pillar, value: vols[i] ?? NaN };
    return { pillar, value: (numberIn(cell) ?? NaN) / (inPercent && typeof cell === "number" ? 100 : 1) };
  });
}
