/** The options' part of the joint likelihood: normal errors in implied vol (Ornthanalai 2008, equation 6.2). */
import { QUOTE_NOISE, Target } from "../../calibration/objective/target.js";
import { attempt, TclError } from "../../common/errors.js";
import { info, type Note } from "../../common/notes.js";
import type { Quote } from "../../market/quotes/chain.js";
import { type Coefficients, garchCoefficients } from "../../math/ode/garch-recursion.js";
import { dot } from "../../math/optimise/linear.js";
import { sum } from "../../math/statistics.js";
import type { GarchType } from "../../models/garch/dynamics.js";
import type { State } from "../../models/garch/state.js";
import { garchTransform } from "../../models/garch/transform.js";
import { riskNeutralOf } from "../../models/measure.js";
import type { Model } from "../../models/model.js";
import { FULL_PRECISION } from "../../models/transform.js";
import type { Sample } from "../estimator.js";
import { quoteDays } from "../quote-days.js";
import { withState } from "./filter.js";

/**
 * The GARCH recursion with a memory, good for one set of parameters. Its coefficients do not depend on the state, and
 * a panel's dates ask for the same frequencies and maturities, so each is worked out once for all the dates.
 */
function sharedRecursion(): typeof garchCoefficients {
  const byLine = new Map<number, Map<number, Map<number, Coefficients>>>();
  return (system, day, days) => {
    const byDays = entryOf(byLine, day.z.re, () => new Map());
    const byFrequency = entryOf(byDays, days, () => new Map());
    return entryOf(byFrequency, day.z.im, () => garchCoefficients(system, day, days, FULL_PRECISION));
  };
}

function entryOf<Entry>(map: Map<number, Entry>, key: number, create: () => NoInfer<Entry>): Entry {
  let entry = map.get(key);
  if (!entry) map.set(key, (entry = create()));
  return entry;
}

export class OptionLikelihood {
  readonly notes: readonly Note[];
  /** Each date's quotes, and the day of the sample at whose close they are priced. */
  private readonly targets: readonly { day: number; target: Target }[];
  private readonly weights: readonly number[];

  constructor(quotes: readonly Quote[], sample: Sample) {
    const { days, notes } = quoteDays(quotes, sample);
    this.targets = days.map(({ day, quotes: group }) => ({ day, target: new Target(group, "iv") }));
    this.weights = days.flatMap((each) => each.quotes).map(({ weight }) => weight);
    this.notes = [
      info(
        "joint-likelihood",
        `loglik is the sum for the returns and ${this.weights.length} quotes. It takes the vol errors as independent, so the standard errors are too small.`,
      ),
      ...notes,
    ];
  }

  /** Weighted errors in implied vol, or undefined where one cannot be computed. `states` follow each day's close. */
  errors({ type, values }: Model, states: readonly State[]): Float64Array | undefined {
    const errors = new Float64Array(this.weights.length);
    const recursion = sharedRecursion();
    let offset = 0;
    for (const { day, target } of this.targets) {
      const misfit = attempt(() => {
        const pricing = riskNeutralOf({ type, values: withState(values, states[day]) });
        return target.misfitOf(
          garchTransform((pricing.type as GarchType).systemOf(pricing.values), recursion),
        );
      });
      if (misfit instanceof TclError || misfit.residuals.some(Number.isNaN)) return undefined;
      errors.set(misfit.residuals, offset);
      offset += misfit.residuals.length;
    }
    return errors;
  }

  /** Each quote's log-likelihood, at the errors' likeliest variance. */
  logliks(errors: Float64Array): Float64Array {
    const { weights } = this;
    const counted = weights.filter((weight) => weight > 0).length;
    const variance = Math.max(dot(errors, errors) / counted, QUOTE_NOISE ** 2);
    return errors.map((error, i) =>
      weights[i] > 0
        ? -0.5 * (Math.log((2 * Math.PI * variance) / weights[i]) + (error * error) / variance)
        : 0,
    );
  }

  rootMeanSquare(errors: Float64Array): number {
    return Math.sqrt(dot(errors, errors) / sum(this.weights));
  }
}
