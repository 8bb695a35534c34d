/** The words of a term sheet. The page imports this to tell slow calls from quick ones, so it stays small. */
import { foldName } from "../../../common/names.js";
import type { Product } from "../../../instruments/check.js";

/** The form in which terms and their words are compared: "Down-and-Out" is "downout". */
export function termSpelling(text: string): string {
  return foldName(text.replace(/[\s_-](and|&)[\s_-]/gi, "")).replace(/[-_]/g, "");
}

const PRODUCT_WORDS: readonly (readonly [Product, RegExp])[] = [
  ["american", /american|^\s*a(mer)?\s*$/i],
  ["bermudan", /bermudan?/i],
  ["barrier", /barrier/i],
  ["asian", /asian/i],
  ["lookback", /look[ -]?back/i],
  ["cliquet", /cliquet/i],
  ["autocall", /auto[ -]?call(able)?/i],
];

/** Splits "American put" into its product and the rest. Undefined where no such product is named. */
export function productIn(cell: unknown): { readonly product: Product; readonly rest: string } | undefined {
  if (typeof cell !== "string") return undefined;
  const found = PRODUCT_WORDS.find(([, word]) => word.test(cell));
  return found && { product: found[0], rest: cell.replace(found[1], "").replace(/^[\s_-]+|[\s_-]+$/g, "") };
}

/** Whether any cell of an argument names early exercise or a product that depends on the path. */
export function namesExotic(argument: unknown): boolean {
  if (Array.isArray(argument)) return argument.some(namesExotic);
  return productIn((argument as { basicValue?: unknown } | null)?.basicValue ?? argument) !== undefined;
}
