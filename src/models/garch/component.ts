/**
 * The variance h reverts to a long-run component q, which moves too:
 *   q′ = w + ρq + eQ·h + aQ(ε² − 1 − 2cQ·ε√h),
 *   h′ = q′ + b(h − q) + eH·h + a(ε² − 1 − 2c·ε√h).
 */
import { ANY, NON_NEGATIVE, type Parameter, type Substitute, type Values } from "../parameter.js";
import { decaySubstitute, defineDynamics, leverageSubstitute } from "./dynamics.js";
import { VARIANCE_TODAY } from "./heston-nandi.js";

function shockWeight(component: string, value: number): Parameter {
  const meaning = `weight of the last shock in the ${component} component`;
  return { meaning, range: NON_NEGATIVE, value, search: [1e-12, 0.01, 1e-6] };
}

function asymmetry(component: string, value: number): Parameter {
  const meaning = `asymmetry of the ${component} component's shock: skew`;
  return { meaning, range: ANY, value, search: [-1e5, 1e5, 50] };
}

function persistence(component: string, value: number): Parameter {
  const meaning = `daily persistence of the ${component} component`;
  return { meaning, range: NON_NEGATIVE, value, search: [0, 1.02, 1] };
}

function premium(component: string): Parameter {
  const meaning = `weight of h in the ${component} component, from the price of risk`;
  return { meaning, range: ANY, value: 0, search: [-0.5, 0.5, 0.004], optional: true };
}

type Name = "w" | "rho" | "aQ" | "cQ" | "b" | "a" | "c";

/** The least w at which the variance stays positive through a long run of calm days. */
function leastConstant({ rho, aQ, b, a }: Values<Name>): number {
  return rho < 1 && b < 1 ? aQ + (a * (1 - rho)) / (1 - b) : aQ;
}

/** The room that the long-run component's leverage leaves for a·c²: the counterpart of Heston–Nandi's b ≥ 0. */
function leverageRoom({ rho, aQ, cQ, b }: Values<Name>): number {
  return Math.max(b * (1 - (aQ * cQ * cQ) / rho), 0);
}

/**
 * No bounds keep this model's variance positive on every path. Left alone, a fit would use negative variances
 * until it could no longer price; these keep it to where they are rare.
 */
const SUBSTITUTES: readonly Substitute<Name>[] = [
  { ...decaySubstitute("rho"), search: [-0.02, 0.999, 0.004] },
  {
    replaces: "b",
    label: "the short-run component's further decay, 1 − b/rho,",
    search: [0.001, 0.999, 0.02],
    fromParameters: ({ b, rho }) => 1 - b / rho,
    toParameter: (decay, { rho }) => (1 - decay) * rho,
  },
  leverageSubstitute<Name>("cQ", "aQ", ({ rho }) => rho),
  leverageSubstitute("c", "a", leverageRoom),
  {
    replaces: "w",
    label: "w − aQ − a(1 − rho)/(1 − b), which keeps the variance positive,",
    search: [0, 0.01, 1e-6],
    fromParameters: (values) => values.w - leastConstant(values),
    toParameter: (excess, values) => excess + leastConstant(values),
  },
];

export const COMPONENTS = defineDynamics({
  name: "CGARCH",
  summary: "Daily GARCH with a short-run and a long-run component of variance.",
  source: "Ornthanalai (2008)",
  parameters: {
    w: {
      meaning: "constant in the long-run component",
      range: NON_NEGATIVE,
      value: 1.2e-6,
      search: [0, 0.01, 1e-6],
    },
    rho: persistence("long-run", 0.99),
    aQ: shockWeight("long-run", 5e-7),
    cQ: asymmetry("long-run", 150),
    b: persistence("short-run", 0.85),
    a: shockWeight("short-run", 6e-7),
    c: asymmetry("short-run", 400),
    h0: VARIANCE_TODAY,
    q0: { ...VARIANCE_TODAY, meaning: "long-run component of the coming day's variance" },
    eH: premium("short-run"),
    eQ: premium("long-run"),
  },
  substitutes: SUBSTITUTES,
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
  starts: (today, longRun) => {
    const [aQ, a] = [0.004 * longRun, 0.004 * longRun];
    const [cQ, c] = [0.25 / Math.sqrt(aQ), 0.3 / Math.sqrt(a)];
    return [{ w: 0.01 * longRun, rho: 0.99, aQ, cQ, b: 0.9, a, c, h0: today, q0: today }];
  },
});

/** Heston–Nandi is the long-run component alone. The short-run one stays at 0, whatever its persistence. */
export function asLongRunComponent({ w, b, a, c, h0 }: Values): Values {
  const rho = b + a * c * c;
  return { w: w + a, rho, aQ: a, cQ: c, b: 0.9 * rho, a: 0, c: 0, h0, q0: h0, eH: 0, eQ: 0 };
}
