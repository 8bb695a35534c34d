/** The words of a term sheet. */
import { foldName } from "../../common/names.js";
import { type AnyProduct, PRODUCTS } from "../../instruments/instrument.js";
import { listedOptionIn } from "../positions/listed.js";

/** The form in which terms and their words are compared: "Down-and-Out" is "downout". */
export function termSpelling(text: string): string {
  return foldName(text.replace(/[\s_-](and|&)[\s_-]/gi, "")).replace(/[-_]/g, "");
}

/** A European option is what a cell means when it names no product. */
const SPELLINGS = PRODUCTS.filter(({ name }) => name !== "european").map(
  (product) =>
    [product, product.spelling ?? new RegExp(product.name.replaceAll(" ", "[ _-]?"), "i")] as const,
);

/** Splits "American put" into its product and the rest. Undefined where no such product is named. */
export function productIn(
  cell: unknown,
): { readonly product: AnyProduct; readonly rest: string } | undefined {
  if (typeof cell !== "string") return undefined;
  const named = SPELLINGS.filter(([, word]) => word.test(cell));
  // A name may hold another, as "double barrier" would, and then the longer one is meant.
  const found = named.find(
    ([product]) => !named.some(([other]) => other !== product && other.name.includes(product.name)),
  );
  return found && { product: found[0], rest: cell.replace(found[1], "").replace(/^[\s_-]+|[\s_-]+$/g, "") };
}

/** Whether any cell of an argument names a product that may need a grid or a simulation, and so make a call slow. */
export function namesExotic(argument: unknown): boolean {
  if (Array.isArray(argument)) return argument.some(namesExotic);
  const cell = (argument as { basicValue?: unknown } | null)?.basicValue ?? argument;
  if (typeof cell === "string" && listedOptionIn(cell)?.isAmerican) return true;
  const product = productIn(cell)?.product;
  return !!product && (!!product.earlyExercise || !(product.asOption ?? product.asDerivedOption));
}
