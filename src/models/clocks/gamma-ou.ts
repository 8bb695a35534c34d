/**
 * The gamma Ornstein–Uhlenbeck clock (Barndorff-Nielsen and Shephard 2001). The activity rate jumps up, and
 * decays between jumps:
 *
 *     dy = −κy dt + dJ
 *
 * J jumps at the rate κa, by exponential amounts with mean 1/b. In the long run y has a gamma law with shape
 * a and mean a/b.
 */
import { NON_NEGATIVE, POSITIVE, type Values, within } from "../parameter.js";
import { CIR_PARAMETERS } from "./cir.js";
import { defineClock } from "./clock.js";
import { JCIR } from "./jump-cir.js";

/** It is the JCIR clock with no diffusion, so B′ = s − κB and A′ = κaB/(b − B), and the steps of its paths are exact. */
function asJumpCir({ y0, kappa, a, b }: Values): Values {
  return { y0, kappa, xi: 0, yBar: 0, l0: kappa * a, l1: 0, muY: 1 / b };
}

export const GOU = defineClock({
  name: "GOU",
  summary: "Activity jumps up and decays, as after news.",
  source: "Barndorff-Nielsen and Shephard (2001)",
  parameters: {
    y0: CIR_PARAMETERS.y0,
    kappa: { ...CIR_PARAMETERS.kappa, meaning: "speed at which activity decays" },
    a: {
      meaning: "jumps in activity for each unit of kappa·time",
      range: NON_NEGATIVE,
      value: 1,
      search: within({ min: 0, max: 1e4, unit: 0.01 }),
    },
    b: {
      meaning: "1/mean jump in activity",
      range: POSITIVE,
      value: 1,
      search: within({ min: 1e-3, max: 1e4, unit: 0.02 }),
      pinned: true,
    },
  },
  transform: (values) => JCIR.transform(asJumpCir(values)),
  paths: (values, grid) => JCIR.paths(asJumpCir(values), grid),
  starts: (y0) => [
    { y0, kappa: 1.5, a: 1 },
    { y0: 0.6 * y0, kappa: 5, a: 0.6 },
  ],
  contains: { calendar: { y0: 1, kappa: 0.002, a: 1 } },
});
