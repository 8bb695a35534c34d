/** The bound on the work that American and exotic positions may ask of one call. */
import { badInput } from "../common/errors.js";
import type { Curves } from "../curves/curves.js";
import type { Model } from "../models/model.js";
import { diffusionOf, needsGrid } from "../engines/closed-form/american/on-curves.js";
import type { Greek } from "../engines/fourier/greeks/greeks.js";
import type { Exotic } from "../valuation/old/exotic.js";
import type { Instrument } from "./position.js";

/** In valuations by induction or simulation, each of which takes some tenths of a second. */
const MOST_VALUATIONS = 1_000;
/** A contract with more dates than this counts in proportion. */
const USUAL_DATES = 64;
/** Under Black–Scholes an American takes this share of such a valuation. */
const BLACK_SCHOLES_COST = { formula: 0.001, grid: 0.04 };
/** A Greek takes about this many valuations. */
const GREEK_COST = 3;

function costOf(model: Model, curves: Curves, contract: Exotic): number {
  const diffusion = diffusionOf(model);
  if (contract.product === "american" && diffusion)
    return BLACK_SCHOLES_COST[needsGrid({ ...contract, curves }, diffusion) ? "grid" : "formula"];
  return "dates" in contract && contract.dates !== "continuous"
    ? Math.max(1, contract.dates.length / USUAL_DATES)
    : 1;
}

/** Refuses, before any of it is done, work that would keep a sheet busy for many minutes. */
export function checkWork(
  model: Model,
  curves: Curves,
  instruments: readonly Instrument[],
  scenarios: number,
  greeks: readonly Greek[],
): void {
  const exotics = instruments
    .filter((instrument) => "product" in instrument)
    .filter(({ product }) => product !== "european");
  const perScenario =
    exotics.reduce((sum, contract) => sum + costOf(model, curves, contract), 0) *
    (greeks.every((greek) => greek === "price") ? 1 : GREEK_COST);
  if (perScenario * scenarios <= MOST_VALUATIONS) return;
  const most = Math.floor(MOST_VALUATIONS / perScenario);
  const mend = most > 1 ? `Use a grid of at most ${most} cells, or split` : "Split";
  throw badInput(
    `positions: the American and exotic rows (${exotics.length}) are too much work for one formula. ${mend} the book among several formulas.`,
  );
}
