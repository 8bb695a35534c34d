/** Finds the columns that a list needs and does not name, from what they hold. */
import { type Cell, numberIn } from "../../../common/cells.js";
import { groupBy } from "../../../common/groups.js";
import { Ledger } from "../../ledger.js";
import { distinct } from "../../lists.js";
import { columnOf, type Line } from "../../text/lines.js";
import type { OptionType, QuoteSettings } from "../chain.js";
import { readColumns } from "../layout/columns.js";
import { readSymbol } from "../layout/symbols.js";
import { typeNamed } from "../listings.js";
import { PRICE_FIELDS, TIME_FIELDS } from "../table.js";
import { guessQuotes } from "./guess-quotes.js";
import { guessTimes, liesAmong } from "./guess-times.js";
import { slopesAsPrices, isLadder, type SmileRows } from "./price-shapes.js";
import { type Guess, guessed, holds, joined, NOTHING_TO_GUESS, type Series } from "./series.js";

/** Enough lines for several smiles, and few enough to try every column as the strike. */
const LINES_SAMPLED = 2000;
/** Two roots may list the same contract, but if fewer rows than this are distinct, a column has been missed. */
const DISTINCT_CONTRACTS = 0.75;
/** Names that we do not read, but which say that a column is none of those that are sought. */
const SOMETHING_ELSE =
  /\b(open|high|low|prev(ious)?|ch(an)?ge?|size|qty|gamma|vega|theta|rho|intrinsic|moneyness)\b/i;

const typeIn = (cell: Cell): OptionType | undefined =>
  cell === 1 ? "call" : cell === -1 ? "put" : (typeNamed(cell) ?? readSymbol(cell)?.type);

function seriesOf(
  header: readonly Cell[],
  body: readonly Line[],
  { columns: given }: QuoteSettings,
): Series[] {
  const named = readColumns(header, body, given, new Ledger());
  return header.flatMap((name, index) => {
    const { field, cells = columnOf(body, index) } = named.find((column) => column.index === index) ?? {};
    const isPassedOver =
      given?.[index + 1] === "ignore" || SOMETHING_ELSE.test(String(name).replaceAll("_", " "));
    return !field && isPassedOver
      ? []
      : { position: index + 1, field, cells, numbers: cells.map((cell) => numberIn(cell) ?? NaN) };
  });
}

const symbolsAmong = (columns: readonly Series[]): Series[] =>
  columns.filter(({ field }) => field === "symbol");

function guessType(columns: readonly Series[]): Guess {
  const symbols = symbolsAmong(columns);
  // Naming two columns of symbols makes a pair of them, one for the calls and one for the puts.
  if (symbols.length === 2) return { fields: symbols.map((column) => [column, "symbol"]), isSound: true };
  if (symbols.length > 0 || columns.some(({ field }) => field === "type")) return NOTHING_TO_GUESS;
  const types = columns.filter(
    (column) =>
      !column.field && holds(column, typeIn) && (column.numbers.includes(-1) || holds(column, typeNamed)),
  );
  return { fields: types.slice(0, 1).map((column) => [column, "type"]), isSound: types.length <= 1 };
}

function guessSpot(columns: readonly Series[], strikes: Series, { spot }: QuoteSettings): Guess {
  if (spot !== undefined || columns.some(({ field }) => field === "spot")) return NOTHING_TO_GUESS;
  const levels = columns.filter(
    (column) => !column.field && distinct(column.cells).length === 1 && liesAmong(column, strikes),
  );
  return levels.length === 1 ? guessed(levels[0], "spot") : NOTHING_TO_GUESS;
}

/** The columns, as if those of the guess had been named. */
function naming(columns: readonly Series[], { fields }: Guess): Series[] {
  return columns.map((column) => ({
    ...column,
    field: column.field ?? fields.find(([{ position }]) => position === column.position)?.[1],
  }));
}

/** Undefined where the columns that are known leave a strike several times in one smile. */
function smileRowsOf(columns: readonly Series[], { numbers: strikes }: Series): SmileRows[] | undefined {
  const times = columns.filter(({ field }) => field && [...TIME_FIELDS, "date"].includes(field));
  const [symbols, types] = ["symbol", "type"].map(
    (name) => columns.find(({ field }) => field === name)?.cells,
  );
  const isSideBySide = symbolsAmong(columns).length === 2;
  const typeAt = (row: number): OptionType | undefined =>
    isSideBySide ? undefined : typeIn((types ?? symbols)?.[row] ?? null);
  const smileAt = (row: number): string =>
    [typeAt(row), readSymbol(symbols?.[row] ?? null)?.expiry, ...times.map(({ cells }) => cells[row])].join();
  const rows = [...strikes.keys()].filter((row) => strikes[row] > 0).sort((a, b) => strikes[a] - strikes[b]);
  const contracts = groupBy(rows, (row) => `${smileAt(row)} ${strikes[row]}`).map(([first]) => first);
  if (contracts.length < DISTINCT_CONTRACTS * rows.length) return undefined;
  return groupBy(contracts, smileAt).map((own) => ({ rows: own, type: typeAt(own[0]) }));
}

/** Row numbers and moneyness are ladders too, so only prices can show that a ladder holds the strikes. */
function pricesFollow(columns: readonly Series[], strikes: Series, smiles: readonly SmileRows[]): boolean {
  return columns
    .filter(({ field }) => field && PRICE_FIELDS.includes(field))
    .some((prices) =>
      (["call", "put"] as const).some((type) => slopesAsPrices(prices, strikes, smiles, type)),
    );
}

/** The likeliest reading of the other columns, if this one holds the strikes. */
function guessAround(
  strikes: Series,
  columns: readonly Series[],
  settings: QuoteSettings,
): Guess | undefined {
  const strike = strikes.field ? NOTHING_TO_GUESS : guessed(strikes, "strike");
  for (const times of guessTimes(columns, strikes, settings)) {
    const contract = joined(strike, times, guessType(columns));
    const known = naming(columns, contract);
    const smiles = smileRowsOf(known, strikes);
    const quotes = smiles && guessQuotes(known, strikes, smiles);
    if (!quotes) continue;
    if (contract.fields.length + quotes.fields.length === 0) return undefined;
    const priced = naming(known, quotes);
    const guess = joined(contract, quotes, guessSpot(priced, strikes, settings));
    return strikes.field || pricesFollow(priced, strikes, smiles) ? guess : { ...guess, isSound: false };
  }
  return undefined;
}

/** The strikes that a column names, or that its symbols hold. */
function namedStrikes(columns: readonly Series[]): Series | undefined {
  const symbols = symbolsAmong(columns).at(0);
  return (
    columns.find(({ field }) => field === "strike") ??
    (symbols && { ...symbols, numbers: symbols.cells.map((cell) => readSymbol(cell)?.strike ?? NaN) })
  );
}

export function guessColumns(
  header: readonly Cell[],
  body: readonly Line[],
  settings: QuoteSettings,
): Guess | undefined {
  const columns = seriesOf(header, body.slice(0, LINES_SAMPLED), settings);
  const named = namedStrikes(columns);
  if (named) return guessAround(named, columns, settings);

  const guesses = columns
    .filter((column) => !column.field && isLadder(column))
    .flatMap((strikes) => guessAround(strikes, columns, settings) ?? []);
  const sound = guesses.filter(({ isSound }) => isSound);
  const best =
    sound.at(0) ?? guesses.find(({ fields }) => fields.every(([, field]) => field !== "iv")) ?? guesses.at(0);
  return best && { ...best, isSound: sound.length === 1 };
}
