// The formats that suit a fitted block or a ranking.

import { header, widthFor } from "../../workbook/formats.js";
import type { Format, NumberFormat } from "../../workbook/port.js";
import type { Block } from "../results/block.js";

/** The figures that are shares, by the label of their row or their column. */
const SHARE = /^(ivrmse|ape|insideSpread|layerShare|move@.*)$/;
/** Four decimals give three digits from the first of these on, and are clutter from the second on. */
const FOUR_DECIMALS = { from: 0.01, to: 100 };

/** Undefined for a count. No format may show a small parameter as 0. */
function numberFormatOf(value: number, labels: readonly unknown[]): NumberFormat | undefined {
  if (labels.some((label) => SHARE.test(String(label)))) return "0.00%";
  if (labels[0] === "date") return "yyyy-mm-dd";
  if (Number.isInteger(value)) return undefined;
  if (Math.abs(value) < FOUR_DECIMALS.from) return "0.00E+00";
  return Math.abs(value) < FOUR_DECIMALS.to ? "0.0000" : "#,##0.00";
}

export function resultFormats(result: Block): Format[] {
  const [names] = result;
  const numbers = result.flatMap((cells, row) =>
    cells.flatMap((cell, column): Format[] => {
      const numberFormat = typeof cell === "number" && numberFormatOf(cell, [cells[0], names[column]]);
      return numberFormat ? [{ row, column, height: 1, width: 1, numberFormat }] : [];
    }),
  );
  const columns = names.map((_, column): Format => {
    const texts = result.map((cells) => cells[column]).filter((cell) => typeof cell === "string");
    const holdsNumbers = result.some((cells) => typeof cells[column] === "number");
    return { ...widthFor(column, texts), alignment: holdsNumbers ? "Right" : undefined };
  });
  return [header(0, 0, names.length), ...columns, ...numbers];
}
