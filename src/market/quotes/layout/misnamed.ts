/** Columns whose names mislead, as the columns beside them show. */
import { quoted } from "../../../common/names.js";
import { extent } from "../../../math/statistics.js";
import type { Ledger } from "../../ledger.js";
import { readDate } from "../../text/dates.js";
import type { Field } from "../chain.js";
import { namesContracts } from "../underlyings.js";
import { CHOSEN_BY_USER, type Column, QUOTE_FIELDS } from "./columns.js";

/** A price that stays the same over this share of the steps between strikes is no option's, even with many at one tick. */
const UNMOVED_SHARE = 0.9;
/** Fewer steps between strikes than this may leave a price unmoved by chance. */
const FEWEST_STEPS = 4;

const cellsOf = (field: Field, columns: readonly Column[]): Column["cells"] =>
  columns.find((column) => column.field === field)?.cells ?? [];

/** Deribit's creation_timestamp is when a snapshot was taken, or in its list of instruments when each was listed. */
function holdsListingDates({ field, header, cells }: Column, columns: readonly Column[]): boolean {
  if (field !== "date" || !/^creation/i.test(header)) return false;
  const [first, last] = extent(cells.flatMap((cell) => readDate(cell).dmy ?? []));
  // Snapshots of several days repeat their contracts.
  const symbols = cellsOf("symbol", columns);
  return last - first > 1 && new Set(symbols).size === symbols.length;
}

/** B3's TckrSymb is the option's own code, where India's is the underlying's. */
function holdsContractCodes(column: Column, columns: readonly Column[]): boolean {
  const isCodes = ({ cells }: Column): boolean => namesContracts(cells, cellsOf("strike", columns));
  return (
    column.field === "underlying" &&
    columns.some((other) => other !== column && other.field === "underlying" && !isCodes(other)) &&
    isCodes(column)
  );
}

/** Beside another quote, a "Price" that does not move with the strike is the underlying's. A blank or a 0 says nothing. */
function holdsSpot({ field, side, cells }: Column, columns: readonly Column[]): boolean {
  if (field !== "price" || side) return false;
  if (!columns.some((other) => other.field !== field && QUOTE_FIELDS.includes(other.field))) return false;
  const strikes = cellsOf("strike", columns);
  const unmoved = strikes.flatMap((strike, i) =>
    cells[i] && cells[i - 1] && strike !== strikes[i - 1] ? [cells[i] === cells[i - 1]] : [],
  );
  return unmoved.length >= FEWEST_STEPS && unmoved.filter(Boolean).length >= UNMOVED_SHARE * unmoved.length;
}

export function withMisnamedCorrected(columns: readonly Column[], ledger: Ledger): Column[] {
  return columns.flatMap((column): Column[] => {
    if (column.rank === CHOSEN_BY_USER) return [column];
    if (holdsListingDates(column, columns) || holdsContractCodes(column, columns)) return [];
    if (!holdsSpot(column, columns)) return [column];
    if (columns.some(({ field }) => field === "spot")) return [];
    ledger.info(
      "price-is-spot",
      `${quoted(column.header)} does not move with the strike, so it is read as the spot.`,
    );
    return [{ ...column, field: "spot" }];
  });
}
