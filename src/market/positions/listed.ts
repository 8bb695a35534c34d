/** What a listed option's symbol implies besides its type, strike and expiry. */
import type { Cell } from "../../common/cells.js";
import { type ContractSymbol, isForeignSymbol, readSymbol } from "../quotes/layout/symbols.js";
import { isForeignIndex, styleOfRoot } from "../quotes/underlyings.js";

/** The shares, or dollars a point, in a standard US equity or index option. */
export const US_MULTIPLIER = 100;

export interface ListedOption extends ContractSymbol {
  readonly isUs: boolean;
  readonly isAmerican: boolean;
}

export function listedOptionIn(cell: Cell | undefined): ListedOption | undefined {
  const symbol = readSymbol(cell);
  if (!symbol) return undefined;
  const isUs = !isForeignSymbol(String(cell)) && !isForeignIndex(symbol.root);
  return { ...symbol, isUs, isAmerican: isUs && styleOfRoot(symbol.root) !== "european" };
}
