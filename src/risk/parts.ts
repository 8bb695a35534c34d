/**
 * A slow book is valued in parts, which can run side by side. Each part gives the whole result with the other parts' cases
 * counted as 0, so the parts add up. Their number is fixed, so no result depends on how many run at once.
 */
import { cachedByValue } from "../common/cache.js";
import { productOf } from "../instruments/instrument.js";
import type { Scenario } from "../valuation/moves.js";
import type { Holding } from "./position.js";

export const PARTS = 4;

/** One part, by its index. Or else the whole, which may be "offered": it then throws `WorthSharing` if it is slow. */
export type Part = number | "whole" | "offered";

export class WorthSharing extends Error {}

/** The failure in which that crosses from a worker. It is never shown. */
export const IN_PARTS = "in parts";

/** In milliseconds. A quicker book would gain less than it takes to start the parts. */
const LEAST_SHARED_COST = 1000;

export function offerToShare(part: Part, cost: number): void {
  if (part === "offered" && cost > LEAST_SHARED_COST) throw new WorthSharing();
}

/** Scenarios with the same key differ only in their spot, so they share their grids. */
const keyApartFromSpot = ({ vol = 0, days = 0, rate = 0, skew = 0, parameters = {} }: Scenario): string =>
  [vol, days, rate, skew, ...Object.values(parameters)].join();

/** Tells whether a holding, by its index, is this part's to value in a scenario. Those that share a grid stay together. */
export function casesOf(
  part: Part,
  holdings: readonly Holding[],
): (holding: number, scenario?: Scenario) => boolean {
  if (typeof part !== "number") return () => true;
  const counter = (): ((key: string) => number) => {
    let count = 0;
    return cachedByValue<string, number>(Infinity, () => count++);
  };
  const [gridOf, marketOf] = [counter(), counter()];
  const grids = holdings.map(({ instrument }, i) =>
    gridOf(productOf(instrument).earlyExercise ? `maturity ${instrument.maturity}` : `position ${i}`),
  );
  return (holding, scenario = {}) => (grids[holding] + marketOf(keyApartFromSpot(scenario))) % PARTS === part;
}
