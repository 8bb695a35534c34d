/** The Greeks that an engine does not give. Each is a difference of values after the same moves that scenarios make. */
import { DAYS_PER_YEAR } from "../common/calendar.js";
import type { Figure } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import { isExBy, SAME_TIME } from "../curves/curves.js";
import { blackScholesAt, ownVolOf } from "../engines/closed-form/american/engine.js";
import { americanVol } from "../engines/closed-form/american/implied-vols.js";
import type { Case } from "../engines/engine.js";
import { americanIn } from "../engines/exercise-periods.js";
import { parameterMoves } from "../engines/fourier/greeks/stencils.js";
import {
  type Column,
  type Greek,
  isSensitivity,
  isShiftGreek,
  missingGreek,
  type ModelGreek,
  noisyGreek,
  type Output,
} from "../engines/measures.js";
import { atTheMoneyVol, VARIANCE_STEP, vegaBumps } from "../engines/vega-bumps.js";
import { datesOf, pathTimesOf } from "../instruments/instrument.js";
import { sumOver } from "../math/statistics.js";
import type { Model } from "../models/model.js";
import { scheduleOf } from "../models/schedule/scheduled-model.js";
import {
  central,
  type Differ,
  type Difference,
  differencesOf,
  type Solved,
  type Stencil,
} from "./differences.js";
import { modelAfter, type Move } from "./moves.js";
import { shiftGreekOf } from "./shift-greeks.js";

type Sensitivity = Exclude<ModelGreek, "price">;

/**
 * Each step is long enough to stand above its method's error, and on a grid short enough to bias a Greek by about 1e-4
 * of itself. They are shares, but for the rate's. `life` is theta's, as a share of the maturity, and `bend` is the
 * share of the variance for volga, since a second difference needs a longer step. A simulation is too noisy for that.
 */
const ON_GRID = { variance: VARIANCE_STEP, bend: 0.08, rate: 5e-4, parameter: 0.01, life: 0.03 };
export const STEPS = {
  transform: { variance: 1e-3, bend: 0.01, rate: 1e-4, parameter: 1e-4, life: 1e-3 },
  "closed form": ON_GRID,
  induction: ON_GRID,
  // Paths stay only partly common when the model moves, so these are wide.
  simulation: { variance: 0.1, bend: NaN, rate: 0.0025, parameter: 0.05, life: 0.04 },
};
/** Only the transform leaves delta and gamma to a difference. */
const SPOT_STEP = 2e-4;
/** Time steps no further than this share of the way to a date of the contract, a dividend, or a new rate or pace. */
const SHARE_OF_FIRST_PERIOD = 0.2;
/** The least share of its life over which a simulated theta is taken. */
const LEAST_SIMULATED_LIFE = 0.005;

/** About how many valuations each output takes, beyond the one that gives delta and gamma. */
const VALUATIONS: Record<string, number> = {
  price: 1,
  vega: 2,
  theta: 2,
  rho: 2,
  vanna: 4,
  volga: 2,
  bsvega: 3,
  vegaError: 2,
  bsgamma: 4,
  skew: 6,
};

export function valuationsFor(outputs: readonly Output[]): number {
  if (!outputs.some(isSensitivity)) return 1;
  return outputs.reduce(
    (sum, output) =>
      sum + (typeof output === "object" ? 2 : (VALUATIONS[output] ?? (isShiftGreek(output) ? 2 : 0))),
    1,
  );
}

/** The first time at which anything but the clock changes. */
function firstEvent(model: Model, { instrument, curves }: Case): number {
  const { cashDividends = [], expiries = [] } = curves;
  // Dates that only stand for continuous time are no events.
  const dates = "dates" in instrument ? datesOf(instrument) : pathTimesOf(instrument, curves);
  const times = [
    ...dates,
    ...cashDividends.map(({ time }) => time),
    ...expiries.map(({ maturity }) => maturity),
    ...scheduleOf(model).changes,
  ];
  return times.reduce(
    (first, time) => (time > SAME_TIME ? Math.min(first, time) : first),
    instrument.maturity,
  );
}

function thetaStencil(model: Model, { item, solution: { price, error, method } }: Solved): Stencil {
  const { instrument, curves } = item;
  const { life } = STEPS[method];
  if (method !== "simulation") {
    const step = Math.min(life * instrument.maturity, SHARE_OF_FIRST_PERIOD * firstEvent(model, item));
    return [
      [2 / step, { days: step * DAYS_PER_YEAR }],
      [-0.5 / step, { days: 2 * step * DAYS_PER_YEAR }],
    ];
  }
  // A step of a share h of the life biases theta by about h/2 of itself, and adds a noise of about 3·error/(h·price).
  const balanced = Math.sqrt((6 * error) / Math.abs(price)) || 0;
  const step = instrument.maturity * Math.min(Math.max(balanced, LEAST_SIMULATED_LIFE), life);
  // A dividend within so long a step comes off the spot, since its drop is no decay.
  const kept = (curves.cashDividends ?? [])
    .filter((dividend) => isExBy(dividend, step))
    .reduce((share, { time, amount }) => share / (1 + amount / curves.forward(time)), 1);
  return [[1 / step, { days: step * DAYS_PER_YEAR, spot: kept - 1 }]];
}

/** The moves that give a derivative in a parameter, from the values that a scenario has set. */
export function stencilInParameter(model: Model, name: string, step: number, from: Move = {}): Stencil {
  return parameterMoves(modelAfter(model, { parameters: from.parameters }), name, step).map(
    ({ values, weight }) => [weight, { ...from, parameters: { ...from.parameters, [name]: values[name] } }],
  );
}

/** Vanna's is of the change in delta. */
function stencilOf(greek: Exclude<Sensitivity, "bsvega">, model: Model, solved: Solved): Stencil {
  const {
    instrument: { maturity },
    curves: { spot },
  } = solved.item;
  const { method, isExact } = solved.solution;
  const { variance, bend, rate, parameter } = STEPS[isExact ? "transform" : method];
  if (typeof greek === "object") return stencilInParameter(model, greek.parameter, parameter);
  switch (greek) {
    case "delta":
      return central(2 * SPOT_STEP * spot, { spot: SPOT_STEP }, { spot: -SPOT_STEP });
    case "gamma":
      return [SPOT_STEP, -SPOT_STEP].map((step) => [1 / (SPOT_STEP * spot) ** 2, { spot: step }]);
    case "theta":
      return thetaStencil(model, solved);
    case "rho": {
      const step = method === "simulation" ? rate : rate / Math.max(1, maturity);
      return central(2 * step, { rate: step }, { rate: -step });
    }
    case "vega":
    case "vanna":
      return central(vegaBumps(model, maturity, variance).volChange, { variance }, { variance: -variance });
    case "volga": {
      if (Number.isNaN(bend)) throw missingGreek(greek);
      const { down, up, volChange } = vegaBumps(model, maturity, bend);
      // A state at its lower bound cannot fall, which leaves no third point.
      if (down === model) throw missingGreek(greek);
      const rise = atTheMoneyVol(up, maturity) - atTheMoneyVol(model, maturity);
      return [
        [2 / (volChange * rise), { variance: bend }],
        [2 / (volChange * (volChange - rise)), { variance: -bend }],
      ];
    }
  }
}

/** The American Black–Scholes vega, at the option's American implied vol. No other contract has one. */
function blackScholesVega({ model, revalue }: Differ, { item, solution: { price, error } }: Solved): Figure {
  const terms = americanIn(item);
  const vol = terms && (ownVolOf(model, terms.maturity) ?? americanVol(terms, price, error));
  return typeof vol === "number" ? revalue(blackScholesAt(vol), [item], "vega")[0] : NaN;
}

function differenceFor(greek: Sensitivity, differ: Differ, solved: Solved): Figure | Difference {
  const { solution } = solved;
  if (greek === "bsvega") return blackScholesVega(differ, solved);
  const own =
    greek === "delta" || greek === "gamma" || greek === "vega" || greek === "theta" || greek === "rho"
      ? solution[greek]
      : undefined;
  const noise =
    greek === "delta" || greek === "gamma" || greek === "vega" ? solution[`${greek}Error`] : undefined;
  if (Number.isNaN(own) && noise && solution.method === "simulation") return noisyGreek(greek, noise);
  return (
    own ?? { output: greek === "vanna" ? "delta" : "price", stencil: stencilOf(greek, differ.model, solved) }
  );
}

/** Gives any Greek of cases that an engine has solved. Each is worked out once, as some are made from others. */
export function greeksOfSolved(
  differ: Differ,
  solved: readonly Solved[],
): (greek: Exclude<Greek, "price">) => Column {
  const { model, engine, revalue } = differ;
  const own = solved.filter(({ solution }) => !solution.worth);
  const known = new Map<Greek, Column>();
  function ofOwn(greek: Exclude<Greek, "price">): Column {
    if (!known.has(greek)) known.set(greek, workOut(greek));
    return known.get(greek)!;
  }
  function workOut(greek: Exclude<Greek, "price">): Column {
    if (isShiftGreek(greek)) return shiftGreekOf(greek, differ, own, ofOwn);
    if ("columns" in engine)
      return revalue(
        model,
        own.map(({ item }) => item),
        greek,
      );
    return differencesOf(greek, differ, own, (each) => differenceFor(greek, differ, each));
  }
  return (greek) =>
    solveInGroups(
      solved,
      ({ solution }) => !!solution.worth,
      (group, isAnother) =>
        isAnother
          ? revalue(
              model,
              group.map(({ item, solution }) => ({ ...item, instrument: solution.worth! })),
              greek,
            )
          : ofOwn(greek),
    );
}

/** What the engine's other resolutions change in each vega. It is NaN where a solution offers none. */
export function vegaErrors(vegas: Column, differ: Differ, solved: readonly Solved[]): Column {
  return solved.map(({ item, solution }, i) => {
    const vegaAt = (other: unknown): number =>
      Number(greeksOfSolved(differ, [{ item, solution: { ...solution, forVega: [other] } }])("vega")[0]);
    return solution.forVega
      ? sumOver(solution.forVega.slice(1), (other) => Math.abs(vegaAt(other) - Number(vegas[i])))
      : NaN;
  });
}
