/** The strikes of a grid: listed on lines of their own, given as its labels, or made from moneyness. */
import { type Cell, numberIn } from "../../../../common/cells.js";
import { extent, medianOfDefined } from "../../../../math/statistics.js";
import type { Ledger } from "../../../ledger.js";
import { needsFact } from "../../../needs.js";
import { TIME_FIELDS } from "../../table.js";
import { isAxisLabel } from "./axes.js";
import type { Grid, GridSmile } from "./grid.js";
import { moneynessOf } from "./strike-labels.js";

export interface GridStrikes {
  /** For each smile, the strike of each vol. */
  readonly strikes: readonly (readonly Cell[])[];
  /** The spot, where the strikes give it away. */
  readonly spot?: number;
}

/** Each listed strike over its moneyness gives the same level, to within this factor for rounding. */
const LEVEL_ROUNDING = 1.01;
const OF_FORWARD = /k\/f|atmf|(forward|fwd) moneyness|of (the )?(forward|fwd)/i;

/** Bloomberg gives the strikes of its moneyness labels on a line without an expiry. */
export function givesStrikes({ facts, vols }: GridSmile, labels: readonly Cell[]): boolean {
  if (TIME_FIELDS.some((field) => facts[field] && isAxisLabel(facts[field]))) return false;
  // A header that is repeated over a second block gives nothing new.
  if (vols.every((cell, i) => cell === labels[i])) return false;
  const levels = labels.flatMap((label, i) => (numberIn(vols[i]) ?? NaN) / (numberIn(label) ?? 1) || []);
  const [least, greatest] = extent(levels);
  return levels.length > 1 && least > 0 && greatest / least < LEVEL_ROUNDING;
}

/** The strikes of a grid that lists them, on one line for all the smiles or on a line for each. */
export function listedStrikes(
  { labels, smiles }: Grid,
  strikeLines: readonly GridSmile[],
  ledger: Ledger,
): GridStrikes | undefined {
  const isShared = strikeLines.length === 1;
  if (!isShared && strikeLines.length !== smiles.length) return undefined;
  ledger.info("grid-listed-strikes", "The grid's strikes are those listed with its moneyness.");
  const atTheMoney = labels.findIndex((label) => [1, 100].includes(numberIn(label) ?? 1));
  return {
    strikes: smiles.map((_, i) => strikeLines[isShared ? 0 : i].vols),
    spot: isShared ? numberIn(strikeLines[0].vols[atTheMoney]) : undefined,
  };
}

/** A moneyness is of the spot, unless the caption says that it is of the forward or no spot is known. */
export function strikesFromLabels(
  { labels, smiles }: Grid,
  caption: string,
  givenSpot: number | undefined,
  isPrices: boolean,
  ledger: Ledger,
): GridStrikes {
  const spots = smiles.map(({ facts }) => numberIn(facts.spot) ?? givenSpot);
  const forwards = smiles.map(({ facts }) => numberIn(facts.forward));
  const moneyness = moneynessOf(
    labels,
    caption,
    medianOfDefined(spots) ?? medianOfDefined(forwards),
    isPrices,
    ledger,
  );
  if (!moneyness) return { strikes: smiles.map(() => labels) };

  const saysForward = OF_FORWARD.test(`${caption} ${labels.join()}`);
  const ofForward = saysForward || !spots.some(Boolean);
  const levels = ofForward ? forwards : spots;
  if (!levels.some(Boolean)) {
    throw needsFact(
      `quotes: the grid is by moneyness, so its strikes need a level. ${saysForward ? "Add a forward column" : "Give the spot"}.`,
    );
  }
  ledger.info(
    "grid-moneyness",
    ofForward
      ? `The grid's moneyness is read as strike over forward${saysForward ? "" : "; give the spot if it is strike over spot"}.`
      : "The grid's moneyness is read as strike over spot; put K/F in its corner if it is of the forward.",
  );
  return { strikes: levels.map((level = 0) => moneyness.map((share) => share * level || null)) };
}
