import type { VNode } from "preact";
import type { MissedQuote, RichAndCheap } from "../../../src/reports/misses.js";
import { significant } from "../../ui/format.js";
import { QuoteName, type QuotesPlace } from "./quote-name.js";

function Listed({
  caption,
  quotes,
  ...place
}: QuotesPlace & { caption: string; quotes: readonly MissedQuote[] }): VNode | null {
  if (quotes.length === 0) return null;
  return (
    <table class="figures missed">
      <caption>{caption}</caption>
      <thead>
        <tr>
          <th scope="col">Quote</th>
          {["Market", "Model", "By"].map((label) => (
            <th scope="col" class="number">
              {label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {quotes.map((quote) => (
          <tr>
            <QuoteName quote={quote} {...place} />
            <td class="number">{significant(quote.market, 5)}</td>
            <td class="number">{significant(quote.model, 5)}</td>
            <td class="number">{Math.abs(quote.miss).toFixed(2)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function RichAndCheapTables({ unit, richest, cheapest, ...place }: QuotesPlace & RichAndCheap): VNode {
  return (
    <>
      <Listed caption={`Richest quotes, in ${unit}`} quotes={richest} {...place} />
      <Listed caption={`Cheapest quotes, in ${unit}`} quotes={cheapest} {...place} />
      <p class="hint">
        A rich quote is above the model, and a cheap one below it.
        {unit === "half-spreads" && " Up to 1, the model is inside its spread."} An American option is shown
        at its European price.
      </p>
    </>
  );
}
