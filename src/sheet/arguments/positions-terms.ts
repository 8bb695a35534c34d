/** What makes a row of positions an American or an exotic. */
import { type Cell, describeCell, isBlank, isBlankOrZero } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { hasTerm, type Product, TERM_KINDS } from "../../instruments/check.js";
import type { PositionColumns } from "./positions-columns.js";
import { saysPlain, typeNamed } from "./positions-words.js";
import { type TermCells, termNamed } from "./terms/contract.js";
import { productIn } from "./terms/words.js";

/**
 * A row's product, unless it is plain, and its terms besides the type, the strike and the maturity. A term that is
 * not understood is refused: were it passed over, the row would be valued as what it is not.
 */
export function exoticTermsIn(
  row: readonly Cell[],
  header: readonly Cell[],
  columns: PositionColumns,
): { readonly product?: Product; readonly terms: readonly TermCells[] } {
  const terms: TermCells[] = [];
  const products = new Set(columns.types.flatMap((column) => productIn(row[column])?.product ?? []));
  for (const column of columns.terms) {
    const [cell = null, term] = [row[column], termNamed(header[column])];
    const named = productIn(cell);
    const rest = named?.rest ?? cell;
    if (term && term !== "product" && !(term === "kind" && (named || typeNamed(cell)))) {
      if (!isBlank(cell) && (/\d/.test(String(cell)) || !saysPlain(cell))) terms.push([term, [cell]]);
    } else if (isBlankOrZero(rest) || saysPlain(rest) || typeNamed(rest)) {
      if (named) products.add(named.product);
    } else
      throw badInput(
        `${String(header[column])}: ${describeCell(cell)} is not understood. Name the columns as EXOTIC's terms, with a product from ${TERM_KINDS.product.join(", ")}.`,
      );
  }
  const [product, other] = products;
  if (other) throw badInput(`product: the row says both ${product} and ${other}. Keep one.`);
  const stray = product ? undefined : terms.find(([, [cell]]) => cell !== 0);
  if (stray)
    throw badInput(
      `${stray[0]}: this is a term of an exotic, but the row names no product. Name one in a product column, or clear the term.`,
    );
  if (product && hasTerm(product, "notional"))
    for (const column of columns.notionals) terms.push(["notional", [row[column] ?? null]]);
  return { product, terms };
}
