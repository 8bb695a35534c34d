/** The premia that best price the quotes, with the physical parameters and each date's state held (Fallahgoul, Hugonnier and Mancini 2021, section 4.2). */
import { ParameterSpace } from "../../calibration/space/parameter-space.js";
import { convergenceOf, warningNotes } from "../../calibration/fit-notes.js";
import { QuoteProblem } from "../../calibration/objective/problem.js";
import { descend, FINAL_GAIN } from "../../calibration/search/race.js";
import type { Freedom } from "../../calibration/settings.js";
import { QUOTE_NOISE, Target } from "../../calibration/objective/target.js";
import { uncertaintiesOf } from "../../calibration/uncertainty.js";
import { noAnswer } from "../../common/errors.js";
import { info, warning } from "../../common/notes.js";
import { Descent } from "../../math/optimise/least-squares.js";
import { hasSlowFactor } from "../../models/composed/subordinated-dynamics.js";
import { riskNeutralGamma } from "../../models/composed/subordinated-measure.js";
import { measureChangeOf } from "../../models/measure.js";
import { type Model, type ModelType, transformOf } from "../../models/model.js";
import { filterByName, type Reparameterisation, type Values, within } from "../../models/parameter.js";
import type { Estimate, EstimateSettings } from "../estimator.js";
import type { QuoteDay } from "../quote-days.js";
import { stateAfter } from "./activity.js";
import type { States } from "./day-law.js";

/** There are at most six premia, so a descent that needs more steps than this is reported as not converged. */
const MOST_STEPS = 100;
/** The descent stops at a calibration's final gain, or at this share of the cost of the quotes' noise, which is a miss of a hundredth of that noise. */
const EXACT_SHARE_OF_NOISE = 1e-4;
/** A risk-neutral drift that sits on its bound of 0 may come out this far below it by rounding. */
const DRIFT_ROUNDING = 1e-12;
/** Options want far heavier tails than daily returns do, which is a lower nuQ. */
const STARTING_NU_Q = [20, 3];
/** They also want slower mean reversion, so some starts put each factor's risk-neutral speed and drift here. */
const STARTING_SPEED = 2;
/** A factor with less volatility than this has no risk for a premium to act on. */
const LEAST_VOL = 1e-3;

/** The names of each activity factor's speed and volatility, and of the two premia on it. */
const FACTORS = [
  { speed: "kappa", vol: "xi", a: "aY", b: "bY" },
  { speed: "kappaM", vol: "xiM", a: "aM", b: "bM" },
];

/** A parameter space in which each date's state is not fitted, but known from the filter. */
class KnownStateSpace extends ParameterSpace {
  constructor(
    { type, values }: Model,
    freedom: Freedom,
    private readonly states: readonly Values[],
  ) {
    super({ type, given: values }, freedom, states.length);
  }

  override valuesAt(x: readonly number[], date: number): Values {
    return { ...super.valuesAt(x, date), ...this.states[date] };
  }
}

/** The fit moves a factor's risk-neutral speed and its drift at 0, whose limits are plain bounds. */
function factorReparameterisations(
  { speed, vol, a, b }: (typeof FACTORS)[number],
  values: Values,
): Reparameterisation[] {
  const physicalDrift = b === "bY" && hasSlowFactor(values) ? 0 : values[speed];
  return [
    {
      replaces: a,
      label: `the risk-neutral ${speed}, which ${a} sets,`,
      search: within({ min: 0.01, max: 400, unit: 0.5 }),
      fromParameters: (premia) => values[speed] - values[vol] * premia[a],
      toParameter: (x) => (values[speed] - x) / values[vol],
    },
    {
      replaces: b,
      label: `the constant in the risk-neutral drift, which ${b} sets,`,
      search: within({ min: 0, max: 4000, unit: 0.5 }),
      fromParameters: (premia) => physicalDrift + values[vol] * premia[b],
      toParameter: (x) => (x - physicalDrift) / values[vol],
    },
  ];
}

/** The physical model's parameters, with the transform that they imply for prices. */
function pricingType(model: Model, factors: typeof FACTORS): ModelType {
  const { toRiskNeutral } = measureChangeOf(model);
  const canConvert = (values: Values): boolean =>
    Number.isFinite(riskNeutralGamma(values)) &&
    factors.every((factor) => {
      const [speed, drift] = factorReparameterisations(factor, values).map((each) =>
        each.fromParameters(values),
      );
      return speed > 0 && drift > -DRIFT_ROUNDING;
    });
  return {
    ...model.type,
    constraints: [{ needs: "premia that give a risk-neutral measure", holds: canConvert }],
    reparameterisations: factors.flatMap((factor) => factorReparameterisations(factor, model.values)),
    transform: (values) => transformOf(toRiskNeutral(values)),
  };
}

/** Adds fitted premia to an estimate from returns. The fix, free and bounds of `settings` must name only premia. */
export function withFittedPremia(
  estimate: Estimate,
  states: States,
  panel: readonly QuoteDay[],
  settings: EstimateSettings,
): Estimate {
  const { type, values } = estimate.model;
  const { fix = [], free = [], bounds, onProgress } = settings;
  const factors = FACTORS.filter(({ vol }) => values[vol] >= LEAST_VOL);
  const usual = ["nuQ", ...("alpha" in values ? ["alphaQ"] : []), ...factors.flatMap(({ a, b }) => [a, b])];
  const moved = [...new Set([...usual.filter((name) => !fix.includes(name)), ...free])];
  const space = new KnownStateSpace(
    { type: pricingType(estimate.model, factors), values },
    { free: moved, fix: Object.keys(values).filter((name) => !moved.includes(name)), bounds },
    panel.map(({ day }) => stateAfter(states, day + 1, values)),
  );
  const problem = new QuoteProblem(
    space,
    panel.map(({ quotes }) => new Target(quotes, "iv")),
  );

  // The descent runs once, from whichever start prices the quotes best.
  const slowed = Object.fromEntries(
    factors.flatMap((factor) =>
      factorReparameterisations(factor, values).map((each) => [
        each.replaces,
        each.toParameter(STARTING_SPEED, values),
      ]),
    ),
  );
  const [descent] = [
    values,
    ...STARTING_NU_Q.flatMap((nuQ) => [
      { ...values, nuQ },
      { ...values, nuQ, ...slowed },
    ]),
  ]
    .flatMap((start) => Descent.from(problem, space.coordinatesOf([start])) ?? [])
    .sort((a, b) => a.cost - b.cost);
  if (!descent) {
    throw noAnswer(
      `quotes: ${type.name}, as estimated from the returns, cannot price them all at any starting premia. Leave out the far strikes, as screen=on does.`,
    );
  }
  const noise = problem.costOfMissing(QUOTE_NOISE);
  descend(
    descent,
    { gain: FINAL_GAIN, cost: noise * EXACT_SHARE_OF_NOISE },
    moved.length > 0 ? MOST_STEPS : 0,
    () => {
      onProgress?.({ fraction: 1 - 0.9 ** descent.steps, stage: "Fitting the premia to the quotes" });
      return false;
    },
  );

  const { byParameter, unidentified } = uncertaintiesOf({ problem, descent });
  const isMoved = (name: string): boolean => moved.includes(name);
  const weight = panel.flatMap(({ quotes }) => quotes).reduce((sum, quote) => sum + quote.weight, 0);
  const riskless = FACTORS.filter(({ vol }) => values[vol] < LEAST_VOL);
  return {
    ...estimate,
    model: { type, values: { ...values, ...filterByName(space.valuesAt(descent.x, 0), isMoved) } },
    uncertainties: { ...estimate.uncertainties, ...filterByName(byParameter, isMoved) },
    // If the fit to returns did not converge, that is the failure to report.
    ...(estimate.outcome === "converged" && moved.length > 0 && convergenceOf(descent.outcome, MOST_STEPS)),
    ivrmse: Math.sqrt(descent.cost / weight),
    notes: [
      ...estimate.notes,
      info(
        "premia-fitted-afterwards",
        "The premia were fitted to the quotes' implied vols afterwards, with the other parameters and each date's filtered state held. loglik, aic and bic are of the returns alone.",
      ),
      ...riskless.map(({ vol, a, b }) =>
        warning(
          "premia-without-risk",
          `${vol} is about 0, so ${a} and ${b} have no effect and were not fitted.`,
        ),
      ),
      ...warningNotes(space, descent.x, unidentified),
    ],
  };
}
