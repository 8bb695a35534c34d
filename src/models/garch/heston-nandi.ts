/**
 * Heston and Nandi (2000): GARCH in daily steps, with a transform. Under the risk-neutral measure a day's
 * log return and the next day's variance h′ are
 *
 *     R = −h/2 + √h·ε
 *     h′ = w + b·h + a(ε − c√h)²
 *
 * where ε is standard normal. With c > 0 a fall raises the variance more than a rise does. The persistence
 * is b + a·c², and the long-run variance (w + a)/(1 − b − a·c²).
 */
import {
  ANY,
  NON_NEGATIVE,
  type Parameter,
  POSITIVE,
  type Reparameterisation,
  within,
} from "../parameter.js";
import { asymmetry, defineDynamics, NO_FACTOR, persistence } from "./dynamics.js";

export const VARIANCE_TODAY: Parameter = {
  meaning: "variance of the coming day's normal shock",
  range: POSITIVE,
  value: 1e-4,
  search: within({ min: 1e-8, max: 0.1, unit: 1e-5 }),
  state: true,
};

/**
 * The least value taken for 1 − a·c², so that the reparameterisations stay finite at a start where a·c² ≥ 1.
 */
const LEAST_ROOM = 4e-4;

/** Starts for a fit. `decay` is 1 less the persistence, `leverage` is c√a, and `share` is a/(w + a). */
const STARTING_SHAPES = [
  { decay: 0.015, leverage: 0.4, share: 0.9 },
  { decay: 0.06, leverage: 0.7, share: 0.6 },
];

type Name = "w" | "b" | "a" | "c";

const REPARAMETERISATIONS: readonly Reparameterisation<Name>[] = [
  // Options fix the persistence, b + a·c². That is a curved valley in b and c, but nearly straight in these two.
  {
    replaces: "c",
    label: "the leverage, which c sets,",
    search: within({ min: -50, max: 50, unit: 1 }),
    fromParameters: ({ a, c }) => c * Math.sqrt(a / Math.max(1 - a * c * c, LEAST_ROOM)),
    toParameter: (leverage, { a }) => (a > 0 ? leverage / Math.sqrt(a * (1 + leverage ** 2)) : 0),
  },
  {
    replaces: "b",
    label: "the daily decay, which b sets,",
    search: within({ min: -0.02, max: 1, unit: 0.004 }),
    fromParameters: ({ b, a, c }) => 1 - b / Math.max(1 - a * c * c, LEAST_ROOM),
    toParameter: (decay, { a, c }) => (1 - decay) * (1 - a * c * c),
  },
];

/** A fit to returns moves w + a in place of w. That lets w be negative, where the likelihood often peaks. */
const MEAN_INFLOW: Reparameterisation<Name> = {
  replaces: "w",
  label: "w + a",
  search: within({ min: 1e-12, max: 0.01, unit: 1e-7 }),
  fromParameters: ({ w, a }) => w + a,
  toParameter: (inflow, { a }) => inflow - a,
};

export const HESTON_NANDI = defineDynamics({
  name: "HN",
  aliases: ["Heston-Nandi", "HestonNandi"],
  summary: "Daily GARCH with leverage: Heston's counterpart in discrete time.",
  source: "Heston and Nandi (2000)",
  parameters: {
    w: {
      meaning: "constant in the daily variance",
      range: ANY,
      value: 1e-7,
      search: within({ min: 0, max: 0.01, unit: 1e-6 }),
    },
    b: persistence("weight of the last variance", 0.9),
    a: {
      meaning: "weight of the last shock",
      range: NON_NEGATIVE,
      value: 3e-6,
      search: within({ min: 1e-12, max: 0.01, unit: 1e-7 }),
    },
    c: asymmetry("asymmetry of the shock: skew", 160),
    h0: VARIANCE_TODAY,
  },
  constraints: [
    { needs: "w + a ≥ 0, or the expected variance turns negative", holds: ({ w, a }) => w + a >= 0 },
  ],
  reparameterisations: REPARAMETERISATIONS,
  physicalReparameterisations: [...REPARAMETERISATIONS, MEAN_INFLOW],
  riskNeutral: ({ c }, lambdaZ) => ({ c: c + lambdaZ }),
  factors: ({ w, b, a, c, h0 }) => ({
    h: { ...NO_FACTOR, today: h0, constant: w, perH: b + a * c * c, square: a, cross: a * c },
    s: NO_FACTOR,
    mayGoNegative: w < 0,
  }),
  starts: (today, longRun) =>
    STARTING_SHAPES.map(({ decay, leverage, share }) => {
      const a = share * decay * longRun;
      return {
        w: decay * longRun - a,
        b: 1 - decay - leverage ** 2,
        a,
        c: leverage / Math.sqrt(a),
        h0: today,
      };
    }),
});
