/** The table in a file of any kind. Its first bytes tell the kind, since a name's ending may lie. */
/* global TextDecoder */
import type { Rows } from "../../common/cells.js";
import { badInput, noAnswer } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { type Note, warning } from "../../common/notes.js";
import { splitSavedText } from "../text/delimited.js";
import { decode } from "../text/encoding.js";
import type { TableKind } from "../text/lines.js";
import { likeliestSheet, sheetNamed } from "./choose-sheet.js";
import type { Sheet } from "./xlsx.js";

export interface FileSettings {
  /** What the table should be. It guides the choice of a sheet, and errors are named after it. */
  readonly holds?: TableKind;
  /** The name of the workbook's sheet to read. */
  readonly sheet?: string;
}

export interface FileTable {
  readonly rows: Rows;
  /** The sheet that was read, if the file is a workbook. */
  readonly sheet?: string;
  /** The names of the sheets that hold anything. */
  readonly sheets: readonly string[];
  readonly notes: readonly Note[];
}

const ZIP = [0x50, 0x4b, 0x03, 0x04];
/** The container of an .xls workbook, and of any workbook that has a password. */
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

const GARBLED = warning(
  "unknown-encoding",
  "the file's encoding could not be told, so words in other scripts are garbled. Save it as CSV UTF-8.",
);

const startsWith = (bytes: Uint8Array, signature: readonly number[]): boolean =>
  signature.every((byte, i) => bytes[i] === byte);

function compoundFileFault(bytes: Uint8Array): string {
  return new TextDecoder("utf-16le").decode(bytes).includes("EncryptedPackage")
    ? "the workbook is encrypted. In Excel, save a copy without its password or sensitivity label."
    : "the workbook is in the old .xls format. In Excel, save it as .xlsx or CSV.";
}

async function filledSheets(bytes: Uint8Array, argument: string): Promise<Sheet[]> {
  // Most sessions open no workbook, so its reader is loaded only now.
  const { readSheets } = await import(/* webpackChunkName: "xlsx" */ "./xlsx.js").catch(() => {
    throw noAnswer(
      "TCL could not load its reader of workbooks. Check the connection, and open the file again.",
    );
  });
  const sheets = await readSheets(bytes).catch(() => {
    throw badInput(
      `${argument}: The file is not text, nor a readable .xlsx workbook. It may be damaged, or be an .xlsb, .ods or .zip file. Open it in Excel, and save it as .xlsx or CSV.`,
    );
  });
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  if (filled.length === 0) throw badInput(`${argument}: every sheet of the workbook is empty.`);
  return filled;
}

/** Reads delimited text or an .xlsx workbook. */
export async function tableFromFile(
  bytes: Uint8Array,
  { holds, sheet }: FileSettings = {},
): Promise<FileTable> {
  const argument = holds ?? "file";
  if (startsWith(bytes, COMPOUND_FILE)) throw badInput(`${argument}: ${compoundFileFault(bytes)}`);
  if (!startsWith(bytes, ZIP)) {
    if (sheet !== undefined) throw badInput(`${argument}: the file is text, and has no sheets. Name none.`);
    const { text, isGarbled } = decode(bytes);
    return { rows: splitSavedText(text, argument), sheets: [], notes: isGarbled ? [GARBLED] : [] };
  }
  const sheets = await filledSheets(bytes, argument);
  const chosen = sheet === undefined ? likeliestSheet(sheets, holds) : sheetNamed(sheets, sheet, argument);
  if (chosen.isUncalculated) {
    throw badInput(
      `${argument}: sheet ${quoted(chosen.name)} has formulas whose values were not saved. Open the workbook in Excel, and save it again.`,
    );
  }
  return { rows: chosen.rows, sheet: chosen.name, sheets: sheets.map(({ name }) => name), notes: [] };
}
