/**
 * TCCTS and TCRDTS (Klingler, Kim, Rachev and Fabozzi 2013): a CGMY or RDTS process L with C = 1, on an
 * independent CIR clock.
 *
 *     X_t = L(τ_t) − log E[exp(L(τ_t))],    dτ = y dt,    dy = κ(η − y)dt + λ√y dW
 *
 * CGMY-CIR takes its drift on business time. These subtract a deterministic one, so the process's own mean
 * times the random τ adds skew. They match today's forwards, but the price is not a martingale.
 */
import { noAnswer } from "../../common/errors.js";
import { ComplexArray, ONE } from "../../math/complex/complex.js";
import { CIR, CIR_PARAMETERS, cirPaths } from "../clocks/cir.js";
import { CGMY, temperedStable } from "../levy/cgmy.js";
import { equivalentVariance, type Exponent } from "../levy/exponent.js";
import { pathsOn } from "../levy/paths.js";
import { levyModel, type Process } from "../levy/process.js";
import { RDTS, rapidlyDecreasing } from "../levy/rdts.js";
import { slowestTemperedDecay } from "../levy/tail-limits.js";
import { runOn } from "../levy/time-change.js";
import { defineModel, type ModelType, type VarianceLevels } from "../model.js";
import { type Constraint, scaledBy, type Values, within } from "../parameter.js";
import type { PathGrid, PathSampler } from "../paths.js";
import { cumulantAt, driversOf, type Horizon, type Transform } from "../transform.js";

/** K(z) = K₀(z) − z·K₀(1), where K₀ is the transform with no correction. */
function meanCorrected(uncorrected: Transform): Transform {
  // The pricer asks for many z on one horizon, so K₀(1) is kept for the latest horizon.
  let known: { horizon: Horizon; growth: ComplexArray } | undefined;
  return {
    addCumulants(z, horizon, out): void {
      if (known?.horizon !== horizon) {
        known = { horizon, growth: new ComplexArray(horizon.count) };
        uncorrected.addCumulants(ONE, horizon, known.growth);
      }
      uncorrected.addCumulants(z, horizon, out);
      for (let m = 0; m < horizon.count; m++) out.add(m, z.times(-known.growth.re[m]));
    },
    drivers: () =>
      driversOf(uncorrected).map((driver) => ({
        ...driver,
        shift: (maturity) => -cumulantAt(uncorrected, ONE, maturity).re,
      })),
  };
}

const FINITE_FORWARD =
  "ψ(1) ≤ kappa²/(2·lambda²), or the forward becomes infinite, as it has by this maturity";

/**
 * The uncorrected paths less K₀(1) at each time. They match every forward, but the price's mean growth between two
 * later times is not 1, whereas the transform of a forward start is corrected so that it is.
 */
function meanCorrectedPaths(paths: PathSampler, uncorrected: Transform, { times }: PathGrid): PathSampler {
  const growth = times.map((time) => (time > 0 ? cumulantAt(uncorrected, ONE, time).re : 0));
  if (!growth.every(Number.isFinite)) throw noAnswer(`model: it needs ${FINITE_FORWARD}.`);
  return {
    ...paths,
    addPath(random, path): void {
      paths.addPath(random, path);
      for (let i = 0; i < growth.length; i++) path.logReturns[i] -= growth[i];
    },
  };
}

/** `volOfActivity` is lambda for a long-run activity rate of 1. */
const STARTING_SHAPES = [
  { alpha: 1.1, lambdaPlus: 25, lambdaMinus: 2.5, kappa: 1.5, volOfActivity: 1.5 },
  { alpha: 0.4, lambdaPlus: 30, lambdaMinus: 6, kappa: 5, volOfActivity: 3 },
  { alpha: 0.7, lambdaPlus: 60, lambdaMinus: 12, kappa: 0.7, volOfActivity: 0.8 },
];

/** The seven-parameter model, and the six-parameter one in which eta = 1. */
function meanCorrectedModels(
  name: string,
  process: Process,
  exponentOf: typeof temperedStable,
  constraints: readonly Constraint[],
): ModelType[] {
  const jumpsOf = ({ alpha, lambdaPlus, lambdaMinus }: Values): Exponent =>
    exponentOf({ C: 1, G: lambdaMinus, M: lambdaPlus, Y: alpha });
  const unitVariance = (values: Values): number => equivalentVariance(jumpsOf(values));
  const asClock = ({ y0, kappa, eta = 1, lambda }: Values): Values => ({ y0, kappa, xi: lambda, yBar: eta });
  const uncorrected = (values: Values): Transform => runOn(CIR.transform(asClock(values)), jumpsOf(values));
  const start = ({ volOfActivity, ...shape }: Values, { short, long }: VarianceLevels): Values => {
    const eta = long / unitVariance(shape);
    return { ...shape, y0: (eta * short) / long, eta, lambda: volOfActivity * Math.sqrt(eta) };
  };
  /**
   * A start for the six-parameter model, whose long-run activity is 1. The jumps are resized to give the
   * long-run variance instead: it is in proportion to the decay rates to the power α − 2.
   */
  const sixParameterStart = (shape: Values, levels: VarianceLevels): Values => {
    const alpha = shape.alpha / 2;
    const resize = (unitVariance({ ...shape, alpha }) / levels.long) ** (1 / (2 - alpha));
    const lambdaPlus = Math.max(resize * shape.lambdaPlus, 2);
    const { eta: _, ...rest } = start(
      { ...shape, alpha, lambdaPlus, lambdaMinus: resize * shape.lambdaMinus },
      levels,
    );
    return rest;
  };

  const { G, M, Y } = process.parameters;
  const { y0, kappa, xi, yBar } = CIR_PARAMETERS;
  const shape = {
    alpha: { ...Y, value: 0.55, aliases: [] },
    lambdaPlus: { ...M, value: 50, aliases: [] },
    lambdaMinus: {
      ...G,
      value: 10,
      aliases: [],
      search: within({ min: 0.01, max: 2000, unit: 0.2 }),
      tailLimit: { min: ({ alpha }: Values) => slowestTemperedDecay(alpha) },
    },
    y0: { ...y0, search: within({ min: 1e-6, max: 1e5, unit: 1e-3 }) },
    kappa,
  };
  const shared = {
    kind: "mean-corrected" as const,
    source: "Klingler, Kim, Rachev and Fabozzi (2013)",
    constraints: [
      { needs: "lambdaMinus > 0", holds: ({ lambdaMinus }: Values) => lambdaMinus > 0 },
      ...constraints,
    ],
    transform: (values: Values) => meanCorrected(uncorrected(values)),
    paths: (values: Values, grid: PathGrid) =>
      meanCorrectedPaths(
        pathsOn(cirPaths(asClock(values), grid), jumpsOf(values)),
        uncorrected(values),
        grid,
      ),
    faultAt: (values: Values, maturity: number) =>
      cumulantAt(uncorrected(values), ONE, maturity).isFinite() ? undefined : FINITE_FORWARD,
  };

  const sixParameter = defineModel<string>({
    ...shared,
    name: `${name}eta`,
    summary: `${name} with eta = 1: six parameters.`,
    parameters: { ...shape, lambda: xi },
    reparameterisations: [
      scaledBy("y0", "today's variance", within({ min: 1e-6, max: 100, unit: 0.005 }), unitVariance),
    ],
    squareRoots: [{ speed: "kappa", level: "eta", vol: "lambda", target: () => 1 }],
    starts: (levels) => STARTING_SHAPES.map((each) => sixParameterStart(each, levels)),
  });
  const sevenParameter = defineModel<string>({
    ...shared,
    name,
    summary: `${process.name} on the CIR clock, with the drift corrected afterwards, so that activity adds skew.`,
    parameters: {
      ...shape,
      eta: { ...yBar, optional: false, search: within({ min: 1e-6, max: 1e5, unit: 1e-3 }) },
      lambda: xi,
    },
    reparameterisations: [
      ...sixParameter.reparameterisations!,
      scaledBy("eta", "the long-run variance", within({ min: 1e-6, max: 100, unit: 0.005 }), unitVariance),
      scaledBy("lambda", "the volatility of variance", within({ min: 0, max: 50, unit: 0.05 }), (values) =>
        Math.sqrt(unitVariance(values)),
      ),
    ],
    squareRoots: [{ speed: "kappa", level: "eta", vol: "lambda" }],
    starts: (levels) => STARTING_SHAPES.map((each) => start(each, levels)),
    contains: [
      { inner: sixParameter, embed: (values) => ({ ...values, eta: 1 }) },
      {
        inner: levyModel(process),
        embed: ({ C, G, M, Y }) => ({
          alpha: Y,
          lambdaPlus: M,
          lambdaMinus: G,
          y0: C,
          kappa: 1.5,
          eta: C,
          lambda: 0.001 * Math.sqrt(C),
        }),
      },
    ],
  });
  return [sevenParameter, sixParameter];
}

export const MEAN_CORRECTED_MODELS: readonly ModelType[] = [
  ...meanCorrectedModels("TCCTS", CGMY, temperedStable, [
    {
      needs: "alpha away from 1, where the paper's transform is not defined: try 0.99 or 1.01",
      holds: ({ alpha }) => alpha !== 1,
    },
  ]),
  ...meanCorrectedModels("TCRDTS", RDTS, rapidlyDecreasing, []),
];
