/** The arguments that describe scenarios: a range that names a shift and lists its sizes, and fixed shifts. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { type Cell, describeCell, isBlank, isBlankOrZero, numberIn } from "../../common/cells.js";
import { writtenNumberIn } from "../../common/decimal-commas.js";
import { attempt, badInput, type Figure, show } from "../../common/errors.js";
import { foldName, quoted } from "../../common/names.js";
import { tenorYears } from "../../common/tenors.js";
import { wordsOf } from "../../market/text/stated-units.js";
import type { ModelType } from "../../models/model.js";
import { parameterNamed, parametersMatching } from "../../models/specification.js";
import { type Scenario, SHIFTS } from "../../valuation/moves.js";
import { type Argument, rowsOf } from "./argument.js";
import type { Options } from "./options.js";

type Shift = (typeof SHIFTS)[number] | { readonly parameter: string };

/** A shift and its sizes. A size that cannot be read spoils only its own cells. */
export interface Axis {
  readonly shift: Shift;
  readonly sizes: readonly (Figure | undefined)[];
}

const USUAL_NAMES: Readonly<Record<(typeof SHIFTS)[number], RegExp>> = {
  spot: /^(spot|underlying|price)$/,
  vol: /^(atm|implied)?(vols?|volatility|iv)$/,
  days: /^(days?|dayspassed|daysforward)$/,
  rate: /^(interest)?rates?$/,
  skew: /^skews?$/,
};

/**
 * From these sizes up, a plain number is more likely a slip of unit: 10 for 10%, 0.25 for a quarter of a point on
 * rates, or a date for a count of days.
 */
const SLIPS = { spot: 1, vol: 1, rate: 0.25, days: 25_569, skew: 0.25 };

const nameOf = (shift: Shift): string => (typeof shift === "object" ? shift.parameter : shift);

export function shiftIn(cell: Cell, type: ModelType, argument: string): Shift | undefined {
  if (typeof cell !== "string" || isBlank(cell) || numberIn(cell) !== undefined) return undefined;
  const words = wordsOf(cell).filter((word) => !/^(shifts?|shocks?|moves?|changes?|bumps?)$/.test(word));
  const shift = SHIFTS.find((name) => USUAL_NAMES[name].test(words.join("")));
  if (shift || parametersMatching(type, cell).length === 0) return shift;
  return { parameter: parameterNamed(type, cell, argument) };
}

function shiftNamed(cell: Cell, type: ModelType, argument: string): Shift {
  const shift = shiftIn(cell, type, argument);
  if (shift) return shift;
  const choices = `${SHIFTS.join(", ")} or a parameter such as ${Object.keys(type.parameters)[0]}`;
  throw badInput(
    typeof cell !== "string" || isBlank(cell) || numberIn(cell) !== undefined
      ? `${argument}: its first cell must name a shift (${choices}), but it is ${describeCell(cell)}.`
      : `${argument}: ${quoted(cell)} is not a shift of ${type.name}. Use ${choices}.`,
  );
}

/** The size in text that states its unit, which is then taken at its word: "150%", "25bp", or "1W" for days. */
function statedSize(cell: Cell, shift: Shift, argument: string): number | undefined {
  if (typeof cell !== "string") return undefined;
  if (shift === "days") {
    const years = tenorYears(cell.trim());
    return years === undefined ? undefined : Number((years * DAYS_PER_YEAR).toPrecision(12));
  }
  const [, digits, unit] = /^(.*?)\s*(%|bps?)\s*$/i.exec(cell) ?? [];
  const count = unit ? writtenNumberIn(digits, argument) : undefined;
  return count === undefined ? undefined : count / (unit === "%" ? 100 : 10_000);
}

/** `mayDouble` lets a spot shift of 1 stand for +100%. */
function sizeFrom(cell: Cell, shift: Shift, argument: string, mayDouble: boolean = false): number {
  const stated = statedSize(cell, shift, argument);
  if (stated !== undefined) return stated;
  const size = isBlank(cell) && typeof shift === "string" ? 0 : writtenNumberIn(cell, argument);
  if (size === undefined)
    throw badInput(
      `${argument}: a size of ${nameOf(shift)} must be a number, but it is ${describeCell(cell)}.`,
    );
  if (typeof shift === "object" || Math.abs(size) < SLIPS[shift]) return size;
  if (shift === "spot" && size === 1 && mayDouble) return size;
  if (shift === "days")
    throw badInput(
      `${argument}: ${show(size, 8)} days looks like a date. Give the days that pass, such as 7.`,
    );
  const example = {
    spot: "-10% for a fall of a tenth",
    vol: "5% for five points",
    rate: "0.25% or 25bp",
    skew: "1% for one point",
  }[shift];
  throw badInput(
    `${argument}: a ${shift} shift of ${show(size)} is ${show(100 * size)}%, and looks like a slip of unit. Write ${example}. If you mean it, give the text "${show(100 * size)}%".`,
  );
}

/** A row or a column whose first cell names a shift. Undefined where it is blank. */
export function axisFrom(range: Argument, type: ModelType, argument: string): Axis | undefined {
  const rows = rowsOf(range);
  const [first, ...cells] = rows.flat();
  if (isBlankOrZero(first) && cells.every(isBlankOrZero)) return undefined;
  if (rows.length > 1 && rows.some((row) => row.length > 1))
    throw badInput(`${argument}: this must be one row or one column: a shift's name, and then its sizes.`);
  const shift = shiftNamed(first, type, argument);
  if (cells.length === 0)
    throw badInput(
      `${argument}: ${nameOf(shift)} has no sizes. Select them too, in the cells after its name.`,
    );
  return axisOf(shift, cells, argument);
}

export function axisOf(shift: Shift, cells: readonly Cell[], argument: string): Axis {
  const magnitudes = cells.map((cell) => Math.abs(numberIn(cell) ?? 0));
  const areFractions =
    magnitudes.some((size) => size > 0 && size < 1) && magnitudes.every((size) => size <= 1);
  return { shift, sizes: cells.map((cell) => attempt(() => sizeFrom(cell, shift, argument, areFractions))) };
}

/** The names under which options may give the model's parameters. */
export function parameterOptions({ parameters }: ModelType): string[] {
  const aliases = Object.values(parameters).flatMap(({ aliases = [] }) => aliases);
  const isShift = (name: string): boolean => SHIFTS.some((shift) => shift === foldName(name));
  return [...new Set([...Object.keys(parameters), ...aliases])].filter((name) => !isShift(name));
}

/** The shifts among the options, each as an axis of one size. */
export function fixedShifts(options: Options, type: ModelType): Axis[] {
  const market = SHIFTS.flatMap((shift) => {
    const cell = options.cell(shift);
    return cell === undefined ? [] : [{ shift, sizes: [sizeFrom(cell, shift, "options")] }];
  });
  const parameters = parameterOptions(type).flatMap((name) => {
    const value = options.number(name, -Infinity, Infinity);
    return value === undefined
      ? []
      : [{ shift: { parameter: parameterNamed(type, name, "options") }, sizes: [value] }];
  });
  return [...market, ...parameters];
}

export function refuseRepeats(axes: readonly Axis[]): void {
  const names = axes.map(({ shift }) => nameOf(shift));
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated)
    throw badInput(`down, across, options: ${repeated} is shifted twice. Keep it in one of them.`);
}

/** The scenario with one more shift: the axis's size at `index`. Throws that size's error, if it has one. */
export function withShift(scenario: Scenario, axis: Axis | undefined, index: number = 0): Scenario {
  if (!axis) return scenario;
  const { shift, sizes } = axis;
  const size = sizes[index];
  if (size === undefined) return scenario;
  if (typeof size !== "number") throw size;
  return typeof shift === "object"
    ? { ...scenario, parameters: { ...scenario.parameters, [shift.parameter]: size } }
    : { ...scenario, [shift]: size };
}
