/** Which terms each product has, and what they may be. Sheets, books and programs are all checked here. */
import { badInput, show } from "../common/errors.js";
import { nearestName, quoted } from "../common/names.js";
import { SAME_TIME } from "../curves/curves.js";
import { BARRIER_KINDS, type Exotic } from "../valuation/old/exotic.js";

export type Product = Exotic["product"];

/** The words that a term may be, or the kind of value that it holds. */
export const TERM_KINDS = {
  product: ["european", "american", "bermudan", "barrier", "asian", "lookback", "cliquet", "autocall"],
  type: ["call", "put"],
  strike: "positive",
  maturity: "amount",
  dates: "dates",
  barrier: "amount",
  kind: BARRIER_KINDS,
  rebate: "amount",
  average: ["arithmetic", "geometric"],
  includeSpot: "flag",
  fixed: "count",
  averageSoFar: "positive",
  extreme: "positive",
  localFloor: "return",
  localCap: "return",
  globalFloor: "return",
  globalCap: "return",
  notional: "positive",
  trigger: "positive",
  coupon: "amount",
  couponBarrier: "amount",
  memory: "flag",
} as const;

export type Term = keyof typeof TERM_KINDS;
export const TERMS = Object.keys(TERM_KINDS) as Term[];

/** Besides `product` and `maturity`, which all have. */
const PRODUCT_TERMS: Readonly<Record<Product, { needs: readonly Term[]; allows?: readonly Term[] }>> = {
  european: { needs: ["type", "strike"] },
  american: { needs: ["type", "strike"] },
  bermudan: { needs: ["type", "strike", "dates"] },
  barrier: { needs: ["type", "strike", "dates", "barrier", "kind"], allows: ["rebate"] },
  asian: { needs: ["type", "dates"], allows: ["strike", "average", "includeSpot", "fixed", "averageSoFar"] },
  lookback: { needs: ["type", "dates"], allows: ["strike", "extreme"] },
  cliquet: { needs: ["dates"], allows: ["localFloor", "localCap", "globalFloor", "globalCap", "notional"] },
  autocall: {
    needs: ["strike", "dates", "trigger", "coupon", "couponBarrier", "barrier"],
    allows: ["memory", "notional"],
  },
};

/** Every trading day for twenty years. The work grows with the count. */
export const MOST_DATES = 5_040;
/** A coupon is a share of the notional, so one above this was typed as a percent. */
const LARGEST_COUPON = 1;

function neededTerms(product: Product): Term[] {
  return ["maturity", ...PRODUCT_TERMS[product].needs];
}

export function hasTerm(product: Product, term: Term): boolean {
  return (
    term === "product" || [...neededTerms(product), ...(PRODUCT_TERMS[product].allows ?? [])].includes(term)
  );
}

export function refuseUnknownTerm(name: string): never {
  throw badInput(`there is no term ${quoted(name)}. Did you mean ${nearestName(name, TERMS)}?`);
}

export function refuseForeignTerm(product: Product, term: Term): never {
  const owners = TERM_KINDS.product.filter((other) => hasTerm(other, term));
  throw badInput(
    `${term}: product=${product} has no such term, which belongs to ${owners.join(", ")}. Remove it, or change the product.`,
  );
}

export function checkDateCount(count: number): void {
  if (count > MOST_DATES)
    throw badInput(
      `dates: ${show(count, 8)} dates are over the limit of ${MOST_DATES}. Use fewer, or for a barrier dates=continuous.`,
    );
}

const NUMBER_RULES = {
  positive: ["a number above 0", (value: number): boolean => value > 0],
  amount: ["a number, 0 or more", (value: number): boolean => value >= 0],
  count: ["a whole number, 0 or more", (value: number): boolean => value >= 0 && Number.isInteger(value)],
  return: ["a return, such as 5%", (): boolean => true],
} as const;

function checkValue(term: Term, value: unknown): void {
  const kind = TERM_KINDS[term];
  const refuse = (wanted: string): never => {
    const given = typeof value === "number" && Number.isFinite(value) ? show(value) : quoted(String(value));
    throw badInput(`${term}: this must be ${wanted}, but it is ${given}.`);
  };
  if (typeof kind !== "string") {
    if (!kind.some((word) => word === value)) refuse(`one of ${kind.join(", ")}`);
  } else if (kind === "flag") {
    if (typeof value !== "boolean") refuse("true or false");
  } else if (kind === "dates") {
    if (value !== "continuous" && !(Array.isArray(value) && value.every(Number.isFinite)))
      refuse("a list of times, in years");
  } else {
    const [wanted, holds] = NUMBER_RULES[kind];
    if (typeof value !== "number" || !Number.isFinite(value) || !holds(value)) refuse(wanted);
  }
}

function checkDates(contract: Exotic): void {
  if (!("dates" in contract) || contract.dates === undefined) return;
  const { product, dates, maturity } = contract;
  if (dates === "continuous") {
    if (product === "barrier") return;
    throw badInput("dates: only a barrier can be continuous. Give a count of dates, such as 252, or a list.");
  }
  checkDateCount(dates.length);
  if (dates.length === 0) throw badInput("dates: the list is empty. Give at least one date.");
  dates.forEach((time, i) => {
    if (time <= 0 && time !== maturity)
      throw badInput("dates: one is today or earlier. List only those that are still to come.");
    if (time > maturity + SAME_TIME)
      throw badInput(
        `dates: one is ${show(time)} years away, after the maturity, ${show(maturity)}. Remove it, or give a later maturity.`,
      );
    if (i > 0 && time < dates[i - 1] + SAME_TIME)
      throw badInput(
        `dates: ${show(time)} years is repeated or out of order. List each once, earliest first.`,
      );
  });
}

function checkOrder(scope: "local" | "global", floor: number = -Infinity, cap: number = Infinity): void {
  if (floor > cap)
    throw badInput(
      `${scope}Floor: ${show(floor)} is above ${scope}Cap, ${show(cap)}. Swap them, or remove one.`,
    );
}

function checkAgreement(contract: Exotic): void {
  if (contract.product === "barrier" && contract.barrier === 0)
    throw badInput("barrier: this must be a price above 0, but it is 0.");
  if (contract.product === "asian" && contract.fixed && contract.averageSoFar === undefined)
    throw badInput("averageSoFar: it is missing, but fixed counts fixings already made. Give their average.");
  if (contract.product === "asian" && !contract.fixed && contract.averageSoFar !== undefined)
    throw badInput("fixed: it is missing or 0, but averageSoFar is given. Give the count of fixings made.");
  if (contract.product === "cliquet") {
    checkOrder("local", contract.localFloor, contract.localCap);
    checkOrder("global", contract.globalFloor, contract.globalCap);
  }
  if (contract.product === "autocall" && contract.coupon > LARGEST_COUPON)
    throw badInput(
      `coupon: ${show(contract.coupon)} is over 100% of the notional, and looks like a percent. Write ${show(contract.coupon)}%.`,
    );
}

/** The terms as a contract. The error for bad ones names the term at fault. */
export function checkedExotic(terms: object): Exotic {
  const given = new Map<string, unknown>(Object.entries(terms).filter(([, value]) => value !== undefined));
  for (const name of given.keys()) if (!Object.hasOwn(TERM_KINDS, name)) refuseUnknownTerm(name);
  if (!given.has("product"))
    throw badInput(`product: it is missing. Give one of ${TERM_KINDS.product.join(", ")}.`);
  checkValue("product", given.get("product"));
  const contract = Object.fromEntries(given) as unknown as Exotic;
  const { product } = contract;
  for (const term of TERMS.filter((name) => given.has(name))) {
    if (!hasTerm(product, term)) refuseForeignTerm(product, term);
    checkValue(term, given.get(term));
  }
  const needed = neededTerms(product);
  const missing = needed.find((term) => !given.has(term));
  if (missing) throw badInput(`${missing}: it is missing. product=${product} needs ${needed.join(", ")}.`);
  checkDates(contract);
  checkAgreement(contract);
  return contract;
}
