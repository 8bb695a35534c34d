/** What each row of a book is about: a contract on some underlying, or else cash, a total or a remark. */
import { describeCell, numberIn } from "../../common/cells.js";
import { badInput, type TclError } from "../../common/errors.js";
import { distinct } from "../lists.js";
import { chosenUnderlying, plainTicker, styleOfRoot, tickerOf } from "../quotes/underlyings.js";
import { productIn } from "../terms/words.js";
import { cellAt, filledIn, type PositionColumns, type Row } from "./columns.js";
import { type ListedOption, listedOptionIn } from "./listed.js";
import { isAccountType, saysPlain, signNamed, typeNamed, withoutSide } from "./words.js";

export interface Subject {
  /** The row's symbols and descriptions that could be read. */
  readonly options: readonly ListedOption[];
  /** Each underlying that the row names. More than one is a fault. */
  readonly underlyings: readonly string[];
  /** Set where nothing but a ticker says what is held. */
  readonly isBareTicker: boolean;
}

/** Up to six letters, and perhaps a class of share: BRK.B. */
const TICKER = /^[A-Z]{1,6}([./ -][A-Z]{1,2})?$/;
/** A future, or an option on one, by its root and its month: /ESZ6. */
const FUTURES_ROOT = /^\.?(\/[A-Z\d]+?)(?:[FGHJKMNQUVXZ]\d\d?)?\b/;
const OPTION_IN_TEXT = /^(?!.*\b(etf|fund)\b)(?=.*\d).*(\b(calls?|puts?)\b|\d ?[CP]\b|\b[CP]\d)/i;
/** In characters. Longer text is prose, and describes no contract. */
const LONGEST_DESCRIPTION = 80;
/** Brokers mark the fund into which they sweep cash with two stars. */
const CASH = /^cash( (&|and) .*| balance)?$|^pending activity$|\*\*$|\bmoney market\b|\bsweep\b/i;
const TOTAL = /\b(sub)?totals?:?$/i;

const textsIn = (row: Row, columns: readonly number[]): string[] =>
  filledIn(row, columns).map((cell) => String(cell).trim());

const isTicker = (text: string): boolean => TICKER.test(plainTicker(text));

const describesOption = (text: string): boolean =>
  text.length <= LONGEST_DESCRIPTION && OPTION_IN_TEXT.test(text);

/** SPXW is SPX, but SCHP and SCHQ are two funds. BRK.B, BRK/B and the root BRKB are one share. */
function underlyingNamed(name: string): string {
  const ticker = plainTicker(name.trim());
  if (styleOfRoot(ticker) === "european") return tickerOf(ticker);
  return FUTURES_ROOT.exec(ticker)?.[1] ?? (TICKER.test(ticker) ? ticker.replace(/\W/, "") : ticker);
}

/** A digit after a root marks a contract that was adjusted for a split or a merger. */
export const unadjusted = (root: string): string => root.replace(/(?<=^[A-Z]+)\d$/, "");

export function subjectOf(row: Row, columns: PositionColumns): Subject {
  const options = filledIn(row, columns.names).flatMap((cell) => listedOptionIn(cell) ?? []);
  const strike = numberIn(cellAt(row, columns.strike));
  // A column such as "Instrument" may hold a type, a serial number, or a name of the user's own.
  const instruments = textsIn(row, columns.instruments).filter(
    (text) =>
      !numberIn(text) && !listedOptionIn(text) && !typeNamed(text) && !productIn(text) && !saysPlain(text),
  );
  const stated = textsIn(row, columns.tickers).filter((text) => !listedOptionIn(text));
  const tickers = stated.length > 0 ? stated : instruments.filter((text) => TICKER.test(text));
  // A code that holds the row's strike names a contract, and starts with its root.
  const rootIn = (text: string): string =>
    strike && text.includes(String(strike)) ? (/^[./]*[A-Z]+/i.exec(text)?.[0] ?? text) : text;
  const named = [
    ...options.map(({ root }) => unadjusted(root)),
    ...tickers.map((text) => (FUTURES_ROOT.test(text) ? text : rootIn(text))),
  ].map(underlyingNamed);
  // "S&P 500" or a vendor's code beside SPX is no second underlying.
  const sure = options.length > 0 || tickers.some(isTicker) ? named.filter(isTicker) : [];
  const isBareTicker =
    tickers.length > 0 &&
    [...stated, ...instruments].every(isTicker) &&
    options.length === 0 &&
    !hasTerms(row, columns) &&
    !textsIn(row, columns.names).some(describesOption) &&
    filledIn(row, columns.classes).every(
      (cell) => typeNamed(cell) === "underlying" || signNamed(cell) || tickers.includes(String(cell).trim()),
    );
  return { options, underlyings: sure.length > 0 ? distinct(sure) : named.slice(0, 1), isBareTicker };
}

function hasTerms(row: Row, { strike, times }: PositionColumns): boolean {
  return filledIn(row, [strike, ...times.map(({ index }) => index)]).length > 0;
}

/**
 * Why a row is no position, or undefined if it might be one. `traded` are the underlyings known to be meant, which are
 * never cash: CASH is also a bank's ticker.
 */
export function reasonToPassOver(
  row: Row,
  columns: PositionColumns,
  { options, underlyings }: Subject,
  traded: readonly string[],
): string | undefined {
  if (numberIn(cellAt(row, columns.quantity)) && hasTerms(row, columns)) return undefined;
  const all = textsIn(row, [...row.keys()]);
  const names = textsIn(row, columns.names);
  const [quantity] = textsIn(row, [columns.quantity]);
  const types = filledIn(row, columns.types);
  const isPosition = (text: string): boolean =>
    describesOption(text) || !!typeNamed(text) || !!productIn(text);
  if (row.some((cell, i) => cell instanceof Error && columns.essential.includes(i))) return undefined;
  if (options.length > 0 || names.some(describesOption)) return undefined;
  // A template's spare rows may have the ticker filled down.
  if (
    columns.types.length > 0 &&
    !quantity &&
    types.length === 0 &&
    !hasTerms(row, columns) &&
    underlyings.some(isTicker) &&
    !names.some((text) => CASH.test(text) || TOTAL.test(text))
  )
    return "no quantity";
  if (underlyings.some((name) => traded.includes(name))) return undefined;
  const hasNumber = /^[\s(+\u2212-]*[\d.]/.test(quantity ?? "") || !!withoutSide(quantity ?? null).sign;
  const isProse = (text: string): boolean => text.length > LONGEST_DESCRIPTION;
  // A footer starts in the first column, whatever that holds.
  const isRemark =
    all.length === 1 &&
    (isProse(all[0]) ||
      (!hasNumber && /\p{L}{2}.* /u.test(all[0]) && !isPosition(all[0]) && !isTicker(all[0])));
  if (hasTerms(row, columns) && !isRemark) return undefined;

  const isNamed = underlyings.some((name) => !TOTAL.test(name));
  const isTyped = types.some(typeNamed);
  if (all.some((text) => TOTAL.test(text)) && !isNamed && !(hasNumber && isTyped)) return "total";
  // "Cash" as the type of a named security may mean the security itself, as against its derivatives.
  const classes = textsIn(row, columns.classes).filter((text) => !isNamed || !isAccountType(text));
  if ([...names, ...classes].some((text) => CASH.test(text) && !isProse(text)) && !isTyped) return "cash";
  const mayBeHeld =
    quantity !== undefined ||
    (isNamed && names.some((text) => TICKER.test(text) || FUTURES_ROOT.test(text))) ||
    (textsIn(row, columns.types).some(isPosition) && !all.some(isProse));
  return mayBeHeld && !isRemark ? undefined : "text";
}

/** The underlyings that are certainly no cash: the one that is picked, and those of the listed options. */
export function tradedIn(subjects: readonly Subject[], wanted: string | undefined): string[] {
  const roots = subjects.flatMap(({ options }) => options.map(({ root }) => root));
  return distinct([...roots, ...(wanted ? [wanted] : [])].map(underlyingNamed));
}

/**
 * Refuses a book of several underlyings unless one is picked. Then tells of each row the other underlying that it is
 * on, or why that cannot be told, or nothing if it is to be valued.
 */
export function otherUnderlyingsIn(
  subjects: readonly Subject[],
  wanted: string | undefined,
): (subject: Subject) => string | TclError | undefined {
  const listed = distinct(subjects.flatMap(({ underlyings }) => underlyings.slice(0, 1))).sort(
    // Tickers come before the codes of bonds, as the refusal suggests the first.
    (a, b) => Number(isTicker(b)) - Number(isTicker(a)) || (a < b ? -1 : 1),
  );
  const chosen =
    listed.length > 0 ? chosenUnderlying("positions", listed, wanted, underlyingNamed) : undefined;
  const takesAll = !!wanted && !chosen;
  return ({ underlyings: [name, second] }) => {
    if (takesAll) return undefined;
    if (second && (!chosen || [name, second].includes(chosen)))
      return badInput(`underlying: the row says both ${name} and ${second}. Keep one.`);
    if (!chosen || name === chosen || listed.length === 1) return undefined;
    // Words, or a code that starts with the ticker, may be another name for what was picked.
    const isUnclear = (text: string): boolean =>
      isTicker(chosen) &&
      !isTicker(text) &&
      (text.includes(" ") || text.replace(/^\W/, "").startsWith(chosen));
    if (name && !isUnclear(name)) return name;
    return badInput(
      `underlying: ${name ? `${describeCell(name)} does not tell` : "no cell tells"} whether the row is on ${chosen}. Give its ticker or symbol, or remove the row.`,
    );
  };
}
