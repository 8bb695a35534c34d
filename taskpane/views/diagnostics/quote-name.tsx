// How Diagnostics names an expiry and a quote.

import type { VNode } from "preact";
import { isoDate } from "../../../src/common/calendar.js";
import type { NamedQuote } from "../../../src/reports/named-quotes.js";
import { significant, tenor } from "../../ui/format.js";
import type { Area } from "../../workbook/port.js";

type Expiry = Pick<NamedQuote, "expiry" | "maturity">;

export const expiryName = ({ expiry, maturity }: Expiry): string =>
  expiry === undefined ? tenor(maturity) : isoDate(expiry);

export interface QuotesPlace {
  readonly quotesArea?: Area;
  readonly onGoTo: (area: Area) => void;
}

/** `row` counts from 1 at the top of the quotes. On a sheet it is shown as the sheet numbers it, and leads there. */
function QuoteRow({ row, quotesArea, onGoTo }: QuotesPlace & { row: number }): VNode {
  if (!quotesArea) return <>Row {row}</>;
  const sheetRow = quotesArea.row + row;
  return (
    <button
      type="button"
      class="link"
      title="Select this row in the sheet"
      onClick={() => onGoTo({ ...quotesArea, row: sheetRow - 1, height: 1 })}
    >
      Sheet row {sheetRow}
    </button>
  );
}

/** The first cell of a quote's row in a table. */
export function QuoteName({
  quote,
  showsDate,
  ...place
}: QuotesPlace & { quote: NamedQuote; showsDate?: boolean }): VNode {
  const { row, date, strike, type } = quote;
  return (
    <th scope="row">
      {significant(strike, 7)} {type}, <span class="unbroken">{expiryName(quote)}</span>
      <div class="muted">
        <QuoteRow row={row} {...place} />
        {showsDate && date !== undefined && `, quoted ${isoDate(date)}`}
      </div>
    </th>
  );
}
