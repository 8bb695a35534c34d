// The one place where a saved file becomes rows of cells. It uses nothing of Node's, so a page can share it.

import Papa from "papaparse";
import { numberIn } from "../src/common/cells.js";
import type { Cell, Rows } from "../src/common/cells.js";
import { badInput } from "../src/common/errors.js";

/** The comma is last because it loses ties: in a file split by any other, it may be the decimal mark. */
const DELIMITERS = ["\t", ";", "|", ","];
const LINES_SAMPLED = 100;

const POINT_NUMBER = /^[+-]?(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?(e[+-]?\d+)?\s?%?$/i;
const COMMA_NUMBER = /^[+-]?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?(e[+-]?\d+)?\s?%?$/i;

/** The rectangle of cells that Excel would hold on opening the file. Empty lines stay, to keep row numbers. */
export function rowsFromBytes(bytes: Uint8Array): Rows {
  const text = decode(bytes).replace(/\r\n?/g, "\n").trimEnd();
  if (text.includes("\0"))
    throw badInput("The file is not text. If it is a workbook, save the sheet as CSV.");

  const delimiter = delimiterOf(text);
  const { data: lines } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  const decimalComma = hasDecimalCommas(lines, delimiter);
  const width = lines.reduce((widest, fields) => Math.max(widest, fields.length), 0);
  return lines.map((fields) =>
    Array.from({ length: width }, (_, column) => cellOf(fields[column]?.trim() ?? "", decimalComma)),
  );
}

function decode(bytes: Uint8Array): string {
  // Without a byte order mark, UTF-16 shows in the zero half of a Latin letter.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The delimiter that splits the most lines. Unlike a test for even columns, this survives title lines. */
function delimiterOf(text: string): string {
  const sample = text.split("\n", LINES_SAMPLED).map((line) => line.replace(/"[^"]*"/g, ""));
  const counts = DELIMITERS.map((delimiter) => sample.filter((line) => line.includes(delimiter)).length);
  return DELIMITERS[counts.indexOf(Math.max(...counts))];
}

/** "4,150" reads both ways, so the fields that read only one way decide; failing those, a semicolon does. */
function hasDecimalCommas(lines: string[][], delimiter: string): boolean {
  let lead = 0;
  for (const fields of lines) {
    for (const field of fields) lead += Number(COMMA_NUMBER.test(field)) - Number(POINT_NUMBER.test(field));
  }
  return lead === 0 ? delimiter === ";" : lead > 0;
}

function cellOf(field: string, decimalComma: boolean): Cell {
  if (field === "") return null;
  return numberIn(withDecimalPoint(field, decimalComma)) ?? field;
}

function withDecimalPoint(field: string, decimalComma: boolean): string {
  if (decimalComma) return COMMA_NUMBER.test(field) ? field.replaceAll(".", "").replace(",", ".") : field;
  return POINT_NUMBER.test(field) ? field.replaceAll(",", "") : field;
}
