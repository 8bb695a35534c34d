/** What makes a row of positions an American or an exotic. */
import { type Cell, describeCell, isBlank, isBlankOrZero, numberIn } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { type AnyProduct, PRODUCTS } from "../../instruments/instrument.js";
import { type TermCells, termNamed } from "../terms/contract.js";
import { productIn } from "../terms/words.js";
import { readDate } from "../text/dates.js";
import { LONGEST_MATURITY } from "../text/quantities.js";
import type { PositionColumns } from "./columns.js";
import { saysPlain, typeNamed } from "./words.js";

/** A strike under this share of the spot is more likely a forward start's ratio than a price. */
const LEAST_MONEYNESS = 0.05;

/** Whether a `start` is only the day on which the trade began: a date that is not known to be ahead, beside no ratio. */
function isTradeDate(start: Cell, strike: Cell | undefined, { date = Infinity, spot }: Curves): boolean {
  const { dmy = Infinity, mdy = Infinity } = readDate(
    (numberIn(start) ?? Infinity) <= LONGEST_MATURITY ? null : start,
  );
  const isRatio = (numberIn(strike) || Infinity) < LEAST_MONEYNESS * spot;
  return Math.min(dmy, mdy) < Infinity && Math.min(dmy, mdy) <= date && !isRatio;
}

/**
 * A row's product, unless it is plain, and its terms besides the type, the strike and the maturity. A term that is
 * not understood is refused: were it passed over, the row would be valued as what it is not.
 */
export function exoticTermsIn(
  row: readonly Cell[],
  header: readonly Cell[],
  columns: PositionColumns,
  curves: Curves,
): { readonly product?: AnyProduct; readonly terms: readonly TermCells[] } {
  const terms: TermCells[] = [];
  const products = new Set(columns.types.flatMap((column) => productIn(row[column])?.product ?? []));
  for (const column of columns.terms) {
    const [cell = null, term] = [row[column], termNamed(header[column])];
    const named = productIn(cell);
    const rest = named?.rest ?? cell;
    if (term === "start" && isTradeDate(cell, row[columns.strike ?? -1], curves)) continue;
    if (term && term !== "product" && !(term === "kind" && (named || typeNamed(cell)))) {
      if (!isBlank(cell) && (/\d/.test(String(cell)) || !saysPlain(cell))) terms.push([term, [cell]]);
    } else if (isBlankOrZero(rest) || saysPlain(rest) || typeNamed(rest)) {
      if (named) products.add(named.product);
    } else
      throw badInput(
        `${String(header[column])}: ${describeCell(cell)} is not understood. Name the columns as EXOTIC's terms, with a product from ${PRODUCTS.map(({ name }) => name).join(", ")}.`,
      );
  }
  const [named, other] = products;
  if (other) throw badInput(`product: the row says both ${named.name} and ${other.name}. Keep one.`);
  const stated = terms.filter(([, [cell]]) => cell !== 0).map(([term]) => term);
  const product = named ?? PRODUCTS.find(({ impliedBy = "" }) => stated.includes(impliedBy));
  if (!product && stated.length > 0)
    throw badInput(
      `${stated[0]}: this is a term of an exotic, but the row names no product. Name one in a product column, or clear the term.`,
    );
  for (const column of columns.common) {
    const term = termNamed(header[column]);
    if (term && product?.terms[term]) terms.push([term, [row[column] ?? null]]);
  }
  return { product, terms };
}
