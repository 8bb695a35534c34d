/** Terms become an instrument here, whether they come from a sheet, a book or a program. */
import { badInput } from "../common/errors.js";
import { nearestName, quoted } from "../common/names.js";
import type { Curves } from "../curves/curves.js";
import { type AnyProduct, type Instrument, productOf, PRODUCTS } from "./instrument.js";
import type { Contract } from "./option.js";
import { checkTerm, LEVEL, type Term, TIME } from "./terms.js";

export const PRODUCT: Term = { holds: PRODUCTS.map(({ name }) => name) };

/** A product's terms. The maturity comes first, since its dates are read and checked against it. */
export function termsOf({ terms }: AnyProduct): Readonly<Record<string, Term>> {
  return { maturity: TIME, ...terms };
}

export const TERM_NAMES = [
  "product",
  ...new Set(PRODUCTS.flatMap((product) => Object.keys(termsOf(product)))),
];

/** The product's own name for a term, or undefined if it has no such term. */
export function ownName(product: AnyProduct, name: string): string | undefined {
  return Object.entries(termsOf(product)).find(([own, { alias }]) => name === own || name === alias)?.[0];
}

export function refuseUnknownTerm(name: string): never {
  throw badInput(`there is no term ${quoted(name)}. Did you mean ${nearestName(name, TERM_NAMES)}?`);
}

export function refuseForeignTerm(product: AnyProduct, name: string): never {
  const owners = PRODUCTS.filter((other) => ownName(other, name)).map((other) => other.name);
  throw badInput(
    `${name}: product=${product.name} has no such term, which belongs to ${owners.join(", ")}. Remove it, or change the product.`,
  );
}

/** The error for bad terms names the term at fault. */
export function checkedInstrument(terms: object): Instrument {
  const { product: named, ...given } = terms as Record<string, unknown>;
  const names = Object.keys(given).filter((name) => given[name] !== undefined);
  for (const name of names) if (!TERM_NAMES.includes(name)) refuseUnknownTerm(name);
  if (named === undefined)
    throw badInput(`product: it is missing. Give one of ${PRODUCTS.map(({ name }) => name).join(", ")}.`);
  checkTerm("product", PRODUCT, named);
  const product = productOf(terms as Instrument);

  const values: Record<string, unknown> = { product: named };
  for (const name of names) {
    const own = ownName(product, name) ?? refuseForeignTerm(product, name);
    if (own in values) throw badInput(`${own}: it is given twice, under two names. Keep one.`);
    values[own] = given[name];
  }
  const declared = Object.entries(termsOf(product));
  for (const [name, term] of declared)
    if (name in values) checkTerm(name, term, values[name], values.maturity as number | undefined);
  const needed = declared.filter(([, { isOptional }]) => !isOptional).map(([name]) => name);
  const missing = needed.find((name) => !(name in values));
  if (missing)
    throw badInput(`${missing}: it is missing. product=${product.name} needs ${needed.join(", ")}.`);
  const instrument = values as unknown as Instrument;
  product.check?.(instrument);
  return instrument;
}

/** A contract as a program may give it. A plain option, and the underlying, need name no product. */
export type Described =
  | Instrument
  | (Contract & { readonly start?: number; readonly power?: number })
  | { readonly type: "underlying" }
  | { readonly type: "future" | "forward"; readonly strike?: number; readonly maturity: number };

/** The agreed price is fixed here, at today's forward if none is given. Were it to follow the market, no move would show. */
function purchaseOf(
  product: "future" | "forward",
  { strike: agreed, maturity }: Record<string, unknown>,
  today?: Curves,
): Instrument {
  checkTerm("maturity", TIME, maturity);
  const strike = agreed ?? today?.forward(maturity as number);
  if (strike === undefined)
    throw badInput(
      `strike: it is missing. Give the ${product}'s agreed price, or today's forward for a new one.`,
    );
  checkTerm("strike", LEVEL, strike);
  return { product, strike, maturity } as Instrument;
}

/** A plain option may carry fields of the program's own, which are passed over. */
export function instrumentOf(described: Described, today?: Curves): Instrument {
  const { product, ...fields } = described as Record<string, unknown>;
  const kind = product ?? fields.type;
  if (kind === "underlying") return { product: "underlying", maturity: 0 };
  if (kind === "future" || kind === "forward") return purchaseOf(kind, fields, today);
  if (product !== undefined) return checkedInstrument(described);
  const implied = PRODUCTS.flatMap(({ name, impliedBy }) =>
    impliedBy && fields[impliedBy] ? [{ product: name, [impliedBy]: fields[impliedBy] }] : [],
  );
  const { type, strike, maturity } = fields;
  return checkedInstrument(
    Object.assign({ product: "european", type, strike, maturity }, ...implied) as object,
  );
}
