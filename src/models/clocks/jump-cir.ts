/**
 * The CIR clock with jumps (Duffie, Pan and Singleton 2000; Carr and Wu 2004, section 4.2.1):
 *
 *     dy = κ(ȳ − y)dt + ξ√y dW + dJ
 *
 * J jumps at the rate l0 + l1·y, by exponential amounts with mean μY. With j = μY·B/(1 − μY·B), the jumps
 * add l1·j to the CIR clock's B′ and l0·j to its A′.
 */
import { affineTransform, exponentialJumps } from "../affine.js";
import { NON_NEGATIVE, within } from "../parameter.js";
import { CIR, CIR_ACTIVITY, CIR_PARAMETERS, cirDynamics, cirEquation, XI_SQUARED } from "./cir.js";
import { defineClock } from "./clock.js";
import { clockPaths, squareRootScheme } from "./paths.js";

const { yBar, ...diffusive } = CIR_PARAMETERS;

export const JCIR = defineClock({
  name: "JCIR",
  summary: "Activity is a square-root diffusion with jumps, which can excite more jumps.",
  source: "Duffie, Pan and Singleton (2000); Carr and Wu (2004)",
  parameters: {
    ...diffusive,
    l0: {
      meaning: "jumps in activity a year",
      range: NON_NEGATIVE,
      value: 0.3,
      search: within({ min: 0, max: 200, unit: 0.05 }),
    },
    l1: {
      meaning: "further jumps a year for each unit of activity",
      range: NON_NEGATIVE,
      value: 0.2,
      search: within({ min: 0, max: 200, unit: 0.05 }),
    },
    muY: {
      meaning: "mean jump in activity",
      range: NON_NEGATIVE,
      value: 1,
      search: within({ min: 0.001, max: 2000, unit: 0.2 }),
    },
    yBar: { ...yBar, meaning: "long-run activity rate without the jumps" },
  },
  reparameterisations: [XI_SQUARED],
  squareRoots: [CIR_ACTIVITY],
  transform: (values) =>
    affineTransform(values.y0, cirEquation(values, exponentialJumps(values.muY, values.l0, values.l1))),
  paths: (values, grid) => {
    const jumps = { mean: values.muY, constant: values.l0, proportional: values.l1 };
    return clockPaths(squareRootScheme(cirDynamics(values), values.y0, { jumps }), grid);
  },
  starts: (y0) => [
    { y0, kappa: 3, xi: 1.5, l0: 0.2, l1: 0.1, muY: 4 },
    { y0, kappa: 8, xi: 0.7, l0: 0.3, l1: 1, muY: 2 },
  ],
  contains: { inner: CIR, embed: ({ y0, kappa, xi }) => ({ y0, kappa, xi, l0: 0, l1: 0, muY: 5 }) },
});
