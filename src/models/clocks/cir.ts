/**
 * The CIR (Cox–Ingersoll–Ross) clock of Carr, Geman, Madan and Yor (2003). The activity rate is a
 * square-root diffusion, like Heston's variance but independent of the returns:
 *
 *     dy = κ(ȳ − y)dt + ξ√y dW
 *
 * It is affine: log E[exp(s·∫y dt)] = A + B·y0 (Carr and Wu 2004, section 4.2.1).
 */
import { type Complex, real } from "../../math/complex/complex.js";
import type { Riccati, RiccatiJumps } from "../../math/ode/riccati.js";
import type { SquareRootDynamics } from "../../math/random/square-root.js";
import { affineTransform } from "../affine.js";
import { NON_NEGATIVE, type Parameters, squared, type Values, within } from "../parameter.js";
import type { ClockSampler, PathGrid } from "../paths.js";
import { defineClock } from "./clock.js";
import { clockPaths, squareRootScheme } from "./paths.js";

export const CIR_PARAMETERS: Parameters<"y0" | "kappa" | "xi" | "yBar"> = {
  y0: {
    meaning: "activity rate today",
    range: NON_NEGATIVE,
    value: 1,
    search: within({ min: 1e-4, max: 1000, unit: 0.02 }),
    state: true,
  },
  kappa: {
    meaning: "speed of mean reversion",
    range: NON_NEGATIVE,
    value: 1.5,
    search: within({ min: 0, max: 200, unit: 0.2 }),
  },
  xi: {
    meaning: "volatility of the activity rate",
    range: NON_NEGATIVE,
    value: 1.5,
    search: within({ min: 0, max: 50, unit: 0.3 }),
  },
  yBar: {
    meaning: "long-run activity rate",
    range: NON_NEGATIVE,
    value: 1,
    search: within({ min: 0, max: 1000, unit: 0.02 }),
    optional: true,
  },
};

export const XI_SQUARED = squared("xi", within({ min: 0, max: 2500, unit: 1 }));

export const CIR_ACTIVITY = { speed: "kappa", level: "yBar", vol: "xi" } as const;

/** B′ = s − κB + ξ²B²/2 and A′ = κȳB, with any jumps of the activity. */
export function cirEquation(
  { kappa, xi, yBar }: Values<"kappa" | "xi" | "yBar">,
  jumps?: RiccatiJumps,
): (s: Complex) => Riccati {
  const c1 = real(-kappa);
  return (s) => ({ c0: s, c1, c2: (xi * xi) / 2, a1: kappa * yBar, jumps });
}

export function cirDynamics({ kappa, xi, yBar }: Values<"kappa" | "xi" | "yBar">): SquareRootDynamics {
  return { speed: kappa, inflow: kappa * yBar, vol: xi };
}

/** `errorShape` is for an activity that is seen with a gamma error: see `addLoading`. */
export function cirPaths(
  values: Values<"y0" | "kappa" | "xi" | "yBar">,
  grid: PathGrid,
  errorShape?: number,
): ClockSampler {
  return clockPaths(squareRootScheme(cirDynamics(values), values.y0, { errorShape }), grid);
}

export const CIR = defineClock({
  name: "CIR",
  summary: "Activity is a square-root diffusion, so the smile lasts to long maturities.",
  source: "Carr, Geman, Madan and Yor (2003)",
  parameters: CIR_PARAMETERS,
  reparameterisations: [XI_SQUARED],
  squareRoots: [CIR_ACTIVITY],
  transform: (values) => affineTransform(values.y0, cirEquation(values)),
  paths: cirPaths,
  starts: (y0) => [
    { y0, kappa: 1.5, xi: 1.5 },
    { y0, kappa: 6, xi: 4 },
    { y0, kappa: 0.4, xi: 0.6 },
  ],
  contains: { calendar: { y0: 1, kappa: 1.5, xi: 0 } },
});
