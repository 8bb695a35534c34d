/** Brings a column from the unit that its header states into ours, with a note. */
import { DAYS_PER_YEAR } from "../../../common/calendar.js";
import { type Cell, numberIn } from "../../../common/cells.js";
import { show } from "../../../common/errors.js";
import { quoted } from "../../../common/names.js";
import { needsColumns } from "../../needs.js";
import { bareSizes } from "../../text/numbers.js";
import type { Field } from "../chain.js";
import type { Ledger } from "../../ledger.js";
import { extent, median } from "../../../math/statistics.js";
import { BUSINESS_DAYS, DAYS, fractionUnitIn, PERCENT, timeUnitIn } from "../../text/stated-units.js";

/**
 * Under a header that says "%", 0.05 is either 0.05% or a cell that shows 5%, since Excel passes the latter as a
 * decimal. The size of the column's numbers decides.
 */
interface Sizes {
  /** Up to this size, the numbers are taken as decimals already. */
  readonly decimal: number;
  /** Up to this size they are taken as percents, but with a warning. */
  readonly doubtful: number;
  /** The one number that stands for the size of the column. */
  readonly of: (sizes: readonly number[]) => number;
}

/** Yields of up to 9.9% are commoner than ones that never reach 0.1%. */
const YIELD: Sizes = { decimal: 0.099, doubtful: 0.2, of: (sizes) => extent(sizes)[1] };
/** Vols of up to 150% are commoner than ones under 1.5%. */
const VOL: Sizes = { decimal: 1.5, doubtful: 3, of: median };
const SIZES: Readonly<Partial<Record<Field, Sizes>>> = {
  rate: YIELD,
  dividend: YIELD,
  iv: VOL,
  bidIv: VOL,
  askIv: VOL,
  discount: { decimal: 1.5, doubtful: 1.5, of: median },
};
/** A vol of fewer basis points than this is likelier a normal vol. */
const LOWEST_BLACK_BP = 300;

function inOurTime(field: Field, header: string, cells: readonly Cell[], ledger: Ledger): readonly Cell[] {
  const unit = timeUnitIn(header);
  const differs = field === "days" ? unit === BUSINESS_DAYS : unit !== DAYS && unit?.perOne !== 1;
  if (!unit || !cells.some((cell) => typeof cell === "number")) return cells;
  if (!differs) {
    if (field === "days" && unit === DAYS && !/days|dte/i.test(header))
      ledger.info("time-unit", `${quoted(header)} is read in days, 365 to a year.`);
    return cells;
  }
  ledger.info("time-unit", `${quoted(header)} is read in ${unit.name}, ${show(unit.perOne, 6)} to a year.`);
  const perYear = field === "days" ? DAYS_PER_YEAR : 1;
  return cells.map((cell) => (typeof cell === "number" ? (cell * perYear) / unit.perOne : cell));
}

function inDecimals(field: Field, header: string, cells: readonly Cell[], ledger: Ledger): readonly Cell[] {
  const [unit, sizes] = [fractionUnitIn(header), SIZES[field]];
  if (unit && (field === "forward" || field === "spot")) {
    throw needsColumns(
      `quotes: ${quoted(header)} is in ${unit.name}, but the ${field} must be a level. Give it in the strikes' currency, or leave the column out.`,
    );
  }
  const bare = bareSizes(cells);
  if (!unit || !sizes || bare.length === 0) return cells;
  const size = sizes.of(bare);
  const [asDecimal, asStated] = [100 * size, (100 * size) / unit.perOne].map((value) => `${show(value, 4)}%`);
  if (size <= sizes.decimal) {
    ledger.warn(
      "stated-unit-not-used",
      `${quoted(header)} says ${unit.name}, but ${show(size, 4)} is read as ${asDecimal}, as Excel passes a cell formatted as a percent. If it is ${asStated}, give decimals under the name ${field}.`,
    );
    return cells;
  }
  const reading = `${quoted(header)} is read in ${unit.name}: ${show(size, 4)} is ${asStated}.`;
  if (unit === PERCENT && size <= sizes.doubtful)
    ledger.warn("percents-may-be-decimals", `${reading} If it is ${asDecimal}, name the column ${field}.`);
  else if (unit !== PERCENT && sizes === VOL && size < LOWEST_BLACK_BP)
    ledger.warn("vols-may-be-normal", `${reading} If these are normal vols, convert them to Black vols.`);
  else ledger.info("stated-unit", reading);
  // The percent sign keeps later steps from guessing the unit again.
  return cells.map((cell) =>
    typeof cell === "number" && numberIn(cell) !== undefined ? `${cell / (unit.perOne / 100)}%` : cell,
  );
}

export function inOurUnits(
  field: Field,
  header: string,
  cells: readonly Cell[],
  ledger: Ledger,
): readonly Cell[] {
  return (field === "maturity" || field === "days" ? inOurTime : inDecimals)(field, header, cells, ledger);
}
