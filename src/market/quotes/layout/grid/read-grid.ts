/** A grid of vols or prices: expiries down one side and strikes, moneyness or deltas along the other, either way up. */
import { type Cell, numberIn } from "../../../../common/cells.js";
import { badInput } from "../../../../common/errors.js";
import { quoted } from "../../../../common/names.js";
import { medianOfDefined } from "../../../../math/statistics.js";
import { counted, type Ledger } from "../../../ledger.js";
import { needsColumns } from "../../../needs.js";
import { widthOf } from "../../../text/lines.js";
import { endsInPercent } from "../../../text/numbers.js";
import type { QuoteSettings } from "../../chain.js";
import {
  checkRowCount,
  type QuoteTable,
  TIME_FIELDS,
  withColumns,
  withoutBlankColumns,
} from "../../table.js";
import { noteUnread } from "../list.js";
import { RELATIVE_STRIKES_WITH_PRICES } from "../moneyness.js";
import { readTitles } from "../titles.js";
import { FACT_FIELDS } from "./axes.js";
import { withMids } from "./bid-ask.js";
import { deltaLabels } from "./delta-labels.js";
import { type Frame, hasExpiriesDown } from "./frame.js";
import { withFxCarry } from "./fx-carry.js";
import type { Grid } from "./grid.js";
import { holdsPrices, priceTypes, saysPrices } from "./prices.js";
import { smilesInColumns, smilesInRows } from "./smiles.js";
import { givesStrikes, listedStrikes, strikesFromLabels } from "./strikes.js";

export function readGrid(frame: Frame, settings: QuoteSettings, ledger: Ledger): QuoteTable {
  const { caption } = frame;
  checkRowCount(frame.volColumns.length * frame.body.length);

  const givenSpot = settings.spot || readTitles(frame.above).spot;
  const cells = hasExpiriesDown(frame)
    ? smilesInRows(frame, settings.columns, ledger)
    : smilesInColumns(frame, ledger);
  const whole = withMids(withFxCarry(cells, frame, settings, givenSpot, ledger), ledger);
  const strikeLines = whole.smiles.filter((line) => givesStrikes(line, whole.labels));
  const grid = { ...whole, smiles: whole.smiles.filter((line) => !givesStrikes(line, whole.labels)) };
  const table = unrolled(grid, frame);

  const level =
    givenSpot ?? medianOfDefined(grid.smiles.map(({ facts }) => numberIn(facts.spot ?? facts.forward)));
  const deltas = deltaLabels(grid.labels, caption, level, ledger);
  if (deltas) {
    if (saysPrices(caption.replace(/premium[\s-]*(adj|incl|excl)/gi, "")))
      throw needsColumns(
        "quotes: the grid holds prices by delta, and only vols are read by delta. Give vols, or strikes.",
      );
    noteLayout(grid, frame, "vols", "delta", ledger);
    return withColumns(table, { delta: grid.smiles.flatMap(() => deltas) });
  }

  const isPrices = holdsPrices(grid, caption, table, settings, ledger);
  const { strikes, spot } =
    listedStrikes(grid, strikeLines, ledger) ?? strikesFromLabels(grid, caption, givenSpot, isPrices, ledger);
  noteLayout(grid, frame, isPrices ? "prices" : "vols", "strike", ledger);
  if (isPrices && strikeLines.length === 0 && strikes[0] !== grid.labels)
    ledger.note(RELATIVE_STRIKES_WITH_PRICES);
  const struck = {
    ...table,
    columns: withoutBlankColumns({ ...table.columns, strike: strikes.flat() }),
    titles: { ...table.titles, spot: table.titles.spot ?? spot },
  };
  return isPrices ? asPrices(struck, priceTypes(grid, strikes, caption), caption) : struck;
}

/** The grid as a list with one entry for each vol, still without strikes. */
function unrolled({ smiles, fields }: Grid, { header, above }: Frame): QuoteTable {
  const facts = [...TIME_FIELDS, ...FACT_FIELDS].map(
    (field) => [field, smiles.flatMap((smile) => smile.vols.map(() => smile.facts[field] ?? null))] as const,
  );
  return {
    rows: smiles.flatMap(({ rows }) => rows),
    columns: withoutBlankColumns({ ...Object.fromEntries(facts), iv: smiles.flatMap(({ vols }) => vols) }),
    sources: header.map((cell, i) => ({ position: i + 1, header: String(cell ?? ""), field: fields.get(i) })),
    titles: readTitles(above),
    kind: "grid",
    hasVendorMaturities: true,
  };
}

function asPrices(table: QuoteTable, type: readonly Cell[], caption: string): QuoteTable {
  const { iv: price = [], ...others } = table.columns;
  if (/(prices?|premi\w+)\W*(in |as )?(%|pct|percent|bps?\b)/i.test(caption) || price.some(endsInPercent))
    throw badInput(
      "quotes: the grid's prices are shares of something that it does not state. Give them in currency.",
    );
  const columns = withoutBlankColumns({ ...others, price, type });
  const sources = table.sources.map((source) =>
    source.field === "iv" ? { ...source, field: "price" as const } : source,
  );
  return { ...table, columns, sources };
}

function noteLayout(
  { smiles, labels, fields }: Grid,
  { above, header, body }: Frame,
  contents: string,
  axis: string,
  ledger: Ledger,
): void {
  ledger.info(
    "grid-layout",
    `The table is read as a grid of ${contents}: ${counted(smiles.length, "expiry", "expiries")} by ${counted(labels.length, axis)}.`,
  );
  const unread = Array.from({ length: widthOf(body) }, (_, i) => i)
    .filter((i) => !fields.has(i) && body.some(({ cells }) => cells[i]))
    .map((i) => (header[i] ? quoted(String(header[i])) : `column ${i + 1}`));
  noteUnread(above.length, unread, ledger);
}
