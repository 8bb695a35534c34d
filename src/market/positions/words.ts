/** The words in a table of positions: long and short, and the types of instrument. */
import type { Cell } from "../../common/cells.js";
import { attempt, TclError } from "../../common/errors.js";
import { sideNamed } from "../quotes/layout/column-names.js";
import { plainSpelling } from "../vocabulary/spelling.js";
import type { OptionType } from "../../instruments/option.js";
import { productIn } from "../terms/words.js";
import { optionTypeFrom } from "../text/quantities.js";

export type Sign = 1 | -1;

const LONG = /^(long|l|buy|b|bought|bot|buyto(open|close)|bt[oc]|kauf)$/;
const SHORT = /^(short|s|sell|sold|sld|write|written|sellshort|sellto(open|close)|st[oc]|verkauf)$/;
const SIDE_IN_TEXT = /\b(long|short|buy|sell|bought|sold)\b/i;
const UNDERLYING = /^(underlying|underlier|stocks?|stk|shares?|equity|spot|etf|index)$/;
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
export function typeNamed(cell: Cell): OptionType | "underlying" | undefined {
  const { rest } = withoutSide(cell);
  if (typeof rest !== "string") return undefined;
  const word = plainSpelling(productIn(rest)?.rest ?? rest).replace(/^european|(?<=call|put)option$/g, "");
  if (word === "") return undefined;
  if (UNDERLYING.test(word)) return "underlying";
  const type = sideNamed(word) ?? attempt(() => optionTypeFrom(word, "type"));
  return type instanceof TclError ? undefined : type;
}

export function saysPlain(cell: Cell): boolean {
  return cell === false || (typeof cell === "string" && PLAIN.test(plainSpelling(cell)));
}
