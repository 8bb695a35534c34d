// Flags and files, turned into what Excel would pass.

import { existsSync, readFileSync } from "node:fs";
import { numberIn } from "../src/common/cells.js";
import type { Cell, Rows } from "../src/common/cells.js";
import { badInput } from "../src/common/errors.js";
import { rowsFromBytes } from "../src/market/text/delimited.js";

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export function fileRows(path: string): Rows {
  return rowsFromBytes(fileBytes(path));
}

function fileBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw badInput(`Cannot read ${path}: ${READ_FAILURES[code] ?? message}.`);
  }
}

/** A model's name or text, or the block in a .csv file such as `calibrate` prints. */
export function modelFrom(text: string): string | Rows {
  const isPath = /\.csv$/i.test(text) || (/[./\\]/.test(text) && existsSync(text));
  return isPath ? fileRows(text) : text;
}

export function cellFrom(text: string): Cell {
  return numberIn(text) ?? text.trim();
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
