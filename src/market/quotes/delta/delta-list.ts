/** The stage at which a table that is quoted by delta gets its strikes. A grid by delta arrives here as a list. */
import { type Cell, numberIn } from "../../../common/cells.js";
import { isSpotDelta } from "../../../engines/closed-form/delta-strikes.js";
import { type Fault, fault, Ledger } from "../../ledger.js";
import { needsColumns } from "../../needs.js";
import type { Field, QuoteSettings } from "../chain.js";
import { NO_FORWARD } from "../forwards/forwards.js";
import { noUsableRow } from "../refusals.js";
import { type Columns, PRICE_FIELDS, type QuoteTable, throughout, withColumns } from "../table.js";
import { deltaQuotes } from "./delta-quotes.js";
import { deltaExpiries, deltaMarketOf } from "./expiries.js";
import { isSpread } from "./pillars.js";
import { type Conventions, type DeltaQuote, smilePoints } from "./smile-points.js";
import { withSurfaceForwards } from "./standard-surface.js";
import type { SmilePoint } from "./wings.js";

const DEFAULTS: Conventions = { delta: "spot", atm: "neutral", butterfly: "smile" };

/** Names the conventions that bear on these quotes, and says which of them were assumed. */
function conventionsFor(quotes: readonly DeltaQuote[], settings: QuoteSettings, ledger: Ledger): Conventions {
  const { delta = DEFAULTS.delta, atm = DEFAULTS.atm, butterfly = DEFAULTS.butterfly } = settings;
  const conventions = { delta, atm, butterfly };
  const names: (keyof Conventions)[] = ["delta"];
  if (quotes.some(({ pillar }) => pillar?.kind === "atm")) names.push("atm");
  if (quotes.some(({ pillar }) => isSpread(pillar))) names.push("butterfly");
  const stated = names.map((name) => `${name}=${conventions[name]}${settings[name] ? "" : " (assumed)"}`);
  const advice = names.every((name) => settings[name]) ? "" : " Set these options if the source differs.";
  ledger.info("delta-conventions", `Strikes are found from deltas, with ${stated.join("; ")}.${advice}`);
  return conventions;
}

function warnOfMissingRates(columns: Columns, settings: QuoteSettings, ledger: Ledger): void {
  if (settings.market) return;
  const hasRate = columns.rate || columns.discount || settings.rate;
  if (columns.dividend || settings.dividend || (hasRate && (columns.spot || settings.spot))) return;
  if (columns.forward && !isSpotDelta(settings.delta ?? DEFAULTS.delta)) return;
  ledger.warn(
    "deltas-without-rates",
    "strikes by delta depend on the rates, and those not given are taken as 0. Give the spot, the rate, and the foreign rate as the dividend.",
  );
}

/** A spot in the titles cannot be checked against strikes that are not yet known, so it becomes a column. */
function withTitleSpotColumn(table: QuoteTable, settings: QuoteSettings, ledger: Ledger): QuoteTable {
  const { spot } = table.titles;
  if (!spot || settings.spot || table.columns.spot) return table;
  ledger.info("spot-from-title", `The spot is ${spot}, from the lines above the quotes.`);
  return withColumns(table, { spot: throughout(table, spot) });
}

function pointsOf(table: QuoteTable, settings: QuoteSettings, ledger: Ledger): (SmilePoint | Fault)[] {
  const quotes = deltaQuotes(table.columns, ledger);
  const conventions = conventionsFor(quotes, settings, ledger);
  const points = throughout<SmilePoint | Fault>(table, NO_FORWARD);
  const trial = new Ledger();
  for (const entries of deltaExpiries(table, settings, trial)) {
    const own = entries.map(({ row }) => quotes[row]);
    const smile = smilePoints(own, deltaMarketOf(entries[0], settings), conventions, ledger);
    entries.forEach(({ row }, i) => (points[row] = smile[i]));
  }
  for (const { row, reason } of trial.dropped) points[row] = fault("no-expiry-terms", reason);
  return points;
}

export function withDeltaStrikes(given: QuoteTable, settings: QuoteSettings, ledger: Ledger): QuoteTable {
  const { delta, strike, iv, bidIv, askIv } = given.columns;
  if (!delta) return given;
  if (strike) return withSurfaceForwards(given, settings, ledger);
  if (!iv && !(bidIv && askIv))
    throw needsColumns(
      "quotes: the table has deltas, but no strikes or vols. Add a column named strike, or iv.",
    );

  const table = withTitleSpotColumn(given, settings, ledger);
  const points = pointsOf(table, settings, ledger);
  warnOfMissingRates(table.columns, settings, ledger);
  const kept = points.flatMap((point, index) => {
    if (!("reason" in point)) return [{ ...point, index }];
    ledger.drop({ row: table.rows[index] }, point);
    return [];
  });
  if (kept.length === 0) throw noUsableRow("Check the deltas and their vols", ledger);

  // The strikes were made from the vols, so no price that stands beside them may take their place.
  const columns = Object.entries(table.columns)
    .filter(([field]) => !PRICE_FIELDS.includes(field as Field))
    .map(([field, cells]) => [field, kept.map(({ index }) => cells[index])] as const);
  // A wing's vol is written with a percent sign, which keeps later steps from guessing its unit.
  const vols =
    iv && kept.map(({ vol, index }): Cell => (numberIn(iv[index]) === vol ? iv[index] : `${100 * vol}%`));
  return {
    ...table,
    rows: kept.map(({ index }) => table.rows[index]),
    columns: {
      ...Object.fromEntries(columns),
      strike: kept.map((point) => point.strike),
      ...(vols && { iv: vols }),
    },
  };
}
