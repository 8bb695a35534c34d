/**
 * The CIR clock with tempered stable jumps (Carr and Wu 2004, section 4.2.2):
 *
 *     dy = κ(ȳ − y)dt + ξ√y dW + dJ(τ) − u′(0)·y dt,    dτ = y dt
 *
 * J has the jumps of tempered-jumps.ts, with the exponent u. They arrive on business time, so each excites more. They
 * are compensated, so y still reverts to ȳ at the speed κ, and Y may be up to 2. They add u(B) − B·u′(0) to the CIR
 * clock's B′.
 */
import { real, scratchArray, ZERO } from "../../math/complex/complex.js";
import { drawExponential } from "../../math/random/draws.js";
import { SquareRootStep } from "../../math/random/square-root.js";
import { branch, Stream } from "../../math/random/stream.js";
import { addLoading, affineTransform } from "../affine.js";
import { interval, scaledBy, type Values, within } from "../parameter.js";
import type { Transform } from "../transform.js";
import { CIR, CIR_ACTIVITY, CIR_PARAMETERS, cirDynamics, cirEquation, XI_SQUARED } from "./cir.js";
import { defineClock } from "./clock.js";
import { clockPaths, type ClockScheme, squareRootStepsPerYear } from "./paths.js";
import {
  ACTIVITY_JUMP_PARAMETERS,
  activityJumpLaw,
  type ActivityJumpName,
  activityJumps,
  jumpCumulant,
  JUMPS_A_YEAR,
  riccatiJumps,
} from "./tempered-jumps.js";

type ClockValues = Values<"y0" | "kappa" | "xi" | "yBar" | ActivityJumpName>;

/** Within this of Y = 1, the poles of u(B) and B·u′(0) cancel too many digits. Interpolation errs by about its square. */
const NEAR_POLE = 1e-5;

const scratch = scratchArray();

function awayFromPole(values: ClockValues): Transform {
  const law = activityJumpLaw(values);
  const diffusion = cirEquation(values);
  const c1 = real(-values.kappa - jumpCumulant(law, 1));
  const jumps = riccatiJumps(law, "business")(ZERO);
  return affineTransform(values.y0, (s) => ({ ...diffusion(s), c1, jumps }));
}

/** K is smooth through Y = 1, so near there it is interpolated between a point on either side. */
function transform(values: ClockValues): Transform {
  const offset = (values.jumpY - 1) / NEAR_POLE;
  if (Math.abs(offset) >= 1) return awayFromPole(values);
  const sides = [-1, 1].map((side) => ({
    weight: (1 + side * offset) / 2,
    ...awayFromPole({ ...values, jumpY: 1 + side * NEAR_POLE }),
  }));
  return {
    isCostly: true,
    oneState: sides[offset < 0 ? 0 : 1].oneState,
    addCumulants(s, horizon, out): void {
      const part = scratch(horizon.count);
      for (const side of sides) {
        part.fill(0, 0, horizon.count);
        side.addCumulants(s, horizon, part);
        addLoading(out, part, horizon.count, side.weight);
      }
    },
  };
}

/** A level that keeps the jumps' rate finite where the activity stays at 0. */
const LEAST_LEVEL = 1e-6;

/**
 * The smallest jumps join the diffusion. Each step is half a step of the other jumps, a whole step of the diffusion,
 * and half a step of jumps again (Strang's splitting), which keeps the mean of y exact.
 */
function temperedCirScheme(values: ClockValues, refinement: number): ClockScheme {
  const { y0, yBar, xi } = values;
  // A power of 2, so that a slightly bumped model almost always meets the same jumps.
  const level = 2 ** Math.round(Math.log2(Math.max(y0, yBar, LEAST_LEVEL)));
  const jumps = activityJumps(activityJumpLaw(values), (refinement * JUMPS_A_YEAR) / level, "brownian");
  const dynamics = { ...cirDynamics(values), vol: Math.sqrt(xi * xi + jumps.remainder) };
  const side = new Stream();
  // Between jumps y falls by their mean for each unit of business time. The business time that is `left` if no more
  // come is in proportion to y, so each jump rescales it.
  const afterJumps = (activity: number, span: number): number => {
    let [y, left] = [activity, activity * span];
    for (let wait; (wait = drawExponential(side) / jumps.rate) < left;) {
      const before = y - jumps.mean * wait;
      y = before + jumps.draw(side);
      left = ((left - wait) * y) / before;
    }
    return Math.max(y - jumps.mean * left, 0);
  };
  return {
    stepsPerYear: squareRootStepsPerYear(dynamics, y0),
    start(state): void {
      state.activity = y0;
    },
    stepOver(dt) {
      const step = new SquareRootStep(dynamics, dt);
      const halfSpan = real(dt / 2).expm1Over(-jumps.mean).re;
      return (state, random): void => {
        branch(random, side);
        const before = afterJumps(state.activity, halfSpan);
        const next = step.next(random, before);
        state.businessTime += step.integral(before, next);
        state.activity = afterJumps(next, halfSpan);
      };
    },
  };
}

const { y0, kappa, xi, yBar } = CIR_PARAMETERS;
const { jumpC, jumpG, jumpY } = ACTIVITY_JUMP_PARAMETERS;

export const TSCIR = defineClock({
  name: "TSCIR",
  summary: "Activity is a square-root diffusion with tempered stable jumps, which excite more jumps.",
  source: "Carr and Wu (2004)",
  parameters: {
    y0,
    kappa,
    xi: { ...xi, value: 1 },
    jumpC,
    jumpG,
    jumpY: { ...jumpY, range: interval("(", -50, 2, ")"), search: within({ min: -3, max: 1.99, unit: 1 }) },
    yBar,
  },
  reparameterisations: [
    XI_SQUARED,
    scaledBy(
      "jumpC",
      "the variance of the jumps in activity",
      within({ min: 0, max: 1e5, unit: 1 }),
      (values) => jumpCumulant({ ...activityJumpLaw(values), C: 1 }, 2),
    ),
  ],
  squareRoots: [CIR_ACTIVITY],
  transform,
  paths: (values, grid) => clockPaths(temperedCirScheme(values, grid.refinement), grid),
  starts: (y0) => [
    { y0, kappa: 2, xi: 1, jumpC: 0.4, jumpG: 0.2, jumpY: 0.5 },
    { y0, kappa: 5, xi: 0.7, jumpC: 1, jumpG: 0.1, jumpY: 1.4 },
  ],
  contains: {
    inner: CIR,
    embed: ({ y0, kappa, xi }) => ({ y0, kappa, xi, jumpC: 0, jumpG: 0.2, jumpY: 0.5 }),
  },
});
