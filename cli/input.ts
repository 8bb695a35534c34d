// Flags and files, turned into what Excel would pass.

import { existsSync, readFileSync } from "node:fs";
import { numberIn } from "../src/common/cells.js";
import type { Cell, Rows } from "../src/common/cells.js";
import { badInput } from "../src/common/errors.js";
import { quoted } from "../src/common/names.js";
import { noteText } from "../src/common/notes.js";
import { tableFromFile } from "../src/market/files/read-file.js";
import { splitSavedText } from "../src/market/text/delimited.js";
import { decode } from "../src/market/text/encoding.js";
import type { TableKind } from "../src/market/text/lines.js";
import { printRemark } from "./output.js";

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export const SHEET_HELP = "the sheet to read, if the file is a workbook";

/** The table in a file. `sheet` is the value of the flag `sheetFlag`. */
export async function fileRows(
  path: string,
  holds: TableKind,
  sheet: unknown,
  sheetFlag: string = "--sheet",
): Promise<Rows> {
  const table = await tableFromFile(fileBytes(path), { holds, sheet: sheet as string | undefined });
  for (const note of table.notes) printRemark(noteText(note));
  const others = table.sheets.filter((name) => name !== table.sheet).map((name) => quoted(name));
  if (sheet === undefined && table.sheet !== undefined && others.length > 0)
    printRemark(
      `${holds}: read sheet ${quoted(table.sheet)}. ${sheetFlag} chooses another: ${others.join(", ")}.`,
    );
  return table.rows;
}

/** A chain has strikes and types too, so the sheet that holds the positions is not guessed. */
export async function positionRows(path: string, sheet: unknown): Promise<Rows> {
  const table = await tableFromFile(fileBytes(path), { sheet: sheet as string | undefined });
  for (const note of table.notes) printRemark(noteText(note));
  if (sheet !== undefined || table.sheets.length <= 1) return table.rows;
  const names = table.sheets.map((name) => quoted(name)).join(", ");
  throw badInput(`positions: the workbook has several sheets. Choose one with --sheet: ${names}.`);
}

function fileBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw badInput(`Cannot read ${path}: ${READ_FAILURES[code] ?? message}.`);
  }
}

function isPath(text: string): boolean {
  return /\.csv$/i.test(text) || (/[./\\]/.test(text) && existsSync(text));
}

/** The cells of a .csv file that is read as it stands, with no search for a table in it. */
export function blockFrom(path: string, name: string): Rows {
  return splitSavedText(decode(fileBytes(path)).text, name);
}

/** A model's name or text, or the block in a .csv file such as `calibrate` prints. */
export function modelFrom(text: string): string | Rows {
  return isPath(text) ? blockFrom(text, "model") : text;
}

/** Terms as text, or the block or table in a .csv file. */
export function termsFrom(text: string): string | Rows {
  return isPath(text) ? blockFrom(text, "terms") : text;
}

export function cellFrom(text: string): Cell {
  return numberIn(text) ?? text.trim();
}

/** A number, or the table in a .csv file. */
export function numberOrTableFrom(text: string, name: string): Cell | Rows {
  return isPath(text) ? blockFrom(text, name) : cellFrom(text);
}

function listFrom(list: string): Cell[] {
  if (/\d,0\d/.test(list))
    throw badInput(`${list} seems to have a thousands separator, but commas separate values. Leave it out.`);
  return list.split(",").map(cellFrom);
}

export function rowFrom(list: string): Rows {
  return [listFrom(list)];
}

export function columnFrom(list: string): Rows {
  return listFrom(list).map((cell) => [cell]);
}

/** A list as a column, or the table in a .csv file. */
export function listOrTableFrom(text: string, name: string): Rows {
  return isPath(text) ? blockFrom(text, name) : columnFrom(text);
}
