// Excel's spelling of areas and text, for formulas.

import type { Area } from "./port.js";

export function columnLetters(column: number): string {
  return (
    (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26))
  );
}

/** An absolute reference. It names the sheet unless the formula is on the same one. */
export function referenceTo({ sheet, row, column, height, width }: Area, fromSheet?: string): string {
  const cell = (down: number, across: number): string =>
    `$${columnLetters(column + across)}$${row + down + 1}`;
  const cells = height * width === 1 ? cell(0, 0) : `${cell(0, 0)}:${cell(height - 1, width - 1)}`;
  return sheet === fromSheet ? cells : `'${sheet.replaceAll("'", "''")}'!${cells}`;
}

const LONGEST_LITERAL = 255;

/** Text inside a formula. Excel refuses a long literal, so that is joined from pieces. */
export function textLiteral(text: string): string {
  const pieces = text.match(new RegExp(`[^]{1,${LONGEST_LITERAL}}`, "g")) ?? [""];
  return pieces.map((piece) => `"${piece.replaceAll('"', '""')}"`).join("&");
}
