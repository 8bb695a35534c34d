/** The sheets of an .xlsx workbook, as the cells that Excel would pass to a function. */
import { serialAt } from "../../common/calendar.js";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import type { Cell, Rows } from "../../common/cells.js";

export interface Sheet {
  readonly name: string;
  /** From A1, so that rows and columns keep their numbers. */
  readonly rows: Rows;
  /** Whether it has formulas whose values were not saved, as when a program wrote the file. */
  readonly isUncalculated: boolean;
}

/** The days by which a date's serial number is smaller in a workbook that counts from 1904. */
const DAYS_TO_1904 = 1462;
/** The library rounds times down to the millisecond, which can make 16:00 into 15:59:59.999. */
const TIME_STEP_MS = 10;

const COUNTS_FROM_1904 = /\bdate1904="(1|true)"/;
const ERROR_TEXT = /^#(N\/A|[A-Z_/0]+[!?])$/;
const FORMULA_WITHOUT_VALUE =
  /<c (?![^>]*\bt="str")[^>]*?\b(r="\w+")[^>]*><f\b[^>]*>(?:[^<]*<\/f>)?(?:<v ?\/>|<v><\/v>)?<\/c>/g;
const UNCALCULATED = "#UNCALCULATED!";

/** The library would leave errors and formulas without values blank, and read ISO times in the local zone. */
function withNothingLost(xml: string): string {
  return xml
    .replace(FORMULA_WITHOUT_VALUE, `<c $1 t="e"><v>${UNCALCULATED}</v></c>`)
    .replace(/(<(?:\w+:)?c [^>]*\bt=)"e"/g, '$1"str"')
    .replace(/(\bt="d"[^>]*><v>[\d-]+T[\d:.]+)</g, "$1Z<");
}

function cellOf(value: unknown, daysToAdd: number): Cell {
  if (typeof value === "string" && ERROR_TEXT.test(value)) return new Error(value);
  if (!(value instanceof Date)) return value as Cell;
  const serial = serialAt(Math.round(value.getTime() / TIME_STEP_MS) * TIME_STEP_MS);
  // A time of day alone has no date to move.
  return serial < 1 ? serial : serial + daysToAdd;
}

export async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  const parts = unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/.test(name) });
  const workbook = strFromU8(parts["xl/workbook.xml"]);
  // The library knows only one spelling of this flag, so it is applied here instead.
  const daysToAdd = COUNTS_FROM_1904.test(workbook) ? DAYS_TO_1904 : 0;
  parts["xl/workbook.xml"] = strToU8(workbook.replace(COUNTS_FROM_1904, ""));
  for (const name of Object.keys(parts).filter((path) => path.startsWith("xl/worksheets/")))
    parts[name] = strToU8(withNothingLost(strFromU8(parts[name])));

  // Packed without compression, which also keeps the library from starting workers of its own.
  const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).buffer);
  // A chart that has a sheet to itself comes without data.
  return sheets.map(({ sheet, data = [] }) => ({
    name: sheet,
    rows: data.map((values) => values.map((value) => cellOf(value, daysToAdd))),
    isUncalculated: data.some((values) => values.includes(UNCALCULATED)),
  }));
}
