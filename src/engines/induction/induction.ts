/**
 * Bermudans, Americans, barriers, autocallables and lookbacks by backward induction, under every Lévy process and every model
 * with one affine state. docs/theory/induction.md has the method.
 */
import { badInput, noAnswer, TclError } from "../../common/errors.js";
import { type Curves, SAME_TIME } from "../../curves/curves.js";
import { MOST_DATES } from "../../instruments/check.js";
import { optionOn } from "../../instruments/option.js";
import { type Model, pricingTransformOf, transformOf } from "../../models/model.js";
import { scheduleOf } from "../../models/schedule/scheduled-model.js";
import type { OneState } from "../../models/transform.js";
import type {
  American,
  Autocall,
  Barrier,
  Bermudan,
  Exotic,
  ExoticSettings,
  Lookback,
  Valuation,
} from "../../valuation/old/exotic.js";
import { greeksOf } from "../fourier/greeks/greeks.js";
import { priceOptions } from "../fourier/prices.js";
import { vegaBumps } from "../vega-bumps.js";
import { deviationOf, firstSpan } from "./first-span.js";
import { Lattice } from "./lattice.js";
import {
  autocallPlan,
  directionOf,
  exercisePlan,
  heldToMaturity,
  knockOutPlan,
  lookbackPlan,
  type Plan,
} from "./plans.js";
import { refine } from "./refinement.js";
import { usualLevel } from "./state-nodes.js";

export interface InductionSettings extends ExoticSettings {
  /** The error to aim for, as a share of the spot or of a note's notional. */
  readonly tolerance?: number;
}

type Covered = American | Bermudan | Barrier | Autocall | Lookback;

/** A valuation whose Greeks are NaN unless they were asked for. */
type Figures = Required<Omit<Valuation, "method">>;

/** The errors aimed for, as shares of the spot. The promises are 1e-4, and 1e-3 for a continuous barrier. */
const [TOLERANCE, CONTINUOUS_BARRIER_TOLERANCE] = [6e-5, 6e-4];
/** The error of a European price, as a share of the spot. No error is reported as less. */
const LEAST_ERROR = 1e-9;
/** An error over this share of the spot means that the steps were unstable or that the grid could not follow the model. */
const HOPELESS_ERROR = 1e-2;
/** Nearer than this many deviations of a step to a continuous barrier, delta and gamma are those of the dates instead. */
const LEAST_CLEARANCE = 1.5;

function isCovered(contract: Exotic): contract is Covered {
  // A lookback's payoff is linear in the extreme only if the final price is among those that are watched.
  if (contract.product === "lookback")
    return contract.dates.some((time) => time >= contract.maturity - SAME_TIME);
  return ["american", "bermudan", "barrier", "autocall"].includes(contract.product);
}

export function inductionApplies(model: Model, contract: Exotic): boolean {
  return isCovered(contract) && transformOf(model).oneState !== undefined;
}

function processOf(model: Model): OneState {
  const { oneState } = pricingTransformOf(model);
  if (oneState) return oneState;
  throw badInput(
    `method: induction needs a Lévy process or a process with one state, which this ${model.type.name} is not. Use method=simulation.`,
  );
}

function knotsOf(model: Model): number[] {
  return scheduleOf(model).changes;
}

/** A value that does not depend on the model. */
function certain(price: number, delta: number = 0): Figures {
  return { price, error: 0, delta, gamma: 0, vega: 0 };
}

function european(
  model: Model,
  curves: Curves,
  contract: American | Bermudan | Barrier,
  { greeks }: InductionSettings,
): Figures {
  const options = [optionOn(curves, contract)];
  const [price] = priceOptions(model, options);
  if (price instanceof TclError) throw price;
  const found = greeks ? greeksOf(model, options, ["delta", "gamma", "vega"])[0] : [];
  const [delta = NaN, gamma = NaN, vega = NaN] = found.map((greek) =>
    typeof greek === "number" ? greek : NaN,
  );
  return { price, error: LEAST_ERROR * curves.spot, delta, gamma, vega };
}

/** Lays out the grid that suits this model and plan. */
export function latticeFor(model: Model, plan: Plan): Lattice {
  const [process, transform] = [processOf(model), transformOf(model)];
  const { maturity } = plan;
  return new Lattice(process, plan, {
    span: firstSpan(transform, plan, plan.events(plan.powers?.length ?? 0).length),
    level: process.state === undefined ? 0 : usualLevel(process, process.clock?.(maturity) ?? maturity),
    deviation: deviationOf(transform, maturity),
  });
}

/** `control` is the exact value of the plan's last event alone, which the same steps must reproduce. */
function onGrid(
  model: Model,
  { spot }: Curves,
  plan: Plan,
  tolerance: number,
  { greeks }: InductionSettings,
  control?: number,
): Figures {
  const { maturity, unit, hedge = [0, 0, 0] } = plan;
  const lattice = latticeFor(model, plan);
  const refined = refine(lattice, tolerance * unit);
  const coarser = { ...refined.resolution, prices: refined.resolution.prices - 1 };

  const check = { ...coarser, dates: Math.max(coarser.dates - 1, 0) };
  const miss =
    control === undefined ? 0 : lattice.roll(check, heldToMaturity(lattice.events(check)))[0] - control;
  const error = Math.max(refined.error, Math.abs(miss), LEAST_ERROR * unit);
  if (!(error <= HOPELESS_ERROR * unit)) {
    throw noAnswer(
      `Backward induction does not settle under this ${model.type.name} at these terms. Try method=simulation.`,
    );
  }

  let vega = NaN;
  if (greeks) {
    const { down, up, volChange } = vegaBumps(model, maturity);
    const [low, high] = [down, up].map(
      (bumped) => new Lattice(processOf(bumped), plan, lattice.layout).value(coarser)[0],
    );
    vega = (high - low) / volChange;
  }
  const [price, slope, curvature] = refined.profile.map((part, n) => part + hedge[n]);
  if (lattice.clearance(refined.resolution) < LEAST_CLEARANCE)
    return { price, error, delta: NaN, gamma: NaN, vega };
  return { price, error, delta: slope / spot, gamma: (curvature - slope) / spot ** 2, vega };
}

function withEarlyExercise(
  model: Model,
  curves: Curves,
  contract: American | Bermudan,
  settings: InductionSettings,
): Figures {
  const { type, strike, maturity, product } = contract;
  const sign = type === "call" ? 1 : -1;
  const plan = exercisePlan(curves, contract, knotsOf(model));
  const held = european(model, curves, contract, settings);
  // Exercise never pays if it brings neither more cash nor more shares than it would at maturity.
  const discount = sign * curves.discount(maturity);
  const [lastCash, lastShares] = [-discount * strike, discount * curves.forward(maturity)];
  const slack = LEAST_ERROR * curves.spot;
  const events = plan.events(plan.powers?.length ?? 0);
  const mayPay = events.some(
    ({ exercise: { cash, shares = 0 } }) => cash > lastCash + slack || shares > lastShares + slack,
  );
  // A dividend on the last day makes the last event worth more than the European, which is then no control.
  const control =
    (events[events.length - 1].exercise.shares ?? 0) > lastShares + slack ? undefined : held.price;
  const found =
    mayPay && maturity > 0
      ? onGrid(model, curves, plan, settings.tolerance ?? TOLERANCE, settings, control)
      : held;

  const payoff = product === "american" ? sign * (curves.spot - strike) : 0;
  if (payoff > 0 && payoff >= Math.max(found.price, held.price))
    return { ...certain(payoff, sign), error: found.error };
  return found.price >= held.price ? found : { ...held, error: found.error };
}

function withBarrier(model: Model, curves: Curves, contract: Barrier, settings: InductionSettings): Figures {
  const { kind, barrier, dates, rebate = 0 } = contract;
  const isHit = kind.startsWith("down") ? curves.spot <= barrier : curves.spot >= barrier;
  if (isHit) return kind.endsWith("out") ? certain(rebate) : european(model, curves, contract, settings);

  const tolerance = settings.tolerance ?? (dates === "continuous" ? CONTINUOUS_BARRIER_TOLERANCE : TOLERANCE);
  const out = onGrid(model, curves, knockOutPlan(curves, contract, knotsOf(model)), tolerance, settings);
  const whole = european(model, curves, contract, settings);
  const isOut = kind.endsWith("out");
  const part = (name: keyof Figures): number => (isOut ? out[name] : whole[name] - out[name]);
  const price = Math.max(
    rebate === 0 ? Math.min(part("price"), whole.price) : part("price"),
    Math.min(rebate, 0),
  );
  return { price, error: out.error, delta: part("delta"), gamma: part("gamma"), vega: part("vega") };
}

function withLookback(
  model: Model,
  curves: Curves,
  contract: Lookback,
  settings: InductionSettings,
): Figures {
  const { maturity, strike, extreme } = contract;
  const found = onGrid(
    model,
    curves,
    lookbackPlan(curves, contract),
    settings.tolerance ?? TOLERANCE,
    settings,
  );
  const direction = directionOf(contract);
  const isSpotTheRecord = [strike, extreme].every(
    (level) => level === undefined || direction * (curves.spot - level) > 0,
  );
  if (!isSpotTheRecord) return found;
  // The record then moves with the spot, so all of the value but the strike's part is in proportion to it.
  return {
    ...found,
    delta: (found.price + direction * curves.discount(maturity) * (strike ?? 0)) / curves.spot,
    gamma: 0,
  };
}

function figuresOf(model: Model, curves: Curves, contract: Covered, settings: InductionSettings): Figures {
  switch (contract.product) {
    case "autocall":
      return onGrid(model, curves, autocallPlan(curves, contract), settings.tolerance ?? TOLERANCE, settings);
    case "barrier":
      return withBarrier(model, curves, contract, settings);
    case "lookback":
      return withLookback(model, curves, contract, settings);
    default:
      return withEarlyExercise(model, curves, contract, settings);
  }
}

export function valueByInduction(
  model: Model,
  curves: Curves,
  contract: Exotic,
  settings: InductionSettings = {},
): Valuation {
  if (!isCovered(contract)) {
    throw badInput(
      `method: induction values american, bermudan, barrier, autocall and a lookback watched at maturity, but not this ${contract.product}. Leave method out.`,
    );
  }
  processOf(model);
  if ("dates" in contract && contract.dates.length > MOST_DATES) {
    throw badInput(
      `dates: there are ${contract.dates.length}, but backward induction takes at most ${MOST_DATES}. Use fewer.`,
    );
  }
  const { price, error, ...greeks } = figuresOf(model, curves, contract, settings);
  return { price, error, method: "induction", ...(settings.greeks ? greeks : {}) };
}
