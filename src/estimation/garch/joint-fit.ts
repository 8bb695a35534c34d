/** A GARCH model fitted to returns and option quotes together. */
import { convergenceOf } from "../../calibration/fit-notes.js";
import { during } from "../../calibration/settings.js";
import { attempt, TclError } from "../../common/errors.js";
import { warning } from "../../common/notes.js";
import type { Values } from "../../models/parameter.js";
import type { Estimate, EstimateSettings } from "../estimator.js";
import type { GarchLikelihood } from "./likelihood.js";
import { maximiseFrom } from "./maximise.js";
import { positiveReparameterisations } from "./positive-variance.js";

/**
 * A search that meets this many trials with no price is crawling along the edge of the region that has prices. The
 * last search is given longer, as there is no other to fall back on.
 */
const MOST_UNPRICED_TRIALS = { first: 12, last: 48 };

const CONFINED = warning(
  "confined-to-positive-variance",
  "the fit is confined to where the variance stays positive, as a free search could not start from there. The maximum may be higher.",
);

const AT_EDGE = warning(
  "stopped-at-unpriced-quotes",
  "the likelihood still rises towards values at which the variance goes negative so often that some quotes have no price. Try screen=on, a bound such as w>0, or a model with jumps.",
);

/**
 * Returns need the variance to stay positive only on the path that happened, but prices need that on nearly every
 * path. So a free search from far away can run into values with no price. It is then confined to a positive variance,
 * where every quote has one, and released from that maximum, because the true one usually lies a little outside.
 */
export function fitJointly(likelihood: GarchLikelihood, start: Values, settings: EstimateSettings): Estimate {
  const free = searchFreely(likelihood, start, during(settings, 0, 0.2), MOST_UNPRICED_TRIALS.first);
  if (free?.outcome === "converged") return free;

  const { type, targeting, sampleVariance } = likelihood;
  const confined = maximiseFrom(
    likelihood,
    [free?.model.values ?? likelihood.usualStarts()[0]],
    during(settings, 0.2, 0.6),
    { reparameterisations: positiveReparameterisations(type, targeting.isOn ? sampleVariance : undefined) },
  );
  const released = searchFreely(
    likelihood,
    confined.model.values,
    during(settings, 0.6, 1),
    MOST_UNPRICED_TRIALS.last,
  );
  const stillConfined = { ...confined, ...convergenceOf("blocked", 0), notes: [...confined.notes, CONFINED] };
  const last = released ?? stillConfined;
  return free && free.loglik > last.loglik ? free : last;
}

/** Undefined where the start has no likelihood. */
function searchFreely(
  likelihood: GarchLikelihood,
  start: Values,
  settings: EstimateSettings,
  mostUnpriced: number,
): Estimate | undefined {
  const limit = likelihood.unpricedTrials + mostUnpriced;
  const isBlocked = (): boolean => likelihood.unpricedTrials >= limit;
  const fit = attempt(() => maximiseFrom(likelihood, [start], settings, { isBlocked }));
  if (fit instanceof TclError) return undefined;
  return fit.outcome === "blocked" && isBlocked() ? { ...fit, notes: [...fit.notes, AT_EDGE] } : fit;
}
