/**
 * CGARCH, component GARCH (Christoffersen, Jacobs, Ornthanalai and Wang 2008, as in Ornthanalai 2008,
 * section 3.3.2). The daily variance h reverts to a long-run component q, which moves too:
 *
 *     R = −h/2 + √h·ε
 *     q′ = w + ρq + eQ·h + aQ(ε² − 1 − 2cQ·ε√h)
 *     h′ = q′ + b(h − q) + eH·h + a(ε² − 1 − 2c·ε√h)
 *
 * R is a day's risk-neutral log return, ε is standard normal, and a prime marks the next day. eH and eQ are
 * 0 under the physical measure, and come from the change to the risk-neutral one.
 */
import {
  NON_NEGATIVE,
  type Parameter,
  premiumParameter,
  type Reparameterisation,
  scaledBy,
  type Search,
  type Values,
  within,
} from "../parameter.js";
import { asymmetry, decayReparameterisation, defineDynamics, persistence } from "./dynamics.js";
import { VARIANCE_TODAY } from "./heston-nandi.js";

/** A fit keeps a and aQ above this, because c and cQ are found by dividing by them. */
const LEAST_WEIGHT = 1e-12;

function shockWeight(component: string, value: number): Parameter {
  const meaning = `weight of the last shock in the ${component} component`;
  return {
    meaning,
    range: NON_NEGATIVE,
    value,
    search: within({ min: LEAST_WEIGHT, max: 0.01, unit: 1e-6 }),
  };
}

function premium(component: string): Parameter {
  const meaning = `weight of h in the ${component} component, from the price of risk`;
  return premiumParameter(meaning, { max: 0.5, unit: 0.004 });
}

type Name = "w" | "rho" | "aQ" | "cQ" | "b" | "a" | "c" | "q0";

/** How far h falls below q over a long run of days with ε = 0. */
function deepestDip({ a, b }: Values<Name>): number {
  return b < 1 ? a / (1 - b) : 0;
}

/** The least w at which q stays above that dip through such a run. */
function leastConstant(values: Values<Name>): number {
  return values.aQ + Math.max(1 - values.rho, 0) * deepestDip(values);
}

function excessOver(
  replaces: Name,
  least: (values: Values<Name>) => number,
  search: Search,
): Reparameterisation<Name> {
  return {
    replaces,
    label: `${replaces}, less the least that keeps the variance positive,`,
    search,
    fromParameters: (values) => values[replaces] - least(values),
    toParameter: (excess, values) => excess + least(values),
  };
}

/**
 * The greatest a·c² that a fit allows, given the long-run component's aQ·cQ². It does what b ≥ 0 does in
 * Heston–Nandi.
 */
function greatestLeverage({ rho, aQ, cQ, b }: Values<Name>): number {
  return Math.max(b * (1 - (aQ * cQ * cQ) / rho), 0);
}

/**
 * Options fix a·c² far better than c. So a fit moves c as a share of the value at which a·c² reaches its
 * `limit`.
 */
function leverageReparameterisation(
  c: Name,
  a: Name,
  limit: (values: Values<Name>) => number,
): Reparameterisation<Name> {
  const greatest = (values: Values<Name>): number =>
    values[a] > 0 ? Math.sqrt(limit(values) / values[a]) : 0;
  return {
    replaces: c,
    label: `${c}, as a share of the most that keeps the variance positive,`,
    search: within({ min: -0.999999, max: 0.999999, unit: 0.3 }),
    fromParameters: (values) => (greatest(values) > 0 ? values[c] / greatest(values) : 0),
    toParameter: (share, values) => share * greatest(values),
  };
}

const DECAYS: readonly Reparameterisation<Name>[] = [
  {
    ...decayReparameterisation("rho"),
    search: within({ min: -0.02, max: 0.999, unit: 0.004 }),
    hasKinkAtZero: true,
  },
  {
    replaces: "b",
    label: "the short-run component's further decay, which b sets,",
    search: within({ min: 0.001, max: 0.999, unit: 0.02 }),
    fromParameters: ({ b, rho }) => 1 - b / Math.min(rho, 1),
    toParameter: (decay, { rho }) => (1 - decay) * Math.min(rho, 1),
  },
];

/**
 * No bounds keep this model's variance positive on every path. Left alone, a fit would use negative variances
 * until it could no longer price; these keep it to where they are rare.
 */
const REPARAMETERISATIONS: readonly Reparameterisation<Name>[] = [
  ...DECAYS,
  leverageReparameterisation("cQ", "aQ", ({ rho }) => rho),
  leverageReparameterisation("c", "a", greatestLeverage),
  excessOver("w", leastConstant, within({ min: 0, max: 0.01, unit: 1e-6 })),
  excessOver("q0", deepestDip, within({ min: 1e-8, max: 0.1, unit: 1e-5 })),
];

const STARTING_SHAPES = [
  { rho: 0.995, b: 0.95, leverageQ: 0.5, leverage: 0.4 },
  { rho: 0.98, b: 0.7, leverageQ: 0.3, leverage: 0.3 },
];

export const COMPONENTS = defineDynamics({
  name: "CGARCH",
  summary: "Daily GARCH with a short-run and a long-run component of variance.",
  source: "Christoffersen, Jacobs, Ornthanalai and Wang (2008)",
  parameters: {
    w: {
      meaning: "constant in the long-run component",
      range: NON_NEGATIVE,
      value: 1.2e-6,
      search: within({ min: 0, max: 0.01, unit: 1e-6 }),
    },
    rho: persistence("daily persistence of the long-run component", 0.99),
    aQ: shockWeight("long-run", 5e-7),
    cQ: asymmetry("asymmetry of the long-run component's shock: skew", 150),
    b: persistence("daily persistence of the short-run component", 0.85),
    a: shockWeight("short-run", 6e-7),
    c: asymmetry("asymmetry of the short-run component's shock: skew", 400),
    h0: VARIANCE_TODAY,
    q0: { ...VARIANCE_TODAY, meaning: "long-run component of the coming day's variance" },
    eH: premium("short-run"),
    eQ: premium("long-run"),
  },
  reparameterisations: REPARAMETERISATIONS,
  // Returns fix a·c well even where they send a to 0.
  physicalReparameterisations: [
    ...DECAYS,
    scaledBy("c", "a·c", within({ min: -1, max: 1, unit: 3e-4 }), ({ a }) => Math.max(a, LEAST_WEIGHT)),
    scaledBy("cQ", "aQ·cQ", within({ min: -1, max: 1, unit: 1e-4 }), ({ aQ }) => Math.max(aQ, LEAST_WEIGHT)),
  ],
  riskNeutral: ({ a, c, aQ, cQ, eH, eQ }, lambdaZ) => ({
    c: c + lambdaZ,
    cQ: cQ + lambdaZ,
    eH: eH + a * lambdaZ * (2 * c + lambdaZ),
    eQ: eQ + aQ * lambdaZ * (2 * cQ + lambdaZ),
  }),
  factors: ({ w, rho, aQ, cQ, b, a, c, h0, q0, eH, eQ }) => ({
    h: {
      today: h0,
      constant: w - aQ - a,
      perH: b + eH + eQ,
      perS: rho - b,
      square: a + aQ,
      cross: a * c + aQ * cQ,
      perJump: 0,
    },
    s: { today: q0, constant: w - aQ, perH: eQ, perS: rho, square: aQ, cross: aQ * cQ, perJump: 0 },
    mayGoNegative: true,
  }),
  starts: (today, longRun) =>
    STARTING_SHAPES.map(({ rho, b, leverageQ, leverage }) => {
      const [aQ, a] = [0.5 * (1 - rho) * longRun, 0.2 * (1 - b) * today];
      const [cQ, c] = [leverageQ / Math.sqrt(aQ), leverage / Math.sqrt(a)];
      return { w: (1 - rho) * longRun, rho, aQ, cQ, b, a, c, h0: today, q0: today };
    }),
});

/** Heston–Nandi is the long-run component alone. The short-run one stays at 0, whatever its persistence. */
export function asLongRunComponent({ w, b, a, c, h0 }: Values): Values {
  const rho = b + a * c * c;
  return { w: w + a, rho, aQ: a, cQ: c, b: 0.9 * rho, a: 0, c: 0, h0, q0: h0, eH: 0, eQ: 0 };
}
