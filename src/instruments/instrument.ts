/** Every product, and the one type of contract that they make up between them. */
import { type Curves, SAME_TIME } from "../curves/curves.js";
import { timesOf } from "./payoff.js";
import type { Aged, Product } from "./product.js";
import { AMERICAN } from "./products/american.js";
import { ASIAN } from "./products/asian.js";
import { AUTOCALL } from "./products/autocall.js";
import { BARRIER } from "./products/barrier.js";
import { BERMUDAN } from "./products/bermudan.js";
import { CLIQUET } from "./products/cliquet.js";
import { DIGITAL } from "./products/digital.js";
import { EUROPEAN } from "./products/european.js";
import { type Forward, FORWARD, type Future, FUTURE } from "./products/forward.js";
import { FORWARD_START } from "./products/forward-start.js";
import { type Cash, CASH, type Underlying, UNDERLYING } from "./products/linear.js";
import { LOOKBACK } from "./products/lookback.js";
import { POWER } from "./products/power.js";
import type { Dates, Term } from "./terms.js";

/** The products that a term sheet can name. */
const CATALOGUE = [
  EUROPEAN,
  AMERICAN,
  BERMUDAN,
  BARRIER,
  ASIAN,
  LOOKBACK,
  CLIQUET,
  AUTOCALL,
  DIGITAL,
  FORWARD_START,
  POWER,
] as const;

export type Instrument =
  Parameters<(typeof CATALOGUE)[number]["payoff"]>[0] | Underlying | Cash | Forward | Future;

export type AnyProduct = Omit<Product<Instrument>, "terms"> & {
  readonly terms: Readonly<Record<string, Term>>;
};

export const PRODUCTS = CATALOGUE as readonly unknown[] as readonly AnyProduct[];

const BY_NAME = new Map(
  [...PRODUCTS, UNDERLYING, CASH, FORWARD, FUTURE].map((product) => [product.name, product as AnyProduct]),
);

export function productOf({ product }: Pick<Instrument, "product">): AnyProduct {
  // A grid asks this several times for each cell, and nearly always of a European.
  return product === "european" ? PRODUCTS[0] : BY_NAME.get(product)!;
}

/** The dates that the contract lists. */
export function datesOf(instrument: Instrument): Dates {
  return "dates" in instrument && instrument.dates !== "continuous" ? instrument.dates : [];
}

/** The times of a path on which the contract can be valued. */
export function pathTimesOf(instrument: Instrument, curves: Curves): number[] {
  return timesOf(
    productOf(instrument).watched?.(instrument, curves) ?? datesOf(instrument),
    instrument.maturity,
  );
}

export function atSpot(instrument: Instrument, spot: number): Instrument {
  return productOf(instrument).atSpot?.(instrument, spot) ?? instrument;
}

/** What is left after some years with the spot held. The maturity does not pass: it becomes 0, and sees the new spot. */
export function agedInstrument(instrument: Instrument, years: number, heldSpot: number): Aged<Instrument> {
  const today = atSpot(instrument, heldSpot);
  if (years === 0) return { left: today };
  const left = (time: number): number => (time - years > SAME_TIME ? time - years : 0);
  const all = datesOf(today);
  const dates = all.filter((time) => left(time) > 0 || time > today.maturity - SAME_TIME).map(left);
  const passage = {
    heldSpot,
    years,
    maturity: left(today.maturity),
    passed: all.length - dates.length,
    dates,
  };
  return productOf(today).after(today, passage);
}

/** Whether a program's option names a product that its type and strike do not describe. */
export function namesProduct(option: object): boolean {
  const { product } = option as { product?: unknown };
  return product !== "european" && PRODUCTS.some(({ name }) => name === product);
}
