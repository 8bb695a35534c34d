/** Which field each column of a list holds, by its name and then by what is in it. */
import { type Cell, numberIn } from "../../../common/cells.js";
import { quoted } from "../../../common/names.js";
import { tenorYears } from "../../../common/tenors.js";
import { needsColumns } from "../../needs.js";
import type { Field, QuoteSettings } from "../chain.js";
import { isDate } from "../../text/dates.js";
import { typeNamed } from "../listings.js";
import type { Ledger } from "../../ledger.js";
import { columnOf, type Line } from "../../text/lines.js";
import { PRICE_FIELDS } from "../table.js";
import { type ColumnName, columnName, statesMoneyness } from "./column-names.js";
import { fieldNamed } from "./grid/facts.js";
import { readSymbol } from "./symbols.js";

export interface Column extends ColumnName {
  /** Counting from 0. */
  readonly index: number;
  readonly header: string;
  /** One for each line of the body. */
  readonly cells: readonly Cell[];
}

export type Overrides = QuoteSettings["columns"];

export const QUOTE_FIELDS: readonly Field[] = [...PRICE_FIELDS, "iv", "bidIv", "askIv"];
/** These only show what has traded, so two rival columns of one are no reason to refuse a table. */
const ACTIVITY_FIELDS: readonly Field[] = ["volume", "openInterest"];
/** The rank of a column that the user has named, which beats every name of a vendor. */
export const CHOSEN_BY_USER = -1;
/** Enough cells, spread down a column, to tell what it holds. */
const CELLS_SAMPLED = 200;
/** Names that may mean call or put, but may as well mean buy or sell. */
const VAGUE_TYPE = /^(kind|side|flag|class|contract.?type|segment|sgmtnm)$/i;
/** A premium that a vendor computed from its own vol, which is then the better quote. */
const IMPLIED_PREMIUM = /^impl(ied)?.?premium$/i;
/** Added to the rank of a column that is known by its contents, so that one known by its name is preferred. */
const BY_CONTENT_PENALTY = 0.25;

/** A currency pair's two rates are named as they are in a grid. */
function nameAmong(cell: Cell, header: readonly Cell[]): ColumnName | undefined {
  const name = columnName(cell);
  if (typeof cell !== "string" || (name && name.field !== "rate")) return name;
  const field = fieldNamed(cell, header);
  return field && field !== name?.field ? { field, rank: BY_CONTENT_PENALTY } : name;
}

/** The name of each column of a header, after the user's corrections. */
export function namesIn(header: readonly Cell[], overrides: Overrides = {}): (ColumnName | undefined)[] {
  return header.map((cell, index) => {
    const [name, field] = [nameAmong(cell, header), overrides[index + 1]];
    if (field === undefined) return name;
    return field === "ignore" ? undefined : { field, side: name?.side, rank: CHOSEN_BY_USER };
  });
}

function mostly(cells: readonly Cell[], test: (cell: Cell) => unknown): boolean {
  const filled = cells.filter((cell) => cell !== null);
  const stride = Math.ceil(filled.length / CELLS_SAMPLED);
  const sample = filled.filter((_, i) => i % stride === 0);
  return sample.filter(test).length > sample.length / 2;
}

/** Names such as "Symbol", "Maturity" or "Time" mean different things to different vendors. */
function byContent(
  name: ColumnName | undefined,
  header: string,
  cells: readonly Cell[],
): ColumnName | undefined {
  const holds = (test: (cell: Cell) => unknown): boolean => mostly(cells, test);
  if (name?.rank === CHOSEN_BY_USER) return name;
  if ((!name || ["symbol", "underlying"].includes(name.field)) && holds(readSymbol))
    return { field: "symbol", side: name?.side, rank: name?.rank ?? Infinity };
  const as = (field: Field): ColumnName => ({
    field,
    side: name?.side,
    rank: (name?.rank ?? 0) + BY_CONTENT_PENALTY,
  });
  const isNumber = (cell: Cell): boolean => numberIn(cell) !== undefined;
  switch (name?.field) {
    case "symbol":
      return name.side && holds(isNumber) ? as("price") : undefined;
    case "underlying":
      return /^underlying$/i.test(header) && holds(isNumber) ? as("spot") : name;
    case "maturity":
      return holds(isDate) ? as("expiry") : name;
    case "expiry":
      return holds(tenorYears) ? as("maturity") : name;
    case "date":
      return name.rank === 0 || holds(isDate) ? name : undefined;
    case "lastTrade":
      return cells.some(isDate) ? name : undefined;
    case "type":
      return VAGUE_TYPE.test(header) && !cells.some(typeNamed) ? undefined : name;
    case "style":
      if (/^exercise$/i.test(header) && holds(isNumber)) return as("strike");
      return holds(typeNamed) ? as("type") : name;
    default:
      return name;
  }
}

/** "Vol" as a count of contracts. Fractions show that it is a vol after all, which the other quotes make needless. */
function asVolume(name: ColumnName | undefined, cells: readonly Cell[]): ColumnName | undefined {
  const isCount = cells.every((cell) => Number.isInteger(numberIn(cell) ?? 0));
  return name && isCount ? { ...name, field: "volume" } : undefined;
}

/** Reads 1 and −1 as call and put. A vague column such as "Side", where they could be buy and sell, never gets here. */
function withSignsAsTypes(column: Column, ledger: Ledger): Column {
  const { field, header, cells } = column;
  const hasSigns = cells.includes(-1) || (/^cp/i.test(header) && cells.every((cell) => cell === 1));
  if (field !== "type" || !hasSigns) return column;
  ledger.info("signs-as-types", `In ${quoted(header)}, 1 is read as a call and −1 as a put.`);
  return { ...column, cells: cells.map((cell) => (cell === 1 ? "call" : cell === -1 ? "put" : cell)) };
}

export function readColumns(
  header: readonly Cell[],
  body: readonly Line[],
  overrides: Overrides,
  ledger: Ledger,
): Column[] {
  const names = namesIn(header, overrides);
  const isVol = (index: number): boolean =>
    names[index]?.rank !== CHOSEN_BY_USER &&
    /^((calls?|puts?|[cp])[\W_]*)?vol(\.\d?)?$/i.test(String(header[index]));
  // Beside any other quote, "Vol" is the volume.
  const volIsVolume = names.some((name, i) => name && QUOTE_FIELDS.includes(name.field) && !isVol(i));
  const hasVols = names.some((name) => name?.field === "iv");
  const columns = names.flatMap((named, index): Column[] => {
    if (overrides?.[index + 1] === "ignore") return [];
    const text = String(header[index] ?? "");
    const given = columnOf(body, index);
    const cells = /^is.?call$/i.test(text)
      ? given.map((flag) => (/^(1|true|y|yes)$/i.test(`${flag}`) ? "call" : "put"))
      : given;
    if (hasVols && named?.rank !== CHOSEN_BY_USER && IMPLIED_PREMIUM.test(text)) return [];
    const name = volIsVolume && isVol(index) ? asVolume(named, cells) : byContent(named, text, cells);
    return name ? [withSignsAsTypes({ ...name, index, header: text, cells }, ledger)] : [];
  });
  // "Type" may be the kind of instrument, where another column tells calls from puts.
  const tellsType = ({ field, cells }: Column): boolean =>
    field === "symbol" || (field === "type" && cells.some(typeNamed));
  const typeIsKnown = columns.some((column) => column.side || tellsType(column));
  const isRelative = ({ field, header: text, rank }: Column): boolean =>
    field === "strike" && rank !== CHOSEN_BY_USER && statesMoneyness(text);
  const strikeIsKnown = columns.some(
    (column) =>
      column.field === "symbol" || (column.field === "strike" && !isRelative(column) && isFilled(column)),
  );
  return columns
    .filter((column) => column.field !== "type" || !typeIsKnown || tellsType(column))
    .filter((column) => !strikeIsKnown || !isRelative(column));
}

const isFilled = ({ cells }: Column): boolean => cells.some((cell) => cell !== null);

/** The best-named column for each field. Two that are named equally well must hold the same cells. */
export function bestColumns(columns: readonly Column[]): Map<Field, Column> {
  const best = new Map<Field, Column>();
  const precedence = (a: Column, b: Column): number =>
    Number(!a.side) - Number(!b.side) || a.rank - b.rank || 0;
  for (const column of columns.filter(isFilled).sort(precedence)) {
    const rival = best.get(column.field);
    if (!rival) best.set(column.field, column);
    else if (ACTIVITY_FIELDS.includes(column.field)) continue;
    else if (precedence(rival, column) === 0 && rival.cells.some((c, i) => `${c}` !== `${column.cells[i]}`)) {
      throw needsColumns(
        `quotes: two columns give the ${column.field}, and they differ. Keep one, or name them as "call bid" and "put bid" are named.`,
      );
    }
  }
  return best;
}
