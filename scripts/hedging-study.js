/**
 * `npm run study:hedging`: on each Wednesday of 2011, fits a model to the S&P 500's
 * options, and hedges each with the index until the next. It prints the root mean square of what is left, in index points.
 */
import { CALIBRATE, GREEKS, MARKET } from "tcl-excel/sheet";
import { cellOf, dataRows } from "../bench/measure.js";

const MODELS = ["Heston", "Bates", "JH", "JH-TERM"];
const MS_PER_DAY = 86_400_000;

const [header, ...rows] = dataRows("tidy/spx_2011_weekly_panel.csv");
const quotes = rows.map((row) => ({ row, ...Object.fromEntries(header.map((name, j) => [name, row[j]])) }));
const weeks = [...new Set(quotes.map(({ date }) => date))].map((day) =>
  quotes.filter(({ date }) => date === day),
);
const contractOf = ({ date, T, strike, type }) =>
  [Math.round(Date.parse(date) / MS_PER_DAY + 365 * T), strike, type].join();

/** For each option that is quoted in both weeks, what is left with no hedge, with delta and with bsdelta. */
function errorsOver(name, week, next) {
  const table = [header, ...week.map(({ row }) => row)];
  const [model, market] = [CALIBRATE(name, table), MARKET(table)];
  const later = new Map(next.map((quote) => [contractOf(quote), quote]));
  const held = week.filter((quote) => later.has(contractOf(quote)));
  const [strikes, maturities, types] = ["strike", "T", "type"].map((field) =>
    held.map((quote) => [quote[field]]),
  );
  const [, ...deltas] = GREEKS(model, market, strikes, maturities, null, null, types, "delta, bsdelta");
  const move = next[0].spot - cellOf(market, "spot");
  return held.map((quote, i) =>
    [0, ...deltas[i]].map((delta) => later.get(contractOf(quote)).price - quote.price - delta * move),
  );
}

console.log("| Model | Options | No hedge | `delta` | `bsdelta` |\n| --- | --- | --- | --- | --- |");
for (const name of MODELS) {
  const errors = weeks.slice(1).flatMap((next, n) => errorsOver(name, weeks[n], next));
  const rms = (j) =>
    Math.sqrt(errors.reduce((sum, each) => sum + each[j] ** 2, 0) / errors.length).toFixed(2);
  console.log(`| ${name} | ${errors.length} | ${[0, 1, 2].map(rms).join(" | ")} |`);
}
