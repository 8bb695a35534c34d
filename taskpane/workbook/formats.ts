// The formats that suit a table.

import type { Format } from "./port.js";

/** Serial days from 1927 to 2119. A number outside them, such as 20230215, would show as ####. */
const isSerialDay = (cell: unknown): boolean => typeof cell === "number" && cell >= 10_000 && cell < 80_000;
const DATE_HEADER = /date$|^expiry$|^expiration$/i;

export function bold(row: number, column: number, height: number = 1, width: number = 1): Format {
  return { row, column, height, width, bold: true };
}

export function dates(row: number, column: number, height: number = 1): Format {
  return { row, column, height, width: 1, numberFormat: "yyyy-mm-dd" };
}

/** A bold header, and dates in the columns that are named for them and hold them. None without a header. */
export function tableFormats([header, ...body]: readonly (readonly unknown[])[]): Format[] {
  if (body.length === 0 || header.some((cell) => typeof cell === "number")) return [];
  const dateColumns = header.flatMap((name, column) =>
    DATE_HEADER.test(String(name)) && body.every((row) => isSerialDay(row[column])) ? [column] : [],
  );
  return [bold(0, 0, 1, header.length), ...dateColumns.map((column) => dates(1, column, body.length))];
}

export function moved(formats: readonly Format[], down: number, across: number): Format[] {
  return formats.map((format) => ({ ...format, row: format.row + down, column: format.column + across }));
}
