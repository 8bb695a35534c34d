// The cleaned quotes in as few cells as will give the same fit.

import type { Calculator } from "../../../functions/workers/calculator.js";
import { call } from "../../../functions/workers/call.js";
import { isoDate } from "../../../src/common/calendar.js";
import type { Rows } from "../../../src/common/cells.js";
import type { DateReport } from "../../../src/reports/fit-report.js";
import { QUOTES_OPTIONS } from "../../../src/sheet/arguments/option-names.js";
import { asPassed, optionsText } from "../../shared/inputs/arguments.js";
import { columnsOf, type CompactCall, splitOptions } from "../../shared/writing/fallbacks.js";
import type { Terms } from "./form.js";

/** All that a fit to vols uses. Other losses also need the type, and the verdict needs any spread. */
const VOL_COLUMNS = ["maturity", "strike", "forward", "discount", "iv"];
const FURTHER_COLUMNS = [[], ["type"], ["type", "bid", "ask", "price"]];

/** `isWide` says that the fit widened the screen unasked, which QUOTES does not. */
export async function compactQuotes(
  calculator: Calculator,
  model: string,
  quotes: Rows,
  [spot, rate, dividend, options]: Terms,
  latest: DateReport,
  isWide: boolean,
): Promise<CompactCall[]> {
  const [reading, fitting] = splitOptions(options, QUOTES_OPTIONS);
  const screening = optionsText({ screen: isWide ? "wide" : "" }, String(reading ?? ""));
  const cleaned = await call(calculator, "QUOTES", [quotes, spot, rate, dividend, screening].map(asPassed));
  const varying = ["weight", "date"].filter(
    (name) => new Set(columnsOf(cleaned, [name]).slice(1).flat()).size > 1,
  );
  // The quotes have been screened once, and a second screening could drop more.
  const clauses = [fitting, "screen=off"];
  // The fit needs neither the spot nor a single date, but the market beside it needs both.
  const isPanel = varying.includes("date");
  if (latest.date !== undefined && !isPanel) clauses.push(`date=${isoDate(latest.date)}`);
  const terms = [latest.smiles[0].spot ?? null, null, null, clauses.filter(Boolean).join("; ")];
  return FURTHER_COLUMNS.map((further) => ({
    model,
    table: columnsOf(cleaned, [...VOL_COLUMNS, ...further, ...varying]),
    terms,
  }));
}
