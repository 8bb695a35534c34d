/** Divides a grid's cells into its parts, and tells which axis is time. */
import { type Cell, numberIn } from "../../../../common/cells.js";
import { columnOf, type Line } from "../../../text/lines.js";
import { timeUnitIn } from "../../../text/stated-units.js";
import { TIME_FIELDS } from "../../table.js";
import { columnName, namesMoneyness } from "../column-names.js";
import type { Overrides } from "../columns.js";
import { indicesOf, isAtTheMoney, isAxisLabel, isBareDelta, isDelta, timeLikeness } from "./axes.js";

export interface Frame {
  readonly above: readonly Line[];
  readonly header: readonly Cell[];
  readonly body: readonly Line[];
  /** The index of the column of labels. Its cell in the header is the grid's corner. */
  readonly sideAt: number;
  /** The indices of the columns that hold vols. */
  readonly volColumns: readonly number[];
  /** The text that states the unit of the times, or "" where none does. */
  readonly timeHeading: string;
  /** All the text above the grid and in its corner, which may say what the numbers are. */
  readonly caption: string;
}

/** The columns under a label, except those that the user has assigned. */
function volColumnsOf(header: readonly Cell[], overrides: Overrides): number[] {
  // Beside strikes, a column such as "ATM vol" sums the smile up, and is not one of its points.
  const isSummary = (cell: Cell): boolean =>
    isAtTheMoney(cell) && !/^atm[fs]?$/i.test(String(cell)) && !header.some(isDelta);
  const isLabel = (cell: Cell): boolean => isAxisLabel(cell) && !isSummary(cell);
  const labelled = indicesOf(header, isLabel);
  // Where the labels are offsets from the money, the one that is 0 arrives as a blank.
  const hasOffsets = labelled.some((index) => (numberIn(header[index]) ?? 0) < 0);
  const isZeroOffset = (cell: Cell, i: number): boolean =>
    hasOffsets && cell === null && i > labelled[0] && i < labelled[labelled.length - 1];
  return indicesOf(header, (cell, i) => !overrides?.[i + 1] && (isLabel(cell) || isZeroOffset(cell, i)));
}

/** What states the unit of the times: the corner, or else a title such as "Maturity (months)". */
function timeHeadingOf(corner: Cell, above: readonly Line[]): string {
  const titles = above
    .flatMap(({ cells }) => cells)
    .filter((cell) => TIME_FIELDS.some((field) => field === columnName(cell)?.field));
  // In a corner such as "T \ M", a lone letter names the other axis.
  const own = String(corner ?? "").replace(/(^|[\\/])\s*[a-z]\s*(?=$|[\\/])/gi, "$1");
  return timeUnitIn(own) ? String(corner) : (titles.map(String).find(timeUnitIn) ?? "");
}

/** `headerAt` is the index of the line of labels along the top. */
export function frameOf(
  lines: readonly Line[],
  headerAt: number,
  sideAt: number,
  overrides: Overrides,
): Frame {
  const above = lines.slice(0, headerAt);
  const header = lines[headerAt].cells;
  return {
    above,
    header,
    body: lines.slice(headerAt + 1),
    sideAt,
    volColumns: volColumnsOf(header, overrides),
    timeHeading: timeHeadingOf(header[sideAt], above),
    caption: [...above.flatMap(({ cells }) => cells), header[sideAt]].join(" "),
  };
}

/** Whether the expiries run down the side, with the strikes along the top. */
export function hasExpiriesDown({ header, body, sideAt, volColumns }: Frame): boolean {
  const top = volColumns.map((index) => header[index]);
  const side = columnOf(body, sideAt).filter(isAxisLabel);
  const [topScore, sideScore] = [top, side].map(timeLikeness);
  // Opposite other tenors, 10D and 25D are deltas and not days.
  if (topScore === Infinity && side.every(isBareDelta) && !top.every(isBareDelta)) return false;
  // A corner such as "K/F" says what the labels mean, not which side they are on.
  const corner = namesMoneyness(String(header[sideAt])) ? undefined : columnName(header[sideAt])?.field;

  if (corner === "strike" || (corner === "delta" && sideScore < Infinity)) return false;
  // A corner that names a time is believed, unless the top surely holds times or the side surely does not.
  if (corner && TIME_FIELDS.includes(corner) && topScore < Infinity && sideScore > -Infinity) return true;
  return sideScore >= topScore;
}
