/**
 * Americans and Bermudans, as the exact European plus a premium from the grid. Dividends are proportional, so a value is
 * homogeneous in the spot and the strike: V(S, K) = (K/K₀)·V(S·K₀/K, K₀). One induction at the strike K₀ therefore gives
 * a whole band of strikes, at any spot. The bands are fixed by the model, so no value depends on what is asked beside it.
 */
import { cachedByIdentity, cachedByValue } from "../../common/cache.js";
import { attempt, TclError } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { withSpot } from "../../curves/moves.js";
import { productOf } from "../../instruments/instrument.js";
import type { Mesh } from "../../instruments/mesh.js";
import { optionOn } from "../../instruments/option.js";
import type { Exercise, Plan, Profile } from "../../instruments/plan.js";
import type { EarlyExercise } from "../../instruments/product.js";
import { european } from "../../instruments/products/european.js";
import { signOf } from "../../instruments/terms.js";
import { clamp } from "../../math/statistics.js";
import { type Model, transformOf } from "../../models/model.js";
import type { Case, EngineSettings, Solution } from "../engine.js";
import { greeksOf } from "../fourier/greeks/greeks.js";
import { priceOptions } from "../fourier/prices.js";
import { exerciseMesh, exercisePlan } from "./exercise-plan.js";
import { deviationOf } from "./first-span.js";
import {
  clockOf,
  latticeLike,
  LEAST_ERROR,
  newLattice,
  precedents,
  profileLike,
  settled,
  type SolvedGrid,
  timeToSettle,
} from "./grids.js";
import type { Lattice } from "./lattice.js";
import { slopeErrors } from "./refinement.js";
import { blurFor } from "./ripple.js";

/** A band reaches this many deviations each way from its own strike. */
const BAND_DEVIATIONS = 5;
/** Markets whose forwards and discounts agree to this many digits differ only in their spot. */
const MARKET_DIGITS = 11;

/** Where exercise gains under this share of the income that it gives up, the premium is slight, and costs this share. */
const SLIGHT = { gain: 0.5, cost: 0.2 };

/** Its strike is for a spot of 1. */
interface Band {
  readonly strike: number;
  readonly mesh: Mesh;
}

type SolvedBand = SolvedGrid & Band;

const rightIn = ({ instrument }: Case): EarlyExercise => productOf(instrument).earlyExercise!(instrument);

const reachOf = cachedByIdentity((model: Model) =>
  cachedByValue(Infinity, (maturity: number) => BAND_DEVIATIONS * deviationOf(transformOf(model), maturity)),
);

/** The strike of the case's band, for a spot of 1. */
function bandStrike(model: Model, item: Case): number {
  if (item.like) return (item.like.resolution as SolvedBand).strike;
  const [{ strike, maturity }, { curves }] = [rightIn(item), item];
  const [forward, width] = [curves.forward(maturity), 2 * reachOf(model)(maturity)];
  return (forward / curves.spot) * Math.exp(width * Math.round(Math.log(strike / forward) / width));
}

function bandOf(model: Model, item: Case): Band & { readonly plan: Plan<Exercise> } {
  const [strike, curves, clock] = [bandStrike(model, item), withSpot(item.curves, 1), clockOf(model)];
  const right = { ...rightIn(item), strike };
  const mesh = item.like ? (item.like.resolution as SolvedBand).mesh : exerciseMesh(right, curves, clock);
  return { strike, mesh, plan: exercisePlan(right, curves, clock, mesh) };
}

function bandLattice(model: Model, plan: Plan): Lattice {
  return newLattice(model, plan, reachOf(model)(plan.maturity));
}

/** Roughly the milliseconds that the case's band takes. */
export function bandCost(model: Model, item: Case): number {
  const [{ type, maturity }, { curves }] = [rightIn(item), item];
  const interest = -Math.log(curves.discount(maturity));
  const gap = curves.spotGap ? curves.spotGap.carry * Math.min(curves.spotGap.until, maturity) : 0;
  const dividends = interest - Math.log(curves.forward(maturity) / curves.spot) + gap;
  const [gained, givenUp] = type === "put" ? [interest, dividends] : [dividends, interest];
  const isSlight = !curves.cashDividends?.length && gained < SLIGHT.gain * givenUp;
  return timeToSettle(bandLattice(model, bandOf(model, item).plan)) * (isSlight ? SLIGHT.cost : 1);
}

/** Cases with the same key share one induction. */
export function bandKey(model: Model, item: Case): string {
  const [{ type, maturity, dates = [] }, { curves }] = [rightIn(item), item];
  const { spot, expiries = [], cashDividends = [] } = curves;
  const times = [
    ...expiries.map((expiry) => expiry.maturity),
    ...cashDividends.map(({ time }) => time),
    maturity / 2,
  ];
  // The sum tells one market from another, with no need to write out every forward.
  const market = [...times.filter((time) => time < maturity), maturity].reduce(
    (sum, time, n) =>
      sum + (curves.forward(time) / spot + Math.PI * curves.discount(time)) * Math.sqrt(n + 2),
    0,
  );
  return [
    type,
    maturity,
    ...[market, bandStrike(model, item)].map((each) => each.toPrecision(MARKET_DIGITS)),
    ...dates,
  ].join();
}

/** Exercise never pays if it brings neither more cash nor more shares than it would at maturity. */
function mayPay(
  events: readonly Exercise[],
  { type, maturity }: EarlyExercise,
  curves: Curves,
  strike: number,
): boolean {
  const discount = signOf(type) * curves.discount(maturity);
  const [lastCash, lastShares] = [-discount * strike, (discount * curves.forward(maturity)) / curves.spot];
  return events.some(
    ({ exercise: { cash, shares = 0 } }) =>
      cash > lastCash + LEAST_ERROR || shares > lastShares + LEAST_ERROR,
  );
}

/** `cases` have one `bandKey`. No option is worth less than the European, and no American less than what exercise pays now. */
export function solveBand(
  model: Model,
  cases: readonly Case[],
  wantsSlopes: boolean,
  { tolerance }: EngineSettings,
): (Solution | TclError)[] {
  const [first] = cases;
  const [{ plan, strike, mesh }, { type, maturity, dates }] = [bandOf(model, first), rightIn(first)];
  const events = plan.events(plan.powers?.length ?? 0);
  const pays = !!first.like || mayPay(events, rightIn(first), first.curves, strike);
  const lattice = first.like
    ? latticeLike(first.like.resolution as SolvedGrid, model, plan)
    : pays
      ? bandLattice(model, plan)
      : undefined;

  // A dividend on the last day makes the last event a European on the forward just before it.
  const growth = Math.abs(events[events.length - 1].exercise.shares!) / first.curves.discount(maturity);
  const options = cases.map((item) => optionOn(item.curves, rightIn(item)));
  const hasLastDividend =
    Math.abs(growth * first.curves.spot - options[0].forward) > LEAST_ERROR * options[0].forward;
  const lasts = hasLastDividend
    ? options.map((option) => ({ ...option, forward: option.spot * growth }))
    : options;
  const held = priceOptions(model, options);
  const last = hasLastDividend ? priceOptions(model, lasts) : held;
  const [deltas, gammas] = wantsSlopes && lattice ? greeksOf(model, lasts, ["delta", "gamma"]) : [[], []];

  const blurOf = cachedByValue(Infinity, (greek: "delta" | "gamma") => blurFor(lattice!, greek));

  return cases.map(({ like, curves: { spot } }, i) =>
    attempt((): Solution => {
      const failure = [held[i], last[i]].find((price) => price instanceof TclError);
      if (failure) throw failure;
      const ratio = options[i].strike / (spot * strike);
      const x = -Math.log(ratio);
      const figuresOf = ([premium, slope, curvature]: Profile): Record<
        "price" | "delta" | "gamma",
        number
      > => ({
        price: Number(last[i]) + spot * ratio * premium,
        delta: Number(deltas[i]) + ratio * slope,
        gamma: Number(gammas[i]) + (ratio * (curvature - slope)) / spot,
      });
      if (like) return { ...figuresOf(profileLike(like, lattice!, x)), error: 0, method: "induction" };

      const found = lattice && settled(model, lattice, x, 1 / ratio, tolerance);
      const { price } = figuresOf(found?.profile ?? [0, 0, 0]);
      const error = spot * (found ? ratio * found.error : LEAST_ERROR);
      const now = dates ? 0 : signOf(type) * (spot - options[i].strike);
      const isExercised = now > 0 && now >= Math.max(price, Number(held[i]));
      if (!found || found.isSlight || isExercised || price <= Number(held[i])) {
        const worth = european(type, options[i].strike, isExercised ? 0 : maturity);
        return {
          price: isExercised ? now : Math.max(price, Number(held[i])),
          error,
          method: "induction",
          worth,
        };
      }
      if (!wantsSlopes) return { price, error, method: "induction" };
      const { resolution } = found;
      // Deep in the money the extrapolation may overshoot what exercise pays, by less than its error.
      if (now > 0 && price < now + error && figuresOf(lattice.pass(resolution, x)).price < now)
        return { price, error, method: "induction", worth: european(type, options[i].strike, 0) };
      const { delta } = figuresOf(lattice.value(resolution, x, blurOf("delta")));
      const { price: unmovedPrice, gamma } = figuresOf(lattice.value(resolution, x, blurOf("gamma")));
      const grid: SolvedBand = { model, lattice, resolution, blur: blurOf("gamma"), strike, mesh };
      const [ofDelta] = slopeErrors(lattice, resolution, x, blurOf("delta"));
      const [, ofGamma] = slopeErrors(lattice, resolution, x, blurOf("gamma"));
      return {
        price,
        error,
        method: "induction",
        // The value is convex in the spot. Only by the exercise boundary can an extrapolation say otherwise.
        delta: dates
          ? delta
          : clamp(delta, -Math.max(1, Math.abs(Number(deltas[i]))), Math.max(1, Math.abs(Number(deltas[i])))),
        gamma: Math.max(gamma, 0),
        deltaError: ratio * ofDelta,
        gammaError: (ratio * ofGamma) / spot,
        ...precedents(grid),
        unmovedPrice,
      };
    }),
  );
}
