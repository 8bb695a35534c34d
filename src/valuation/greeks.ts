/** The Greeks that an engine does not give. Each is a difference of values after the same moves that scenarios make. */
import { DAYS_PER_YEAR } from "../common/calendar.js";
import { attempt, type Figure, TclError } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import { isExBy, SAME_TIME } from "../curves/curves.js";
import { blackScholesAt, ownVolOf } from "../engines/closed-form/american/engine.js";
import { americanVol } from "../engines/closed-form/american/implied-vols.js";
import { PAYOFF } from "../engines/closed-form/payoff.js";
import type { Case, Solution, Solver, WeightedSum } from "../engines/engine.js";
import { americanIn } from "../engines/exercise-periods.js";
import { parameterMoves } from "../engines/fourier/greeks/stencils.js";
import {
  type Column,
  type Greek,
  isSensitivity,
  missingGreek,
  noisyGreek,
  type Output,
} from "../engines/measures.js";
import { atTheMoneyVol, VARIANCE_STEP, vegaBumps } from "../engines/vega-bumps.js";
import { agedInstrument, atSpot, datesOf, pathTimesOf } from "../instruments/instrument.js";
import { sumOver } from "../math/statistics.js";
import type { Model } from "../models/model.js";
import { scheduleOf } from "../models/schedule/scheduled-model.js";
import { curvesAfter, modelAfter, type Move, type MovedCase, yearsPassed } from "./moves.js";

export interface Solved {
  readonly item: Case;
  readonly solution: Solution;
}

export type Revalue = (model: Model, cases: readonly MovedCase[], output: Greek) => Column;

type Sensitivity = Exclude<Greek, "price">;

/** A Greek as `constant + Σ weight × output`, over some moves of one case or of what it is worth. */
interface Difference {
  readonly output: Greek;
  readonly points: readonly { readonly weight: number; readonly item: MovedCase }[];
  readonly constant?: number;
}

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
/** A difference under this share of its terms is their rounding. */
const ROUNDING = 1e-14;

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
};

export function valuationsFor(outputs: readonly Output[]): number {
  if (!outputs.some(isSensitivity)) return 1;
  return outputs.reduce(
    (sum, output) => sum + (typeof output === "object" ? 2 : (VALUATIONS[output] ?? 0)),
    1,
  );
}

type Stencil = (readonly [weight: number, move: Move])[];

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

const central = (span: number, up: Move, down: Move): Stencil => [
  [1 / span, up],
  [-1 / span, down],
];

/** The Greek is Σ weight × (the change that the move makes). For vanna, that is the change in delta. */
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
function blackScholesVega(
  model: Model,
  { item, solution: { price, error } }: Solved,
  revalue: Revalue,
): Figure {
  const terms = americanIn(item);
  const vol = terms && (ownVolOf(model, terms.maturity) ?? americanVol(terms, price, error));
  return typeof vol === "number" ? revalue(blackScholesAt(vol), [item], "vega")[0] : NaN;
}

/** A Greek from an engine that makes its own revaluations. It is given the cases after their moves. */
function noisyDifference(
  greek: Sensitivity,
  model: Model,
  { item, solution }: Solved,
  stencil: Stencil,
  revalue: Revalue,
): Figure {
  const output = greek === "vanna" ? "delta" : "price";
  const unmoved = -stencil.reduce((sum, [weight]) => sum + weight, 0);
  const terms: WeightedSum["terms"][number][] = [];
  let constant = 0;
  for (const [weight, move] of unmoved === 0 ? stencil : [...stencil, [unmoved, {}] as const]) {
    const curves = curvesAfter(item.curves, move);
    const { left, paid = 0 } = agedInstrument(item.instrument, yearsPassed(move), item.curves.spot);
    const moved = { instrument: atSpot(left, curves.spot), curves };
    // A move may settle the contract, which then needs no paths.
    if (PAYOFF.supports(model, moved)) constant += weight * Number(revalue(model, [moved], output)[0]);
    else terms.push({ weight, model: modelAfter(model, move), item: moved });
    if (output === "price") constant += weight * paid;
  }
  const { mean, standardError } = solution.sumOf!(greek, { output, terms, constant });
  return Number.isNaN(mean) && standardError > 0 ? noisyGreek(greek, standardError) : mean;
}

function differenceFor(
  greek: Sensitivity,
  model: Model,
  engine: Solver,
  solved: Solved,
  revalue: Revalue,
): Figure | Difference {
  const { item, solution } = solved;
  const { worth, resolution, unmovedPrice = solution.price } = solution;
  if (worth) return { output: greek, points: [{ weight: 1, item: { ...item, instrument: worth } }] };
  if (greek === "bsvega") return blackScholesVega(model, solved, revalue);
  const own =
    greek === "delta" || greek === "gamma" || greek === "vega" || greek === "theta" || greek === "rho"
      ? solution[greek]
      : undefined;
  const noise =
    greek === "delta" || greek === "gamma" || greek === "vega" ? solution[`${greek}Error`] : undefined;
  if (Number.isNaN(own) && noise && solution.method === "simulation") return noisyGreek(greek, noise);
  if (own !== undefined) return own;

  const stencil = stencilOf(greek, model, solved);
  if (stencil.some(([weight]) => !Number.isFinite(weight))) return NaN;
  if (solution.sumOf) return noisyDifference(greek, model, solved, stencil, revalue);
  const like = { engine, resolution: (greek === "vega" && solution.forVega?.[0]) || resolution };
  return {
    output: greek === "vanna" ? "delta" : "price",
    points: stencil.map(([weight, move]) => ({ weight, item: { ...item, move, like } })),
    constant: -unmovedPrice * stencil.reduce((sum, [weight]) => sum + weight, 0),
  };
}

/** Σ weight × figure, or the first failure. */
export function weightedSum(
  weights: readonly number[],
  figures: readonly Figure[],
  constant: number = 0,
): Figure {
  let [sum, size] = [constant, Math.abs(constant)];
  for (const [i, figure] of figures.entries()) {
    if (typeof figure !== "number") return figure;
    sum += weights[i] * figure;
    size += Math.abs(weights[i] * figure);
  }
  return Math.abs(sum) <= ROUNDING * size ? 0 : sum;
}

/** One Greek of cases that an engine has solved. All their revaluations are made together, as they share their models. */
export function greekOf(
  greek: Sensitivity,
  model: Model,
  engine: Solver,
  solved: readonly Solved[],
  revalue: Revalue,
): Column {
  const found = solveInGroups(
    solved.map((each) => attempt(() => differenceFor(greek, model, engine, each, revalue))),
    (each) => (typeof each === "number" || each instanceof TclError ? undefined : each.output),
    (group, output) => {
      if (!output) return group as Figure[];
      const differences = group as Difference[];
      const figures = revalue(
        model,
        differences.flatMap(({ points }) => points.map(({ item }) => item)),
        output,
      ).values();
      return differences.map(({ points, constant }) =>
        weightedSum(
          points.map(({ weight }) => weight),
          points.map(() => figures.next().value!),
          constant,
        ),
      );
    },
  );
  return found.map((figure) =>
    typeof figure !== "number" || Number.isFinite(figure) ? figure : missingGreek(greek),
  );
}

/** What the engine's other resolutions change in each vega. It is NaN where a solution offers none. */
export function vegaErrors(
  vegas: Column,
  model: Model,
  engine: Solver,
  solved: readonly Solved[],
  revalue: Revalue,
): Column {
  return solved.map(({ item, solution }, i) => {
    const checks = solution.forVega
      ?.slice(1)
      .map((other) => ({ item, solution: { ...solution, forVega: [other] } }));
    if (!checks) return NaN;
    return sumOver(checks, (check) =>
      Math.abs(Number(greekOf("vega", model, engine, [check], revalue)[0]) - Number(vegas[i])),
    );
  });
}
