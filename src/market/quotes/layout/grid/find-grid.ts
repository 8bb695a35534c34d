/** Finds a vol grid among the user's cells. */
import { median } from "../../../../math/statistics.js";
import { columnOf, filledCells, type Line, MOST_HEADING_LINES } from "../../../text/lines.js";
import type { Field } from "../../chain.js";
import { TIME_FIELDS } from "../../table.js";
import { columnName } from "../column-names.js";
import type { Overrides } from "../columns.js";
import { indicesOf, isAxisLabel, isDelta, FACT_FIELDS } from "./axes.js";
import { withPairedHeaderJoined } from "./bid-ask.js";
import { type Frame, frameOf } from "./frame.js";

/** The first line of which about half is labels, allowing for two columns that hold other things, or that names deltas. */
function findHeader(lines: readonly Line[]): number {
  const top = lines.slice(0, MOST_HEADING_LINES);
  const width = median(top.map((line) => filledCells(line).length));
  const fewestLabels = Math.max(2, (width - 2) / 2);
  return top.findIndex(
    ({ cells }) => cells.filter(isAxisLabel).length >= fewestLabels || cells.filter(isDelta).length > 1,
  );
}

/** Of the columns that are mostly labels, one named as a time or a strike, or else one to the left of the vols. */
function findSide({ cells: header }: Line, body: readonly Line[]): number | undefined {
  const candidates = indicesOf(
    header,
    (cell, index) =>
      !isAxisLabel(cell) && columnOf(body, index).filter(isAxisLabel).length >= body.length / 2,
  );
  const fieldAt = (index: number): Field => columnName(header[index])?.field ?? "symbol";
  return (
    candidates.find((index) => [...TIME_FIELDS, "strike"].includes(fieldAt(index))) ??
    candidates.find((index) => index < header.findIndex(isAxisLabel) && !FACT_FIELDS.includes(fieldAt(index)))
  );
}

export function findGrid(given: readonly Line[], overrides: Overrides): Frame | undefined {
  const lines = withPairedHeaderJoined(given);
  const headerAt = findHeader(lines);
  if (headerAt < 0) return undefined;
  const body = lines.slice(headerAt + 1, headerAt + MOST_HEADING_LINES);
  const sideAt = findSide(lines[headerAt], body);
  return body.length > 0 && sideAt !== undefined ? frameOf(lines, headerAt, sideAt, overrides) : undefined;
}
