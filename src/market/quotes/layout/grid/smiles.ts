/** Reads a grid, whichever way up it is, as one smile for each expiry. */
import type { Cell } from "../../../../common/cells.js";
import type { Ledger } from "../../../ledger.js";
import { columnOf, type Line } from "../../../text/lines.js";
import { DAYS, timeUnitIn } from "../../../text/stated-units.js";
import type { Field } from "../../chain.js";
import { TIME_FIELDS } from "../../table.js";
import { inOurUnits } from "../../units/column-units.js";
import { namesIn, type Overrides } from "../columns.js";
import { FACT_FIELDS, timeField } from "./axes.js";
import type { Frame } from "./frame.js";
import type { Grid, GridSmile } from "./grid.js";
import { fieldNamed, withBlanksRepeated } from "./facts.js";

/** A field, with its cell for each expiry. */
type Fact = readonly [field: Field, cells: readonly Cell[]];

function factsAt(facts: readonly Fact[], expiry: number): GridSmile["facts"] {
  return Object.fromEntries(facts.map(([field, cells]) => [field, cells[expiry]]));
}

function factOf(field: Field, heading: string, cells: readonly Cell[], ledger: Ledger): Fact {
  return [field, withBlanksRepeated(field, inOurUnits(field, heading, cells, ledger), ledger)];
}

function fieldStated(heading: string): Field | undefined {
  const unit = timeUnitIn(heading);
  return unit && (unit === DAYS ? "days" : "maturity");
}

/** The columns that give something of each expiry, in a grid with the expiries down its side. */
function factColumns({ header, body, sideAt, timeHeading }: Frame, overrides: Overrides): Map<number, Field> {
  const fields = new Map<number, Field>();
  namesIn(header, overrides).forEach((name, index) => {
    const field = overrides?.[index + 1] ? name?.field : fieldNamed(header[index], header);
    if (index === sideAt || (name && TIME_FIELDS.includes(name.field))) {
      const labels = body.flatMap(({ cells }) => cells[index] ?? []);
      const stated = index === sideAt && !overrides?.[index + 1] ? fieldStated(timeHeading) : undefined;
      fields.set(index, timeField(labels, stated ?? name?.field));
    } else if (field && FACT_FIELDS.includes(field) && body.some(({ cells }) => cells[index])) {
      fields.set(index, field);
    }
  });
  // Of two columns for one field, the later is read.
  const lastOf = new Map([...fields].map(([index, field]) => [field, index]));
  return new Map([...lastOf].map(([field, index]) => [index, field]));
}

/** For a grid with the expiries down its side. */
export function smilesInRows(frame: Frame, overrides: Overrides, ledger: Ledger): Grid {
  const { header, body, sideAt, volColumns, timeHeading } = frame;
  const fields = factColumns(frame, overrides);
  const facts = [...fields].map(([index, field]) => {
    const title = index === sideAt ? timeHeading : String(header[index] ?? "");
    return factOf(field, title, columnOf(body, index), ledger);
  });
  const smiles = body.map(({ row, cells }, i) => ({
    facts: factsAt(facts, i),
    vols: volColumns.map((index) => cells[index] ?? null),
    rows: volColumns.map(() => row),
  }));
  for (const index of volColumns) fields.set(index, "iv");
  return { labels: volColumns.map((index) => header[index]), smiles, fields };
}

/** For a grid with the expiries along its top. A line with a name such as "Forward" holds no vols. */
export function smilesInColumns(frame: Frame, ledger: Ledger): Grid {
  const { header, body, sideAt, volColumns, timeHeading } = frame;
  const times = volColumns.map((index) => header[index]);
  const time = timeField(times, fieldStated(timeHeading));
  const facts = [factOf(time, timeHeading, times, ledger)];
  const volLines: Line[] = [];
  const headings = columnOf(body, sideAt);
  for (const line of body) {
    const field = fieldNamed(line.cells[sideAt], headings);
    if (field && FACT_FIELDS.includes(field)) {
      const cells = volColumns.map((index) => line.cells[index] ?? null);
      facts.push(factOf(field, String(line.cells[sideAt]), cells, ledger));
    } else {
      volLines.push(line);
    }
  }
  const rows = volLines.map(({ row }) => row);
  const smiles = volColumns.map((index, i) => ({
    facts: factsAt(facts, i),
    vols: columnOf(volLines, index),
    rows,
  }));
  const fields = new Map<number, Field>([
    [sideAt, "strike"],
    ...volColumns.map((index) => [index, "iv"] as const),
  ]);
  return { labels: columnOf(volLines, sideAt), smiles, fields };
}
