/** Grids that give a bid and an ask under each label, as Bloomberg's FX surfaces do. */
import { type Cell, numberIn } from "../../../../common/cells.js";
import type { Ledger } from "../../../ledger.js";
import { distinct } from "../../../lists.js";
import { type Line, MOST_HEADING_LINES } from "../../../text/lines.js";
import { isSpread, pillarNamed } from "../../delta/pillars.js";
import type { Grid } from "./grid.js";

const SIDE = /^(bid|ask|offer|mid|spread|sprd)$/i;
const LABEL_WITH_SIDE = /^(.+?)[\s_]+(bid|ask|offer|mid|spread|sprd)$/i;

/** "25D RR Bid" as its pillar's label and its side. Any other label has no side. */
export function splitSide(cell: Cell): { label: Cell; side?: string } {
  const [, label, side] = LABEL_WITH_SIDE.exec(String(cell)) ?? [];
  return side && pillarNamed(label)
    ? { label, side: side.toLowerCase().replace("offer", "ask") }
    : { label: cell };
}

/** The index of a line of pillars that stands over a line of Bid and Ask, or −1. */
export function pairedHeaderAt(lines: readonly Line[]): number {
  return lines
    .slice(1, MOST_HEADING_LINES)
    .findIndex(
      ({ cells }, i) =>
        cells.some((cell) => SIDE.test(String(cell))) && lines[i].cells.filter(pillarNamed).length > 1,
    );
}

/** Joins such a header into one line. A merged cell leaves its label over only the first column of its pair. */
export function withPairedHeaderJoined(lines: readonly Line[]): readonly Line[] {
  const at = pairedHeaderAt(lines);
  if (at < 0) return lines;
  const [upper, lower] = [lines[at].cells, lines[at + 1].cells];
  const cells = Array.from({ length: Math.max(upper.length, lower.length) }, (_, i) =>
    SIDE.test(String(lower[i]))
      ? `${upper.slice(0, i + 1).findLast(Boolean)} ${lower[i]}`
      : (upper[i] ?? lower[i] ?? null),
  );
  return lines.toSpliced(at, 2, { row: lines[at].row, cells });
}

/** A spread's bid or ask may be 0, which arrives as a blank. A vol needs both sides. */
function midOf(bid: Cell, ask: Cell, mayBeZero: boolean): Cell {
  if (mayBeZero ? bid === null && ask === null : bid === null || ask === null) return null;
  const mid = ((numberIn(bid ?? 0) ?? NaN) + (numberIn(ask ?? 0) ?? NaN)) / 2;
  return `${bid}${ask}`.includes("%") ? `${100 * mid}%` : mid;
}

/** The grid with one quote for each label: its mid. */
export function withMids(grid: Grid, ledger: Ledger): Grid {
  const parts = grid.labels.map(splitSide);
  if (!parts.some(({ side }) => side)) return grid;
  ledger.info("grid-mids", "Each of the grid's quotes is read at its mid; the spreads are not used.");
  const labels = distinct(parts.map(({ label }) => label));
  const places = labels.map((label) =>
    ["mid", undefined, "bid", "ask"].map((side) =>
      parts.findIndex((part) => part.label === label && part.side === side),
    ),
  );
  const smiles = grid.smiles.map(({ facts, vols, rows }) => ({
    facts,
    vols: places.map(
      ([mid, plain, bid, ask], i) =>
        vols[mid] ??
        vols[plain] ??
        midOf(vols[bid] ?? null, vols[ask] ?? null, bid >= 0 && ask >= 0 && isSpread(pillarNamed(labels[i]))),
    ),
    rows: labels.map((label) => rows[parts.findIndex((part) => part.label === label)]),
  }));
  return { ...grid, labels, smiles };
}
