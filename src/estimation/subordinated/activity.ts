/** The two ways to tell the activity: a proxy from volume, or a filter on returns. */
import { badInput } from "../../common/errors.js";
import {
  hasSlowFactor,
  type SubordinatedType,
  withImpliedValues,
} from "../../models/composed/subordinated-dynamics.js";
import type { Model } from "../../models/model.js";
import type { Values } from "../../models/parameter.js";
import { excessReturns, type FilterSettings, type Sample } from "../estimator.js";
import { DayLaw, type States } from "./day-law.js";
import { errorMean } from "./day-transform.js";
import { unscentedStates } from "./unscented.js";
import { FEWEST_CHANGES, fitProxy, hasVolume, proxyStates } from "./volume-proxy.js";

export interface Activity {
  /** The path of the state, in the sense in which a block holds it as y0 and m0. */
  readonly states: States;
  readonly law: DayLaw;
}

/** Finds the activity for a model's values, which `withImpliedValues` has completed. */
export type ActivityFilter = (values: Values) => Activity;

/** Keeps the gamma error's shape finite where the filter is certain. */
const LEAST_VARIANCE = 1e-8;

export function usesProxy(sample: Sample, { filter }: FilterSettings, fewestChanges: number): boolean {
  if (filter === "ukf") return false;
  if (hasVolume(sample, fewestChanges)) return true;
  if (filter === undefined) return false;
  throw badInput(
    `history: the activity's proxy needs a volume that changes on at least half of the days${fewestChanges > 0 ? `, and on ${fewestChanges} or more` : ""}. Add a volume column, or use filter=ukf.`,
  );
}

export function proxyFilter(states: States): ActivityFilter {
  return (values) => ({ states, law: new DayLaw(values, states) });
}

/** The states that have these means once their gamma errors are applied. */
function beforeErrors({ y, m }: States, { deltaY, deltaM }: Values): States {
  const [meanY, meanM] = [errorMean(deltaY), errorMean(deltaM)];
  return { y: y.map((value) => value / meanY), m: m.map((value) => value / meanM) };
}

/**
 * The filter's own uncertainty must widen the day's law, or the fit would take it for jumps. An F model
 * already sees its activity through a gamma error. The others are given one, with about the filter's settled variance.
 */
export function returnsFilter(sample: Sample): ActivityFilter {
  const returns = excessReturns({ ...sample, first: 0 });
  return (values) => {
    const { y, m, settledVariance } = unscentedStates(values, returns);
    const means = { y: y.subarray(sample.first), m: m.subarray(sample.first) };
    const uncertain = { deltaY: 1 + 1 / (settledVariance + LEAST_VARIANCE), ...values };
    const seen = beforeErrors(means, uncertain);
    return { states: "deltaY" in values ? seen : means, law: new DayLaw(uncertain, seen) };
  };
}

/**
 * A given model's activity, found as its estimate found it. A model that holds no proxy of its own has one fitted to
 * the volumes of the days in `known`.
 */
export function filteredActivity(
  model: Model,
  sample: Sample,
  settings: FilterSettings,
  known: Sample = sample,
): Activity {
  const values = withImpliedValues((model.type as SubordinatedType).subordinator, model.values);
  if (values.sigma === 0)
    throw badInput("model: with sigma = 0 a day's return has no smooth density. Use a sigma above 0.");
  const hasProxy = values.volumeVariance > 0;
  const filter = settings.filter ?? (values.ukf > 0 ? "ukf" : hasProxy ? "proxy" : undefined);
  const isProxied = hasProxy
    ? usesProxy(sample, { filter }, 0)
    : usesProxy(known, { filter }, FEWEST_CHANGES);
  if (!isProxied) return returnsFilter(sample)(values);
  return proxyFilter(proxyStates(hasProxy ? values : fitProxy(known, hasSlowFactor(values)), sample))(values);
}

/** The state after `days` of the sample, under the names that this model has. */
export function stateAfter({ y, m }: States, days: number, values: Values): Values {
  return "m0" in values ? { y0: y[days], m0: m[days] } : { y0: y[days] };
}
