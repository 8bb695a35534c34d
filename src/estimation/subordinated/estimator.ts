/** The sixteen subordinated models, by maximum likelihood given each day's activity (Fallahgoul, Hugonnier and Mancini 2021). */
import { during, type Freedom, restrictedTo } from "../../calibration/settings.js";
import { TRADING_DAYS } from "../../common/calendar.js";
import { badInput } from "../../common/errors.js";
import { info, type Note, warning } from "../../common/notes.js";
import {
  hasSlowFactor,
  withImpliedValues,
  returnVariance,
  type SubordinatedType,
} from "../../models/composed/subordinated-dynamics.js";
import type { ModelType } from "../../models/model.js";
import { type Reparameterisation, type Values, within } from "../../models/parameter.js";
import { followersOf, type Specification } from "../../models/specification.js";
import {
  type Estimate,
  type EstimateSettings,
  type Estimator,
  excessReturns,
  meanAndVariance,
  type Sample,
} from "../estimator.js";
import { maximumLikelihood } from "../likelihood.js";
import { percent } from "../premium.js";
import { quoteDays } from "../quote-days.js";
import {
  type ActivityFilter,
  filteredActivity,
  proxyFilter,
  returnsFilter,
  stateAfter,
  usesProxy,
} from "./activity.js";
import type { States } from "./day-law.js";
import { withFittedPremia } from "./premia-fit.js";
import { FEWEST_CHANGES, fitProxy, proxyStates, slowDynamics } from "./volume-proxy.js";

/** Starting values for each subordinator. Each gives a day an excess kurtosis of about 2. */
const STARTING_JUMPS = { P: { nu: 600 }, VG: { nu: 350 }, NIG: { nu: 150 }, NTS: { nu: 100, alpha: 0.6 } };

/**
 * A day whose return lies beyond the table of densities needs a slow inversion of its own. A trial with more such days
 * than this number plus this share of the sample is far from the maximum, and is refused.
 */
const MOST_BEYOND = { days: 20, share: 0.01 };

/** When a proxy supplies the activity, returns often want xi = 0, which would leave its premia nothing to act on. */
const LEAST_XI = 0.1;

/** A long-run volatility that differs from the sample's by this share is too far off to be sampling error. */
const LONG_RUN_VOL_TOLERANCE = 0.15;

const NOTES = {
  proxy: info(
    "activity-from-volume",
    "Activity is a proxy from volume. Returns then show kappa and xi only through what happens within a day, so they say little of longer horizons; filter=ukf measures them.",
  ),
  feller: info(
    "feller-imposed",
    `The Feller condition, xi² ≤ 2·kappa, was imposed as in the paper, and xi was kept at ${LEAST_XI} or more.`,
  ),
  slow: info(
    "slow-factor-from-proxy",
    "Daily returns cannot show kappaM or xiM beside a proxy, so unless given or freed they are the slow proxy's own.",
  ),
  noVolume: info(
    "activity-from-returns",
    "The history has no usable volume, so activity was filtered from the returns, as with filter=ukf.",
  ),
  blur: info(
    "returns-blurred",
    "A day's density has a spike, so each return is taken as seen with a small normal error: 10% of a usual day's standard deviation for P, and up to 2% for VG.",
  ),
};

/** How a fit finds the activity. */
interface ActivityPlan {
  readonly filter: ActivityFilter;
  /** The filter's own values, which the block keeps so that FILTER can repeat it. */
  readonly recorded: Values;
  /** The parameters that come from the filter rather than from the likelihood. */
  readonly held: Values;
  readonly clockStart: Values;
  /** Limits on the clock, where the user has set none. */
  readonly limits?: Freedom;
  readonly notes: readonly Note[];
}

function planFor({ type, given }: Specification, sample: Sample, settings: EstimateSettings): ActivityPlan {
  const isTwoFactor = "m0" in type.parameters;
  if (!usesProxy(sample, settings, FEWEST_CHANGES)) {
    return {
      filter: returnsFilter(sample),
      recorded: { ukf: 1 },
      held: {},
      clockStart: isTwoFactor ? { kappa: 15, xi: 3, kappaM: 1, xiM: 0.8 } : { kappa: 4, xi: 1.8 },
      notes: settings.filter ? [] : [NOTES.noVolume],
    };
  }
  const { fix = [], free = [], bounds = {} } = settings;
  const proxy = fitProxy(sample, isTwoFactor);
  const states = proxyStates(proxy, sample);
  const slow = Object.entries(isTwoFactor ? slowDynamics(proxy, states) : {})
    .filter(([name]) => !free.includes(name) && !bounds[name])
    .map(([name, value]) => [name, given[name] ?? value] as const);
  const feller = ["kappa", "xi"].every((name) => !fix.includes(name) && !bounds[name]);
  return {
    filter: proxyFilter(states),
    recorded: { ukf: 0, ...proxy },
    held: Object.fromEntries(slow),
    clockStart: { kappa: 20, xi: 3 },
    limits: feller ? { feller, bounds: { ...bounds, xi: { min: LEAST_XI } } } : {},
    notes: [NOTES.proxy, ...(feller ? [NOTES.feller] : []), ...(slow.length > 0 ? [NOTES.slow] : [])],
  };
}

/**
 * An F model sees its activity through a gamma error of shape δ. The fit moves 1/δ, in which the likelihood still has
 * a slope as the error vanishes. It keeps δ ≥ 2, since below that the error's mean and sigma trade off without limit.
 */
function inverseShape(name: string): Reparameterisation {
  return {
    replaces: name,
    label: `1/${name}`,
    search: within({ min: 1e-4, max: 0.5, unit: 0.3 }),
    fromParameters: (values) => 1 / values[name],
    toParameter: (x) => 1 / x,
  };
}

/** The model as a fit to returns searches it. The Feller condition applies only to its fast factor. */
function forReturns(type: ModelType): ModelType {
  return {
    ...type,
    reparameterisations: [...(type.reparameterisations ?? []), ...["deltaY", "deltaM"].map(inverseShape)],
    squareRoots: type.squareRoots?.slice(0, 1),
  };
}

/** A gamma error raises the day's activity on average, but dies away, so a fit to days can misjudge years. */
function longRunWarning(values: Values, sampleVol: number): Note[] {
  const vol = Math.sqrt(returnVariance(values));
  if (Math.abs(vol / sampleVol - 1) < LONG_RUN_VOL_TOLERANCE) return [];

  return [
    warning(
      "long-run-volatility",
      `at its long-run activity this model's volatility is ${percent(vol)}, but the sample's is ${percent(sampleVol)}. It fits single days; do not rely on it for long horizons.`,
    ),
  ];
}

function fitWithActivity(
  specification: Specification,
  sample: Sample,
  settings: EstimateSettings,
): [Estimate, States] {
  const type = specification.type as SubordinatedType;
  const { filter, recorded, held, clockStart, limits, notes } = planFor(specification, sample, settings);
  const returns = excessReturns(sample);
  const { mean, variance } = meanAndVariance(returns);
  const sigma = Math.sqrt(variance * TRADING_DAYS);
  const start = {
    sigma,
    gamma: -sigma,
    beta: mean * TRADING_DAYS + sigma,
    ...STARTING_JUMPS[type.subordinator],
    ...clockStart,
  };
  const mostBeyond = MOST_BEYOND.days + MOST_BEYOND.share * returns.length;
  const fit = maximumLikelihood(
    { type: forReturns(type), given: { ...specification.given, ...held } },
    {
      logliks: (values) =>
        filter(withImpliedValues(type.subordinator, values)).law.logDensities(returns, mostBeyond),
      starts: [start],
      held: ["y0", "m0", ...Object.keys(held)],
    },
    { ...settings, ...limits },
  );

  const { values } = fit.model;
  const inFull = withImpliedValues(type.subordinator, values);
  const { states } = filter(inFull);
  const found = {
    ...recorded,
    ...followersOf(type, specification.given, values),
    ...stateAfter(states, returns.length, values),
  };
  const hasSpike = type.subordinator === "P" || type.subordinator === "VG";
  const allNotes = [
    ...notes,
    ...(hasSpike ? [NOTES.blur] : []),
    ...fit.notes,
    ...longRunWarning(inFull, sigma),
  ];
  return [{ ...fit, model: { type, values: { ...values, ...found } }, notes: allNotes }, states];
}

export const SUBORDINATED_ESTIMATOR: Estimator = {
  filters: ["proxy", "ukf"],

  estimate(specification, sample, settings) {
    const isPremium = (name: string): boolean => specification.type.measureChange!.premia.includes(name);
    if (!settings.quotes) {
      const asked = [...(settings.free ?? []), ...Object.keys(settings.bounds ?? {})].find(isPremium);
      if (asked)
        throw badInput(
          `options: ${asked} is a premium, which returns alone cannot show. Add quotes, or leave it out.`,
        );
      return fitWithActivity(specification, sample, settings)[0];
    }
    const { days, notes } = quoteDays(settings.quotes, sample);
    const ofReturns = restrictedTo(during(settings, 0, 0.2), (name) => !isPremium(name));
    const [fit, states] = fitWithActivity(specification, sample, ofReturns);
    const joint = withFittedPremia(fit, states, days, restrictedTo(during(settings, 0.2, 1), isPremium));
    return { ...joint, notes: [...joint.notes, ...notes] };
  },

  filter(model, sample, settings) {
    const { states, law } = filteredActivity(model, sample, settings);
    const returns = excessReturns(sample);
    return {
      volatility: law.volatilities(),
      parts: {
        activity: states.y.slice(0, -1),
        ...(hasSlowFactor(model.values) && { slow: states.m.slice(0, -1) }),
      },
      probability: law.probabilities(returns),
      loglik: law.logDensities(returns),
    };
  },

  valuesAfter(model, sample, settings, known) {
    const { states } = filteredActivity(model, sample, settings, known);
    return (day) => ({ ...model.values, ...stateAfter(states, day + 1, model.values) });
  },
};
