/**
 * The laws of a Lévy GARCH model's daily jump y (Ornthanalai 2008, table 1). Each is a Lévy process run for
 * a time hy, the intensity, so that log E[exp(s·y)] = hy·ξ(s).
 *
 *     PJ       ξ = exp(θs) − 1                  IG       ξ = τ − √(τ² − 2s)
 *     MJ       ξ = exp(θs + δ²s²/2) − 1         Gamma    ξ = −log(1 − s/τ)
 *     VG       ξ = −log(1 − (θs + s²/2)/τ)      TS       ξ = τ − (τ^(1/γ) − 2s)^γ
 *
 * DEP is Kou's jumps, LS is FMLS, and NIG, Meixner and CGMY are the processes of those names in ../levy/.
 * Each has its rate or scale set to 1, since the intensity plays that part.
 */
import { real } from "../../math/complex/complex.js";
import { drawGamma, drawInverseGaussian } from "../../math/random/draws.js";
import { TEMPERED_PARAMETERS, temperedStable, UNTEMPERED_NEEDS_POSITIVE_Y } from "../levy/cgmy.js";
import { type Exponent, exponentAt } from "../levy/exponent.js";
import { stable } from "../levy/fmls.js";
import {
  DOUBLE_EXPONENTIAL_PARAMETERS,
  doubleExponentialJumps,
  tiltedDoubleExponential,
} from "../levy/kou.js";
import { meixner, MEIXNER_PARAMETERS } from "../levy/meixner.js";
import { NORMAL_JUMP_PARAMETERS, normalJumps } from "../levy/merton.js";
import {
  HYPERBOLIC_PARAMETERS,
  HYPERBOLIC_REPARAMETERISATIONS,
  normalInverseGaussian,
} from "../levy/normal-inverse-gaussian.js";
import { subordinatedBrownian } from "../levy/subordinated.js";
import { JUMP_MEAN_LIMIT, leastTempering } from "../levy/tail-limits.js";
import {
  ANY,
  type Declaration,
  interval,
  type Nesting,
  type Parameter,
  POSITIVE,
  type Values,
  within,
} from "../parameter.js";

/** The parameters that a tilt changes, and what it multiplies the intensity by, if anything. */
type Tilted<Name extends string> = Partial<Values<Name | "frequency">>;

export interface JumpType<Name extends string = string> extends Omit<Declaration<Name>, "source"> {
  exponent(values: Values<NoInfer<Name>>): Exponent;
  /** The condition under which ξ(eta) is finite, where it can fail. */
  readonly finiteForward?: string;
  /** For jumps that all have one sign, that sign. Only such jumps can enter the variance. */
  sign?(values: Values<NoInfer<Name>>): number;
  /** A shape with rarer and larger jumps than the default, for a fit to start from. */
  readonly crashShape: Values<NoInfer<Name>>;
  readonly contains?: Nesting<JumpType>;
  /** ξ(s + Λ) − ξ(Λ) as a member of the family (Ornthanalai 2008, table 2). Absent where it is not one. */
  tilted?(values: Values<NoInfer<Name>>, tilt: number): Tilted<NoInfer<Name>>;
}

function defineJump<Name extends string>(jump: JumpType<Name>): JumpType {
  return jump;
}

/** The Black–Scholes variance with the same E[exp(η·y/2)], for a unit of intensity. */
export function jumpVariance(jump: JumpType, values: Values): number {
  const xi = jump.exponent(values);
  return 4 * exponentAt(xi, real(values.eta)).re - 8 * exponentAt(xi, real(values.eta / 2)).re;
}

const UPWARD = (): number => 1;

function tempering(value: number, most: number): Parameter {
  return {
    meaning: "decay of large jumps",
    range: POSITIVE,
    value,
    search: within({ min: 0.05, max: most, unit: 1 }),
  };
}

/** τ − (τ^(1/γ) − 2s)^γ, in a form that keeps its digits for a small s. */
function temperedSubordinator(gamma: number, tau: number): Exponent {
  const edge = tau ** (1 / gamma) / 2;
  return { at: (s) => s.over(-edge).log1p().times(gamma).expm1().times(-tau), strip: [-Infinity, edge] };
}

const PJ = defineJump({
  name: "PJ",
  summary: "Poisson jumps of one size",
  parameters: {
    theta: {
      meaning: "size of a jump",
      range: ANY,
      value: -0.06,
      search: within({ min: -3, max: 3, unit: 0.05 }),
      tailLimit: JUMP_MEAN_LIMIT,
    },
  },
  exponent: ({ theta }) => normalJumps(1, theta, 0),
  sign: ({ theta }) => Math.sign(theta),
  crashShape: { theta: -0.25 },
  tilted: ({ theta }, tilt) => ({ frequency: Math.exp(theta * tilt) }),
});

const MJ = defineJump({
  name: "MJ",
  summary: "Merton's normal jumps",
  parameters: {
    theta: { ...NORMAL_JUMP_PARAMETERS.muJ, value: -0.04 },
    delta: { ...NORMAL_JUMP_PARAMETERS.sigmaJ, value: 0.06, search: within({ min: 0, max: 3, unit: 0.1 }) },
  },
  exponent: ({ theta, delta }) => normalJumps(1, theta, delta),
  crashShape: { theta: -0.15, delta: 0.2 },
  tilted: ({ theta, delta }, tilt) => ({
    theta: theta + delta ** 2 * tilt,
    frequency: Math.exp(theta * tilt + (delta * tilt) ** 2 / 2),
  }),
  contains: { inner: PJ, embed: ({ theta }) => ({ theta, delta: 0 }) },
});

const DEP = defineJump({
  name: "DEP",
  summary: "Kou's double exponential jumps",
  parameters: {
    ...DOUBLE_EXPONENTIAL_PARAMETERS,
    eta1: {
      ...DOUBLE_EXPONENTIAL_PARAMETERS.eta1,
      meaning: "1/mean upward jump",
      range: POSITIVE,
      value: 40,
    },
    eta2: { ...DOUBLE_EXPONENTIAL_PARAMETERS.eta2, value: 20 },
  },
  exponent: ({ p, eta1, eta2 }) => doubleExponentialJumps(1, p, eta1, eta2),
  finiteForward: "−eta2 < eta < eta1",
  crashShape: { p: 0.3, eta1: 20, eta2: 6 },
  tilted: tiltedDoubleExponential,
});

const IG = defineJump({
  name: "IG",
  summary: "inverse Gaussian jumps, upward unless eta < 0",
  parameters: { tau: tempering(6, 100) },
  exponent: ({ tau }) => ({
    ...temperedSubordinator(0.5, tau),
    draw: (random, time) => drawInverseGaussian(random, time / tau, time * time),
  }),
  finiteForward: "2·eta ≤ tau²",
  sign: UPWARD,
  crashShape: { tau: 3 },
  tilted: ({ tau }, tilt) => ({ tau: Math.sqrt(tau * tau - 2 * tilt) }),
});

const Gamma = defineJump({
  name: "Gamma",
  summary: "gamma jumps, upward unless eta < 0",
  parameters: { tau: tempering(30, 5000) },
  exponent: ({ tau }) => ({
    at: (s) => s.over(-tau).log1p().negated(),
    strip: [-Infinity, tau],
    draw: (random, time) => drawGamma(random, time) / tau,
  }),
  finiteForward: "eta < tau",
  sign: UPWARD,
  crashShape: { tau: 6 },
  tilted: ({ tau }, tilt) => ({ tau: tau - tilt }),
});

const TS = defineJump({
  name: "TS",
  summary: "tempered stable jumps, upward unless eta < 0",
  parameters: {
    gamma: {
      meaning: "fine structure: the higher, the more small jumps",
      range: interval("(", 0, 1, ")"),
      value: 0.4,
      search: within({ min: 0.001, max: 0.99, unit: 0.5 }),
    },
    tau: tempering(4, 1e4),
  },
  reparameterisations: [
    {
      replaces: "tau",
      label: "the tail's decay, which tau sets,",
      search: within({ min: 0.001, max: 5000, unit: 1 }),
      fromParameters: ({ gamma, tau }) => tau ** (1 / gamma) / 2,
      toParameter: (decay, { gamma }) => (2 * decay) ** gamma,
    },
  ],
  exponent: ({ gamma, tau }) => temperedSubordinator(gamma, tau),
  finiteForward: "2·eta ≤ tau^(1/gamma)",
  sign: UPWARD,
  crashShape: { gamma: 0.4, tau: 2.5 },
  tilted: ({ gamma, tau }, tilt) => ({ tau: (tau ** (1 / gamma) - 2 * tilt) ** gamma }),
  contains: { inner: IG, embed: ({ tau }) => ({ gamma: 0.5, tau }) },
});

const VG = defineJump({
  name: "VG",
  summary: "variance gamma jumps",
  parameters: {
    theta: {
      meaning: "drift of the Brownian motion: skew",
      range: ANY,
      value: -15,
      search: within({ min: -1000, max: 1000, unit: 5 }),
    },
    tau: {
      meaning: "decay of the gamma time",
      range: POSITIVE,
      value: 400,
      search: within({ min: 0.1, max: 1e6, unit: 5 }),
      tailLimit: { min: ({ theta }) => leastTempering(1, theta) },
    },
  },
  exponent: ({ theta, tau }) => subordinatedBrownian(1 / Math.sqrt(tau), theta / tau, 1, 0),
  finiteForward: "theta·eta + eta²/2 < tau",
  crashShape: { theta: -10, tau: 50 },
  tilted: ({ theta, tau }, tilt) => ({ theta: theta + tilt, tau: tau - theta * tilt - (tilt * tilt) / 2 }),
});

const NIG = defineJump({
  name: "NIG",
  summary: "normal inverse Gaussian jumps",
  parameters: {
    alpha: { ...HYPERBOLIC_PARAMETERS.alpha, range: POSITIVE, value: 15 },
    beta: { ...HYPERBOLIC_PARAMETERS.beta, value: -9 },
  },
  constraints: [{ needs: "|beta| < alpha", holds: ({ alpha, beta }) => Math.abs(beta) < alpha }],
  reparameterisations: HYPERBOLIC_REPARAMETERISATIONS,
  exponent: ({ alpha, beta }) => normalInverseGaussian(alpha, beta, 1),
  finiteForward: "|beta + eta| ≤ alpha",
  crashShape: { alpha: 8, beta: -6 },
  tilted: ({ beta }, tilt) => ({ beta: beta + tilt }),
});

const Meixner = defineJump({
  name: "Meixner",
  summary: "Meixner jumps",
  parameters: {
    alpha: {
      ...MEIXNER_PARAMETERS.alpha,
      meaning: "scale of the jumps",
      value: 0.15,
      search: within({ min: 1e-3, max: 6, unit: 0.05 }),
    },
    beta: MEIXNER_PARAMETERS.beta,
  },
  exponent: ({ alpha, beta }) => meixner(alpha, beta, 1),
  finiteForward: "|alpha·eta + beta| < π",
  crashShape: { alpha: 0.35, beta: -2.2 },
  tilted: ({ alpha, beta }, tilt) => ({ beta: beta + alpha * tilt }),
});

const CGMY = defineJump({
  name: "CGMY",
  summary: "CGMY jumps",
  parameters: {
    G: { ...TEMPERED_PARAMETERS.G, value: 8 },
    M: { ...TEMPERED_PARAMETERS.M, meaning: "decay of upward jumps", range: POSITIVE, value: 30 },
    Y: { ...TEMPERED_PARAMETERS.Y, value: 0.7 },
  },
  constraints: [UNTEMPERED_NEEDS_POSITIVE_Y],
  exponent: ({ G, M, Y }) => temperedStable({ C: 1, G, M, Y }),
  finiteForward: "−G < eta < M",
  crashShape: { G: 2, M: 25, Y: 0.5 },
  tilted: ({ G, M }, tilt) => ({ G: G + tilt, M: M - tilt }),
  contains: {
    inner: VG,
    embed: ({ theta, tau }) => {
      const root = Math.sqrt(theta * theta + 2 * tau);
      return { G: root + theta, M: root - theta, Y: 0 };
    },
  },
});

const LS = defineJump({
  name: "LS",
  summary: "downward stable jumps, of infinite variance",
  parameters: {
    alpha: {
      meaning: "tail index: the lower, the heavier the left tail",
      range: interval("(", 1, 2, "]"),
      value: 1.7,
      search: within({ min: 1.01, max: 2, unit: 1 }),
    },
  },
  exponent: ({ alpha }) => stable(1, alpha),
  finiteForward: "eta ≥ 0",
  crashShape: { alpha: 1.3 },
});

export const JUMP_TYPES: readonly JumpType[] = [PJ, MJ, DEP, IG, Gamma, TS, VG, NIG, Meixner, CGMY, LS];
