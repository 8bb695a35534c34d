/**
 * The quadratic clock (Leippold and Wu 2002; Carr and Wu 2004, section 4.2.3). The activity rate is the square of a Gaussian
 * Ornstein–Uhlenbeck factor:
 *
 *     y = z²,    dz = κ(z̄ − z)dt + ξ dW
 *
 * log E[exp(s·∫y dt)] = A + B·z0 + Q·z0². In this file z is that factor, and not the transform's argument.
 */
import {
  type Complex,
  type ComplexArray,
  NOT_A_NUMBER,
  real,
  scratchArray,
  ZERO,
} from "../../math/complex/complex.js";
import { solveQuadratic } from "../../math/ode/riccati.js";
import { ANY, squared, type Values, within } from "../parameter.js";
import type { Horizon, Transform } from "../transform.js";
import { CIR_PARAMETERS } from "./cir.js";
import { defineClock } from "./clock.js";
import { clockPaths, type ClockScheme, squareRootStepsPerYear } from "./paths.js";

const [scratchA, scratchQ] = [scratchArray(), scratchArray()];

/** The closed form divides by γ², and loses too many digits where |γ²| is under this share of κ². */
const SINGULAR_WITHIN = 1e-5;

/** log E[exp(B·z + Q·z²)] for a normal z. */
function normalQuadratic(B: Complex, Q: Complex, mean: number, variance: number): Complex {
  const atMean = Q.times(mean).plus(B).times(mean);
  if (variance === 0) return atMean;
  const x = Q.times(-2 * variance);
  if (!(x.re > -1)) return NOT_A_NUMBER;
  return atMean
    .plus(B.squared().times(variance / 2))
    .over(x.plus(1))
    .minus(x.log1p().times(0.5));
}

/**
 * Q′ = s − 2κQ + 2ξ²Q² is a Riccati equation. With γ² = κ² − 2ξ²s and h = tanh(γt/2)/γ, the other two have
 * the closed forms B = 2κz̄·Q·h and A = ξ²∫Q + (κz̄/γ)²(st − Q(1 + 2κh)), as in Schöbel and Zhu (1999).
 */
function quadraticTransform({ z0, kappa, zBar, xi }: Values<"z0" | "kappa" | "zBar" | "xi">): Transform {
  const pull = kappa * zBar;
  const gammaSquaredAt = (s: Complex): Complex => s.times(-2 * xi * xi).plus(kappa * kappa);
  const add = (share: number, s: Complex, horizon: Horizon, out: ComplexArray): void => {
    const { times, count, start } = horizon;
    const gammaSquared = gammaSquaredAt(s);
    const gamma = gammaSquared.sqrt();
    const path = { A: scratchA(count), B: scratchQ(count) };
    solveQuadratic({ c0: s, c1: real(-2 * kappa), c2: 2 * xi * xi, a1: xi * xi }, ZERO, horizon, path);
    // The law of the factor at a forward start. For a start of 0 it is z0 for certain.
    const mean = zBar + (z0 - zBar) * Math.exp(-kappa * start);
    const variance = xi * xi * real(start).expm1Over(-2 * kappa).re;
    for (let m = 0; m < count; m++) {
      const Q = path.B.at(m);
      let [A, B] = [path.A.at(m), ZERO];
      if (pull !== 0) {
        const decay = gamma.times(-times[m]).expm1();
        const h = decay.over(decay.plus(2).times(gamma)).negated();
        B = Q.times(h).times(2 * pull);
        A = s
          .times(times[m])
          .minus(Q.times(h.times(2 * kappa).plus(1)))
          .over(gammaSquared)
          .times(pull * pull)
          .plus(A);
      }
      out.add(m, A.plus(normalQuadratic(B, Q, mean, variance)).times(share));
    }
  };
  return {
    addCumulants(s, horizon, out): void {
      // γ = 0 is a removable singularity: there, take the mean of two points on either side.
      if (gammaSquaredAt(s).abs() < SINGULAR_WITHIN * kappa * kappa)
        for (const side of [1 - 2 * SINGULAR_WITHIN, 1 + 2 * SINGULAR_WITHIN])
          add(0.5, s.times(side), horizon, out);
      else add(1, s, horizon, out);
    },
  };
}

/** The factor moves exactly. Business time gains its mean given both ends of the step, by Simpson's rule. */
function quadraticScheme({ z0, kappa, zBar, xi }: Values<"z0" | "kappa" | "zBar" | "xi">): ClockScheme {
  // By Itô's formula, y moves much like this square-root diffusion.
  const similar = { speed: 2 * kappa, inflow: xi * xi + 2 * kappa * zBar * zBar, vol: 2 * xi };
  return {
    stepsPerYear: squareRootStepsPerYear(similar, z0 * z0),
    start(state): void {
      state.factor = z0;
      state.activity = z0 * z0;
    },
    stepOver(dt) {
      const decay = Math.exp(-kappa * dt);
      const deviation = xi * Math.sqrt(real(dt).expm1Over(-2 * kappa).re);
      const endWeight = 1 / (2 * Math.cosh((kappa * dt) / 2));
      const middleVariance = (deviation / (1 + decay)) ** 2;
      return (state, random): void => {
        const { factor, activity } = state;
        const next = zBar + (factor - zBar) * decay + deviation * random.normal();
        const middle = zBar + (factor + next - 2 * zBar) * endWeight;
        state.factor = next;
        state.activity = next * next;
        state.businessTime += ((activity + 4 * (middle * middle + middleVariance) + state.activity) * dt) / 6;
      };
    },
  };
}

export const QUAD = defineClock({
  name: "QUAD",
  summary: "Activity is the square of a Gaussian factor.",
  source: "Leippold and Wu (2002); Carr and Wu (2004)",
  parameters: {
    z0: {
      meaning: "square root of today's activity rate",
      range: ANY,
      value: 0.9,
      search: within({ min: -100, max: 100, unit: 0.3 }),
      state: true,
      isRoot: true,
    },
    kappa: CIR_PARAMETERS.kappa,
    zBar: {
      meaning: "long-run mean of that root",
      range: ANY,
      value: 1,
      search: within({ min: 0, max: 100, unit: 0.3 }),
      pinned: true,
    },
    xi: {
      ...CIR_PARAMETERS.xi,
      meaning: "volatility of that root",
      value: 0.7,
      search: within({ min: 0, max: 300, unit: 0.3 }),
    },
  },
  reparameterisations: [squared("xi", within({ min: 0, max: 1e5, unit: 0.3 }))],
  transform: quadraticTransform,
  paths: (values, grid) => clockPaths(quadraticScheme(values), grid),
  starts: (rate) => [
    { z0: Math.sqrt(rate), kappa: 1.5, xi: 0.7 },
    { z0: Math.sqrt(rate), kappa: 4, xi: 2 },
  ],
  contains: { calendar: { z0: 1, kappa: 1.5, xi: 0 } },
});
