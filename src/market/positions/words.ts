/** The words in a table of positions: long and short, and the types of instrument. */
import type { Cell } from "../../common/cells.js";
import { attempt, TclError } from "../../common/errors.js";
import { sideNamed } from "../quotes/layout/column-names.js";
import { plainSpelling } from "../vocabulary/spelling.js";
import type { OptionType } from "../../instruments/option.js";
import { productIn } from "../terms/words.js";
import { optionTypeFrom } from "../text/quantities.js";

export type Sign = 1 | -1;

export type PositionType = OptionType | "underlying" | "future" | "forward";

const LONG = /^(long|l|buy|b|bought|bot|buyto(open|close)|bt[oc]|kauf)$/;
const SHORT = /^(short|s|sell|sold|sld|write|written|sellshort|sellto(open|close)|st[oc]|verkauf)$/;
const SIDE_IN_TEXT = /\b(long|short|buy|sell|bought|sold)\b/i;
const UNDERLYING =
  /^(underlying|underlier|(common)?stocks?|etfsclosedendfunds|stk|shares?|equity|spot|etf|index)$/;
const FUTURE = /^fut(ures?)?$/;
const FORWARD = /^(forwards?|fwd)$/;
/** A class of asset that says of a row only that it is an option. */
const OPTION_CLASS = /^((equity|stock|index|etf|futures?|and)+options?|fop)$/;
/** What a column of products or styles may say of a row that is a plain European option. */
const PLAIN = /^((plain)?vanilla|e|eu|eur|euro|european|opt|options?|none|no|na|false|)$/;

/** The sign that a cell such as "long" or "Sell" gives. */
export function signNamed(cell: Cell): Sign | undefined {
  const word = typeof cell === "string" && !/\d/.test(cell) ? plainSpelling(cell) : "";
  return LONG.test(word) ? 1 : SHORT.test(word) ? -1 : undefined;
}

/** Splits "short 10" or "long call" into its sign and the rest. */
export function withoutSide(cell: Cell): { readonly sign?: Sign; readonly rest: Cell } {
  if (typeof cell !== "string") return { rest: cell };
  const [word = ""] = SIDE_IN_TEXT.exec(cell) ?? [];
  return { sign: signNamed(word), rest: cell.replace(word, "").trim() };
}

/** The type in a cell, whatever side and product stand beside it. */
export function typeNamed(cell: Cell): PositionType | undefined {
  const { rest } = withoutSide(cell);
  if (typeof rest !== "string") return undefined;
  const word = plainSpelling(productIn(rest)?.rest ?? rest).replace(/^european|(?<=call|put)option$/g, "");
  if (word === "") return undefined;
  if (UNDERLYING.test(word)) return "underlying";
  if (FUTURE.test(word)) return "future";
  if (FORWARD.test(word)) return "forward";
  const type = sideNamed(word) ?? attempt(() => optionTypeFrom(word, "type"));
  return type instanceof TclError ? undefined : type;
}

export function saysPlain(cell: Cell): boolean {
  return (
    cell === false ||
    (typeof cell === "string" && [PLAIN, OPTION_CLASS].some((words) => words.test(plainSpelling(cell))))
  );
}

export const saysEuropean = (cell: Cell): boolean => /^\s*(e|eu|eur|euro)\s*$|european/i.test(String(cell));

export const saysFuturesOption = (cell: Cell): boolean => /^fop$|fut/i.test(String(cell));

/** How a broker holds a position, which it may also call its "Type". */
export const isAccountType = (cell: Cell): boolean => /^\s*(cash|margin)\s*$/i.test(String(cell));

/** What an export writes where a column does not apply. */
export const isPlaceholder = (cell: Cell): boolean =>
  typeof cell === "string" && /^\s*(-+|n\/a)\s*$/i.test(cell);
