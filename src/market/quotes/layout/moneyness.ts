/** The strikes of a list that gives them as moneyness. */
import { type Cell, numberIn } from "../../../common/cells.js";
import { badInput } from "../../../common/errors.js";
import { quoted } from "../../../common/names.js";
import { warning } from "../../../common/notes.js";
import type { Ledger } from "../../ledger.js";
import { extent, median } from "../../../math/statistics.js";
import { needsColumns, needsFact } from "../../needs.js";
import { bareSizes, endsInPercent } from "../../text/numbers.js";
import { fractionUnitIn } from "../../text/stated-units.js";
import type { Columns } from "../table.js";

const OF_FORWARD = /\/\s*f|atmf|forward|fwd/i;
const OF_SPOT = /\/\s*s|spot/i;
const INVERTED = /\/\s*(k|strike)/i;
/** No strike is this many times its underlying, so a larger number is a percent. */
export const HIGHEST_RATIO = 4;
/** A chain is centred near the money, so its median moneyness is within these. */
const [LOWEST_MIDDLE, HIGHEST_MIDDLE] = [0.5, 2];

export const RELATIVE_STRIKES_WITH_PRICES = warning(
  "relative-strikes-with-prices",
  "the strikes are relative, but prices are read in currency, not as shares of the spot.",
);

/** Each strike over its level; NaN where the cell is unreadable. */
function ratiosIn(header: string, cells: readonly Cell[]): number[] {
  const unit = fractionUnitIn(header);
  const isLog = /log|(?<![a-z])ln/i.test(header);
  const hasNegatives = cells.some((cell) => (numberIn(cell) ?? 0) < 0);
  const saysCentred = isLog || /-\s*1/.test(header);
  const isCentred = saysCentred || hasNegatives;
  if (hasNegatives && !saysCentred && !unit && !cells.some(endsInPercent)) {
    throw badInput(
      `quotes: ${quoted(header)} has negative values, which could be logs or offsets. Name it ln(K/F) or ln(K/S), or write 90%, 100%, 110%.`,
    );
  }
  const [, greatest] = extent(bareSizes(cells));
  const divisor = greatest > (isCentred && unit ? 1 : HIGHEST_RATIO) ? (unit?.perOne ?? 100) : 1;
  const ratios = cells.map((cell) => {
    // In logs or offsets, at the money is 0, which arrives as a blank.
    if (/^atm[fs]?$/i.test(String(cell)) || (cell === null && isCentred)) return 1;
    const value = typeof cell === "number" ? cell / divisor : (numberIn(cell) ?? NaN);
    const ratio = isLog ? Math.exp(value) : isCentred ? 1 + value : value;
    return INVERTED.test(header) ? 1 / ratio : ratio;
  });
  const middle = median(ratios.filter(Number.isFinite));
  if (!(middle >= LOWEST_MIDDLE && middle <= HIGHEST_MIDDLE)) {
    throw needsColumns(
      `quotes: ${quoted(header)} names a moneyness, but its values are not around 1 or 100%. Write 90%, 100%, 110%, or give strikes in a column named strike.`,
    );
  }
  return ratios;
}

/** A blank takes the level of another row of its group. */
function levelsIn(column: readonly Cell[] | undefined, groups: readonly string[]): (number | undefined)[] {
  const own = groups.map((_, i) => numberIn(column?.[i]));
  const shared = new Map<string, number[]>(groups.map((group) => [group, []]));
  own.forEach((level, i) => level && shared.get(groups[i])?.push(level));
  const middles = new Map([...shared].map(([group, levels]) => [group, median(levels) || undefined]));
  return own.map((level, i) => level ?? middles.get(groups[i]));
}

/** A moneyness whose header does not say what it is of is taken as of the spot, unless only forwards are known. */
export function strikesFromMoneyness(
  header: string,
  columns: Columns,
  givenSpot: number | undefined,
  ledger: Ledger,
): Cell[] {
  const { strike = [], date, maturity, days, expiry, underlying } = columns;
  const ratios = ratiosIn(header, strike);
  const groupsBy = (...keys: (readonly Cell[] | undefined)[]): string[] =>
    strike.map((_, i) => keys.map((key) => key?.[i]).join("|"));
  const spots = levelsIn(columns.spot, groupsBy(underlying, date)).map((spot) => spot ?? givenSpot);
  const saysForward = OF_FORWARD.test(header) || (INVERTED.test(header) && /f\s*\//i.test(header));
  const saysSpot = !saysForward && (OF_SPOT.test(header) || INVERTED.test(header));
  const ofForward = saysForward || (!saysSpot && !spots.some(Boolean));
  const levels = ofForward
    ? levelsIn(columns.forward, groupsBy(underlying, date, maturity, days, expiry))
    : spots;
  if (!levels.some(Boolean)) {
    throw needsFact(
      `quotes: ${quoted(header)} is a moneyness, so its strikes need a level. ${saysForward ? "Add a forward column" : "Give the spot"}.`,
    );
  }
  const otherwise = ofForward
    ? "; give the spot if it is over spot"
    : "; name it K/F if it is of the forward";
  ledger.info(
    "moneyness-column",
    `${quoted(header)} is read as a moneyness, of the ${ofForward ? "forward" : "spot"}${saysForward || saysSpot ? "" : otherwise}.`,
  );
  if (!columns.iv && !columns.bidIv) ledger.note(RELATIVE_STRIKES_WITH_PRICES);
  return ratios.map((ratio, i) => ratio * (levels[i] ?? NaN) || null);
}
