/**
 * Where the state can stay near 0, nothing smooths the ripple that each exercise leaves on the grid. It is far too small
 * to move a premium, but not its second derivative, so for Greeks it is blurred away. A blur also flattens the true peak
 * of gamma by the exercise boundary, so a band takes the least that will do.
 */
import { SQRT_TWO_PI } from "../../math/special/normal.js";
import type { Lattice } from "./lattice.js";
import { firstResolution, trialFor } from "./refinement.js";

/** In deviations. The widest keeps waves of over one deviation, and none under a third. */
const BLURS = [0.016, 0.023, 0.032, 0.045, 0.064, 0.09];
/** The ripple in delta may be this large, and that in gamma this share of the greatest gamma of a lognormal option. */
const MOST_RIPPLE = { delta: 0.01, gamma: 0.04 };
/** It is looked for at this many starts, within this many deviations of the band's strike. */
const [STARTS, REACH] = [48, 1.5];

/** The ripple is what more nodes, or more prices, change in the Greek. The refinement has made those passes already. */
export function blurFor(lattice: Lattice, greek: "delta" | "gamma"): number {
  if (lattice.process.state === undefined) return 0;
  const [{ deviation }, [strike], first] = [lattice.layout, lattice.plan.levels, firstResolution(lattice)];
  const trial = trialFor(lattice, first, "nodes");
  const finer = [
    { ...trial, nodes: 1 },
    { ...trial, prices: first.prices },
  ];
  const starts = Array.from(
    { length: STARTS },
    (_, i) => strike + REACH * deviation * ((2 * i) / (STARTS - 1) - 1),
  );
  const size = Math.exp(strike) * lattice.plan.unit;
  const [order, most] =
    greek === "delta"
      ? [1, MOST_RIPPLE.delta * size]
      : [2, (MOST_RIPPLE.gamma * size) / (SQRT_TWO_PI * deviation)];
  const isEnough = (blur: number): boolean =>
    starts.every((x) =>
      finer.every(
        (other) => Math.abs(lattice.pass(other, x, blur)[order] - lattice.pass(trial, x, blur)[order]) < most,
      ),
    );
  const blurs = BLURS.map((share) => share * deviation);
  return blurs.find(isEnough) ?? blurs[blurs.length - 1];
}
