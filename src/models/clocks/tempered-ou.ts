/**
 * The tempered stable Ornstein–Uhlenbeck clock (Carr and Wu 2004, section 4.2.2). The activity rate jumps up, and
 * decays between jumps:
 *
 *     dy = −κy dt + dJ(t)
 *
 * J has the jumps of tempered-jumps.ts, with the exponent u, on calendar time. So B′ = s − κB and A′ = u(B). Y = −1
 * gives the GOU clock, and Y must be under 1 for the jumps to have a finite sum.
 */
import { real, ZERO } from "../../math/complex/complex.js";
import { drawPoisson } from "../../math/random/draws.js";
import { SquareRootStep } from "../../math/random/square-root.js";
import { branch, Stream } from "../../math/random/stream.js";
import { affineTransform } from "../affine.js";
import { scaledBy, type Values, within } from "../parameter.js";
import { CIR_PARAMETERS, cirEquation } from "./cir.js";
import { defineClock } from "./clock.js";
import { GOU } from "./gamma-ou.js";
import { clockPaths, type ClockScheme } from "./paths.js";
import {
  ACTIVITY_JUMP_PARAMETERS,
  activityJumpLaw,
  type ActivityJumpName,
  activityJumps,
  jumpCumulant,
  JUMPS_A_YEAR,
  riccatiJumps,
} from "./tempered-jumps.js";

/** A step of any length is exact. These only let a caller, which bounds its work by steps, allow for the jumps. */
const STEPS_PER_YEAR = JUMPS_A_YEAR / 4;

/** The mean rise in activity in a year, for each unit of C. */
function unitInflow(values: Values): number {
  return jumpCumulant({ ...activityJumpLaw(values), C: 1 }, 1);
}

/** The smallest jumps become a steady inflow. Each other comes at a uniform time in its step, and then decays. */
function temperedOuScheme(
  values: Values<"y0" | "kappa" | ActivityJumpName>,
  refinement: number,
): ClockScheme {
  const { y0, kappa } = values;
  const jumps = activityJumps(activityJumpLaw(values), refinement * JUMPS_A_YEAR, "drift");
  const side = new Stream();
  return {
    stepsPerYear: STEPS_PER_YEAR,
    start(state): void {
      state.activity = y0;
    },
    stepOver(dt) {
      const step = new SquareRootStep({ speed: kappa, inflow: jumps.remainder, vol: 0 }, dt);
      return (state, random): void => {
        const before = state.activity;
        state.activity = step.mean(before);
        state.businessTime += step.integral(before, state.activity);
        for (let n = drawPoisson(branch(random, side), jumps.rate * dt); n > 0; n--) {
          const span = real(dt * side.uniform()).expm1Over(-kappa).re;
          const size = jumps.draw(side);
          state.activity += size * Math.max(1 - kappa * span, 0);
          state.businessTime += size * span;
        }
      };
    },
  };
}

export const TSOU = defineClock({
  name: "TSOU",
  summary: "Activity decays, and is lifted by tempered stable jumps: many small ones and a few large.",
  source: "Carr and Wu (2004)",
  parameters: {
    y0: CIR_PARAMETERS.y0,
    kappa: GOU.parameters.kappa,
    ...ACTIVITY_JUMP_PARAMETERS,
    jumpG: { ...ACTIVITY_JUMP_PARAMETERS.jumpG, pinned: true },
  },
  reparameterisations: [
    scaledBy(
      "jumpC",
      "the activity that jumps add in a year",
      within({ min: 0, max: 2e6, unit: 0.01 }),
      unitInflow,
    ),
  ],
  transform: (values) => {
    const jumps = riccatiJumps(activityJumpLaw(values), "calendar")(ZERO);
    return affineTransform(values.y0, cirEquation({ kappa: values.kappa, xi: 0, yBar: 0 }, jumps));
  },
  paths: (values, grid) => clockPaths(temperedOuScheme(values, grid.refinement), grid),
  starts: (y0) =>
    [
      { y0, kappa: 1.5, jumpY: 0.5 },
      { y0: 0.6 * y0, kappa: 5, jumpY: 0 },
    ].map((start) => ({ ...start, jumpC: start.kappa / unitInflow({ ...start, jumpG: 1 }) })),
  contains: {
    inner: GOU,
    embed: ({ y0, kappa, a, b }) => ({ y0, kappa, jumpC: kappa * a * b, jumpG: b, jumpY: -1 }),
  },
});
