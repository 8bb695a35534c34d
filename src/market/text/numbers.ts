/** Numbers as a locale writes them: 1,234.50 or 1.234,50, with or without a currency sign. */
import { type Cell, numberIn, type Rows } from "../../common/cells.js";

const POINT_NUMBER = /^[+-]?(\d+|[1-9]\d{0,2}(,\d\d)*(,\d{3})+)(\.\d+)?(e[+-]?\d+)?%?$/i;
const COMMA_NUMBER = /^[+-]?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?(e[+-]?\d+)?%?$/i;
/** A currency sign, a space before %, a space or apostrophe between thousands, or the s that marks a settlement. */
const DECORATION =
  /[$€£¥₹]\s?|\s(?=[%$€£¥₹])|(?<=^[+-]?[\d\s'’]{1,12})[\s'’](?=\d{3}(?!\d))|(?<=\d[.,]\d+)s$/g;
/** In characters. Longer text is no number, and is kept from the patterns above. */
const LONGEST_NUMBER = 40;

function undecorated(text: string): string {
  return text.length > LONGEST_NUMBER
    ? ""
    : text.normalize("NFKC").trim().replaceAll("\u2212", "-").replace(DECORATION, "");
}

/** "4,150" reads both ways, so the cells that read only one way decide. Undefined where none does. */
export function hasDecimalCommas(rows: Rows): boolean | undefined {
  let commaLead = 0;
  for (const cells of rows) {
    for (const cell of cells) {
      if (typeof cell !== "string" || !/[.,]/.test(cell)) continue;
      const text = undecorated(cell);
      commaLead += Number(COMMA_NUMBER.test(text)) - Number(POINT_NUMBER.test(text));
    }
  }
  return commaLead === 0 ? undefined : commaLead > 0;
}

/** The number in a text. A percent stays text, with a decimal point, because its sign tells the unit. */
export function withPlainNumber(text: string, decimalComma: boolean): Cell {
  let digits = undecorated(text);
  if (!decimalComma && POINT_NUMBER.test(digits)) digits = digits.replaceAll(",", "");
  if (decimalComma && COMMA_NUMBER.test(digits)) digits = digits.replaceAll(".", "").replace(",", ".");
  const value = numberIn(digits);
  return value === undefined ? text : digits.endsWith("%") ? digits : value;
}

export const numbersIn = (cells: readonly Cell[] = []): number[] =>
  cells.map(numberIn).filter((value) => value !== undefined);

/** The absolute values of the bare numbers. Text such as "4%" is left out, as it carries its own unit. */
export const bareSizes = (cells: readonly Cell[] = []): number[] =>
  cells.filter((cell) => typeof cell === "number").map(Math.abs);

export const endsInPercent = (cell: Cell): boolean => String(cell).endsWith("%");
