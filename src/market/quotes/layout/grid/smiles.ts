/** Reads a grid, whichever way up it is, as one smile for each expiry. */
import type { Cell } from "../../../../common/cells.js";
import type { Ledger } from "../../../ledger.js";
import type { Line } from "../../../text/lines.js";
import { DAYS, timeUnitIn } from "../../../text/stated-units.js";
import type { Field } from "../../chain.js";
import { TIME_FIELDS } from "../../table.js";
import { inOurUnits } from "../../units/column-units.js";
import { namesIn, type Overrides } from "../columns.js";
import { TERM_FIELDS, timeField } from "./axes.js";
import type { Frame } from "./frame.js";
import type { Grid, Smile } from "./grid.js";
import { filledDown, termNamed } from "./terms.js";

/** A field, with its cell for each expiry. */
type Term = readonly [field: Field, cells: readonly Cell[]];

function termsAt(terms: readonly Term[], expiry: number): Smile["terms"] {
  return Object.fromEntries(terms.map(([field, cells]) => [field, cells[expiry]]));
}

function fieldStated(heading: string): Field | undefined {
  const unit = timeUnitIn(heading);
  return unit && (unit === DAYS ? "days" : "maturity");
}

/** The columns that give something of each expiry, in a grid with the expiries down its side. */
function termColumns({ header, body, sideAt, timeHeading }: Frame, overrides: Overrides): Map<number, Field> {
  const fields = new Map<number, Field>();
  namesIn(header, overrides).forEach((name, index) => {
    const term = overrides?.[index + 1] ? name?.field : termNamed(header[index], header);
    if (index === sideAt || (name && TIME_FIELDS.includes(name.field))) {
      const labels = body.flatMap(({ cells }) => cells[index] ?? []);
      const stated = index === sideAt && !overrides?.[index + 1] ? fieldStated(timeHeading) : undefined;
      fields.set(index, timeField(labels, stated ?? name?.field));
    } else if (term && TERM_FIELDS.includes(term) && body.some(({ cells }) => cells[index])) {
      fields.set(index, term);
    }
  });
  // Of two columns for one field, the later is read.
  const lastOf = new Map([...fields].map(([index, field]) => [field, index]));
  return new Map([...lastOf].map(([field, index]) => [index, field]));
}

/** For a grid with the expiries down its side. */
export function smilesInRows(frame: Frame, overrides: Overrides, ledger: Ledger): Grid {
  const { header, body, sideAt, volColumns, timeHeading } = frame;
  const fields = termColumns(frame, overrides);
  const terms = [...fields].map(([index, field]): Term => {
    const title = index === sideAt ? timeHeading : String(header[index] ?? "");
    const column = body.map(({ cells }) => cells[index] ?? null);
    return [field, filledDown(field, inOurUnits(field, title, column, ledger), ledger)];
  });
  const smiles = body.map(({ row, cells }, i) => ({
    terms: termsAt(terms, i),
    vols: volColumns.map((index) => cells[index] ?? null),
    rows: volColumns.map(() => row),
  }));
  for (const index of volColumns) fields.set(index, "iv");
  return { labels: volColumns.map((index) => header[index]), smiles, fields };
}

/** For a grid with the expiries along its top. A line named as a term, such as "Forward", holds no vols. */
export function smilesInColumns(frame: Frame, ledger: Ledger): Grid {
  const { header, body, sideAt, volColumns, timeHeading } = frame;
  const times = volColumns.map((index) => header[index]);
  const time = timeField(times, fieldStated(timeHeading));
  const terms: Term[] = [[time, inOurUnits(time, timeHeading, times, ledger)]];
  const volLines: Line[] = [];
  const headings = body.map(({ cells }) => cells[sideAt] ?? null);
  for (const line of body) {
    const field = termNamed(line.cells[sideAt], headings);
    if (field && TERM_FIELDS.includes(field)) {
      const cells = volColumns.map((index) => line.cells[index] ?? null);
      terms.push([
        field,
        filledDown(field, inOurUnits(field, String(line.cells[sideAt]), cells, ledger), ledger),
      ]);
    } else {
      volLines.push(line);
    }
  }
  const rows = volLines.map(({ row }) => row);
  const smiles = volColumns.map((index, i) => ({
    terms: termsAt(terms, i),
    vols: volLines.map(({ cells }) => cells[index] ?? null),
    rows,
  }));
  const fields = new Map<number, Field>([
    [sideAt, "strike"],
    ...volColumns.map((index) => [index, "iv"] as const),
  ]);
  return { labels: volLines.map(({ cells }) => cells[sideAt] ?? null), smiles, fields };
}
