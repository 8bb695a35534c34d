/** What a grid gives once for each expiry: a date, a spot, a forward or a rate. */
import type { Cell } from "../../../../common/cells.js";
import type { Ledger } from "../../../ledger.js";
import type { Field } from "../../chain.js";
import { columnName } from "../column-names.js";

const DOMESTIC = /^(r[\s_]?(d|dom)|dom(estic)?[\s_]*(interest )?(rate|depo|yield))(?![a-z])/i;
const FOREIGN = /^(r[\s_]?for|(for(eign)?|fgn)[\s_]*(interest )?(rate|depo|yield))(?![a-z])/i;
export const FORWARD_POINTS = /\b(fwd|forward|swap)[\s_]*(points?|pts|pips)\b/i;
const CURRENCY_RATE = /^[A-Z]{3}[\s_]+([Dd]epo(sit)?|DEPO|[Rr]ate|RATE|[Yy]ield|OIS)(?![a-z])/;

/** Headings such as "EUR Depo". Two of them do not say which currency is the domestic one. */
export const currencyRates = (headings: readonly Cell[]): Cell[] =>
  headings.filter(
    (cell) => CURRENCY_RATE.test(String(cell)) && !/^(div|dom|for|fgn|fwd|int)/i.test(String(cell)),
  );

/** The field that a heading names. Beside a domestic rate, "rf" is the foreign rate and not the risk-free one. */
export function fieldNamed(heading: Cell, headings: readonly Cell[]): Field | undefined {
  const text = String(heading);
  if (DOMESTIC.test(text)) return "rate";
  const rates = currencyRates(headings);
  if (rates.length > 1 && rates.includes(heading)) return undefined;
  const isForeign =
    FOREIGN.test(text) ||
    (/^r[\s_]?f\b/i.test(text) && headings.some((other) => DOMESTIC.test(String(other))));
  return isForeign ? "dividend" : columnName(heading)?.field;
}

/**
 * A date or a spot holds until the next is given. So does a yield that only the first of several expiries has. Any
 * other blank yield may be a 0.
 */
export function withBlanksRepeated(field: Field, cells: readonly Cell[], ledger: Ledger): readonly Cell[] {
  const isLoneYield = ["rate", "dividend"].includes(field) && cells.slice(1).every((cell) => cell === null);
  if (field !== "date" && field !== "spot" && !isLoneYield) return cells;
  let last: Cell = null;
  const filled = cells.map((cell) => (last = cell ?? last));
  if (filled.some((cell, i) => cell !== cells[i]))
    ledger.info("grid-filled-down", `A blank ${field} in the grid is read as the one before it.`);
  return filled;
}
