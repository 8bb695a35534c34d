/** Leverage by CGMY jumps: each fall in price lifts the activity rate (Ballotta and Rayée 2022, table 2). */
import { type Complex, real } from "../../math/complex.js";
import { gamma } from "../../math/gamma.js";
import type { Riccati } from "../../math/riccati.js";
import { diffusion } from "../levy/black-scholes.js";
import { TEMPERED_PARAMETERS, temperedStable, UNTEMPERED_NEEDS_POSITIVE_Y } from "../levy/cgmy.js";
import { compensated, equivalentVariance, type Exponent, exponentAt } from "../levy/process.js";
import type { VarianceLevels } from "../model.js";
import {
  ANY,
  type Constraint,
  NON_NEGATIVE,
  type Parameters,
  POSITIVE,
  type Substitute,
  type Values,
} from "../parameter.js";
import { KAPPA_THETA } from "./heston.js";

export type JumpName = "v0" | "kappa" | "theta" | "etaJ" | "sigmaJ" | "C" | "G" | "M" | "Y";

export const JUMP_PARAMETERS: Parameters<JumpName> = {
  v0: {
    meaning: "activity rate today",
    range: NON_NEGATIVE,
    value: 0.15,
    search: [1e-7, 1e5, 1e-4],
    state: true,
  },
  kappa: {
    meaning: "speed of mean reversion, before the jumps' own drift",
    range: ANY,
    value: 1.4,
    search: [-500, 500, 1],
  },
  theta: {
    meaning: "level that kappa pulls the activity rate to",
    range: ANY,
    value: 0.4,
    search: [-1e5, 1e5, 0.005],
  },
  etaJ: {
    meaning: "rise in activity for each unit of downward jump",
    range: NON_NEGATIVE,
    value: 0.5,
    search: [0, 1e5, 0.005],
  },
  sigmaJ: {
    meaning: "scale of the jumps in log price",
    range: POSITIVE,
    value: 0.25,
    search: [0.001, 50, 0.05],
    pinned: true,
  },
  C: { ...TEMPERED_PARAMETERS.C, value: 1, pinned: true, aliases: [] },
  G: { ...TEMPERED_PARAMETERS.G, value: 0.4, search: [0, 200, 0.02], aliases: [] },
  M: {
    ...TEMPERED_PARAMETERS.M,
    meaning: "decay of upward jumps",
    range: POSITIVE,
    value: 7,
    search: [0.3, 2000, 0.3],
    aliases: [],
  },
  Y: { ...TEMPERED_PARAMETERS.Y, value: 1.5, aliases: [] },
};

/** The drift that the downward jumps' exponent hides: ηJ·CΓ(−Y)·Y·G^(Y−1), with its pole at Y = 1. */
function hiddenReversion({ etaJ, C, G, Y }: Values<JumpName>): number {
  return etaJ * C === 0 ? 0 : -etaJ * C * gamma(1 - Y) * G ** (Y - 1);
}

export const JUMP_CONSTRAINTS: readonly Constraint<JumpName>[] = [
  UNTEMPERED_NEEDS_POSITIVE_Y,
  { needs: "M > sigmaJ, or the forward is infinite", holds: ({ M, sigmaJ }) => M > sigmaJ },
  {
    needs: "Y away from 1, where the activity rate's drift is infinite: try 0.99 or 1.01",
    holds: ({ Y }) => Math.abs(Y - 1) > 1e-6,
  },
  { needs: "kappa ≥ 0 when Y < 1", holds: ({ kappa, Y }) => Y > 1 || kappa >= 0 },
  {
    needs: "kappa + etaJ·C·Γ(−Y)·Y·G^(Y−1) ≥ 0, which is the speed of mean reversion when Y > 1",
    holds: (values) => values.Y < 1 || values.kappa + hiddenReversion(values) >= 0,
  },
  {
    needs: "kappa·theta ≥ 0, or the activity rate goes negative",
    holds: ({ kappa, theta }) => kappa * theta >= 0,
  },
];

/** The variance of returns for each unit of activity. It spans orders of magnitude as Y moves. */
function unitVariance(values: Values<JumpName>): number {
  return equivalentVariance(returnExponent(values, 0)) || 1;
}

/**
 * A fit moves variances rather than activity rates. The true speed of mean reversion and κθ are smooth across
 * Y = 1, where κ and θ are not.
 */
export const SELF_EXCITING_SUBSTITUTES: readonly Substitute<JumpName>[] = [
  {
    replaces: "v0",
    label: "today's variance, which v0 sets,",
    search: [1e-6, 100, 0.005],
    fromParameters: (values) => values.v0 * unitVariance(values),
    toParameter: (variance, values) => variance / unitVariance(values),
  },
  {
    replaces: "etaJ",
    label: "the rise in variance for each unit of fall, which etaJ sets,",
    search: [0, 500, 0.05],
    fromParameters: (values) => (values.etaJ * unitVariance(values)) / values.sigmaJ,
    toParameter: (leverage, values) => (leverage * values.sigmaJ) / unitVariance(values),
  },
  {
    replaces: "kappa",
    label: "the speed of mean reversion, kappa + etaJ·C·Γ(−Y)·Y·G^(Y−1),",
    search: [0.001, 500, 0.5],
    fromParameters: (values) => values.kappa + hiddenReversion(values),
    toParameter: (speed, values) => speed - hiddenReversion(values),
  },
  {
    ...KAPPA_THETA,
    label: "kappa·theta, as a variance,",
    fromParameters: (values) => KAPPA_THETA.fromParameters(values) * unitVariance(values),
    toParameter: (inflow, values) => KAPPA_THETA.toParameter(inflow / unitVariance(values), values),
  },
];

/** ψ(z) = σD²z²/2 + ψ_CGMY(σJ·z). */
function returnExponent(values: Values<JumpName>, sigmaD: number): Exponent {
  const { at, strip } = temperedStable(values);
  const { sigmaJ } = values;
  return {
    at: (z) => diffusion(sigmaD, z).plus(at(z.times(sigmaJ))),
    strip: strip && [strip[0] / sigmaJ, strip[1] / sigmaJ],
  };
}

/** B′ = ψc(z) − κB + J and A′ = κθB, with J = n(σJ·z − ηJ·B) − n(σJ·z) and n(s) = CΓ(−Y)((G + s)^Y − G^Y). */
export function jumpLeverageEquation(values: Values<JumpName>): (z: Complex) => Riccati {
  const { kappa, theta, etaJ, sigmaJ, C, G, Y } = values;
  const psi = compensated(returnExponent(values, 0));
  const slope = real(-C * gamma(1 - Y));
  const c1 = real(-kappa);
  return (z) => ({
    c0: exponentAt(psi, z),
    c1,
    c2: 0,
    a1: kappa * theta,
    jumps:
      etaJ * C > 0
        ? { slope, base: z.times(sigmaJ).plus(G), eta: etaJ, power: Y, inB: 1, inA: 0 }
        : undefined,
  });
}

/** Each is the jumps' shape, the speed of mean reversion, and the rise in variance for each unit of fall. */
const SHAPES = [
  { G: 0.4, M: 7, Y: 1.5, speed: 2.5, leverage: 0.5 },
  { G: 1.2, M: 10, Y: 0.8, speed: 4, leverage: 0.6 },
  { G: 0.1, M: 15, Y: 1.75, speed: 1, leverage: 1 },
];

export function selfExcitingStarts({ short, long }: VarianceLevels): Values<JumpName>[] {
  const [sigmaJ, C] = [JUMP_PARAMETERS.sigmaJ.value, JUMP_PARAMETERS.C.value];
  return SHAPES.map(({ speed, leverage, ...shape }) => {
    const jumps = { ...shape, sigmaJ, C, v0: 0, kappa: 0, theta: 0, etaJ: 0 };
    const variance = unitVariance(jumps);
    const etaJ = (leverage * Math.sqrt(long / 0.04) * sigmaJ) / variance;
    const kappa = speed - hiddenReversion({ ...jumps, etaJ });
    return {
      ...jumps,
      v0: (1.2 * short) / variance,
      etaJ,
      kappa,
      theta: (1.5 * speed * long) / variance / kappa,
    };
  });
}
