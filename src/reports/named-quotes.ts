/** Quotes as a trader names them: by the day on which they expire. */
import type { Rows } from "../common/cells.js";
import { dayAt, fallsOn, statedExpiries } from "../market/curves/expiry-days.js";
import type { Chain, Quote } from "../market/quotes/chain.js";

export interface NamedQuote extends Pick<Quote, "row" | "date" | "maturity" | "strike" | "type"> {
  /** A serial day. Absent where the quotes do not fix one. */
  readonly expiry?: number;
}

export type Namer = (quote: Quote) => NamedQuote;

/** `chain` was read from `rows`. The table's own date comes first, as a maturity may end nearer to another day. */
export function namerFor(chain: Chain, rows: Rows): Namer {
  const statedOn = statedExpiries(chain, rows);
  return ({ row, date, maturity, strike, type }) => {
    const expiry = statedOn({ row }).find((day) => day && date !== undefined && fallsOn(day, maturity, date));
    return { row, date, maturity, strike, type, expiry: expiry ?? dayAt(maturity, date) };
  };
}
