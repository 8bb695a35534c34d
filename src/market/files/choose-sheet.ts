/** Which of a workbook's sheets to read. */
import { numberIn, type Rows } from "../../common/cells.js";
import { attempt, badInput, TclError } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { readHistory } from "../history/read-history.js";
import { columnName } from "../quotes/layout/column-names.js";
import { MOST_HEADING_LINES, type TableKind } from "../text/lines.js";
import type { Sheet } from "./xlsx.js";

/** A few strikes in a sheet of inputs or notes are no table. */
const FEWEST_NUMBERS = 10;
/** More would not fit in a message. */
const MOST_NAMES_LISTED = 4;

function kindOf(rows: Rows): TableKind | undefined {
  const heading = rows.slice(0, MOST_HEADING_LINES).flat();
  if (heading.some((cell) => columnName(cell)?.field === "strike")) return "quotes";
  return attempt(() => readHistory(rows)) instanceof TclError ? undefined : "history";
}

/** A sheet of the kind wanted comes first, then one of no known kind, as a grid of vols is. Size settles ties. */
export function likeliestSheet(sheets: readonly Sheet[], wanted?: TableKind): Sheet {
  if (sheets.length === 1) return sheets[0];
  const ranked = sheets.map((sheet) => {
    const numbers = sheet.rows.flat().filter((cell) => numberIn(cell) !== undefined).length;
    if (numbers < FEWEST_NUMBERS) return { sheet, numbers, rank: 3 };
    const kind = kindOf(sheet.rows);
    return { sheet, numbers, rank: kind === undefined ? 1 : kind === (wanted ?? kind) ? 0 : 2 };
  });
  return ranked.sort((a, b) => a.rank - b.rank || b.numbers - a.numbers)[0].sheet;
}

/** As in Excel, the case of a name does not matter. */
export function sheetNamed(sheets: readonly Sheet[], wanted: string, argument: string): Sheet {
  const sheet = sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (sheet) return sheet;
  const names = sheets.slice(0, MOST_NAMES_LISTED).map(({ name }) => quoted(name));
  const more = sheets.length > names.length ? ` or ${sheets.length - names.length} more` : "";
  throw badInput(
    `${argument}: no sheet named ${quoted(wanted)} holds anything. Choose ${names.join(", ")}${more}.`,
  );
}
