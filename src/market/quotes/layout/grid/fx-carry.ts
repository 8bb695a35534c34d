/** What an FX grid says of its carry as that market quotes it: forward points, and a rate for each currency. */
import { type Cell, numberIn } from "../../../../common/cells.js";
import type { Ledger } from "../../../ledger.js";
import { columnOf } from "../../../text/lines.js";
import type { QuoteSettings } from "../../chain.js";
import type { Frame } from "./frame.js";
import type { Grid } from "./grid.js";
import { currencyRates, FORWARD_POINTS } from "./facts.js";

/** A pip is the fourth decimal of a spot such as EURUSD's, and the second of one such as USDJPY's. Others vary. */
const PIPS = [
  { least: 0.3, greatest: 15, pip: 0.0001 },
  { least: 50, greatest: 250, pip: 0.01 },
];

const pipAt = (spot: number): number | undefined =>
  PIPS.find(({ least, greatest }) => spot > least && spot < greatest)?.pip;

/** The forwards of a grid with its expiries down the side, or undefined if the size of a pip is not known. */
function withPointsAdded(
  grid: Grid,
  { body }: Frame,
  column: number,
  given: number | undefined,
  ledger: Ledger,
): Grid | undefined {
  const spots = grid.smiles.map(({ facts }) => numberIn(facts.spot) ?? given);
  const pip = pipAt(spots.find(Boolean) ?? 0);
  if (!pip || grid.smiles.some(({ rows }, i) => rows[0] !== body[i]?.row)) return undefined;
  ledger.warn(
    "forward-points",
    `forward points are guessed to be pips of ${pip}, and are added to the spot. Give a forward column to settle it.`,
  );
  const smiles = grid.smiles.map((smile, i) => {
    const [spot, points] = [spots[i], numberIn(body[i].cells[column])];
    return spot && points ? { ...smile, facts: { ...smile.facts, forward: spot + points * pip } } : smile;
  });
  return { ...grid, smiles, fields: new Map([...grid.fields, [column, "forward"]]) };
}

/** Where nothing else gives the carry, reads the forward points, or distrusts a grid whose carry stays unread. */
export function withFxCarry(
  grid: Grid,
  frame: Frame,
  settings: QuoteSettings,
  spot: number | undefined,
  ledger: Ledger,
): Grid {
  const hasOwnCarry = grid.smiles.some(({ facts }) => facts.forward ?? facts.dividend);
  if (settings.market || settings.dividend || hasOwnCarry) return grid;
  const isPoints = (cell: Cell): boolean => FORWARD_POINTS.test(String(cell));
  const top = frame.header.map((cell, i) => (settings.columns?.[i + 1] ? null : cell));
  const columns = top.flatMap((cell, i) => (isPoints(cell) ? [i] : []));
  const read = columns.length === 1 && withPointsAdded(grid, frame, columns[0], spot, ledger);
  if (read) return read;

  const headings = [...top, ...columnOf(frame.body, frame.sideAt)];
  if (headings.some(isPoints) || currencyRates(headings).length > 1) {
    ledger.distrust(
      "carry-not-read",
      "the grid's carry is not read",
      "the grid's forward points or currencies' rates are not read. Give outright forwards, or name the rates Domestic rate (%) and Foreign rate (%).",
    );
  }
  return grid;
}
