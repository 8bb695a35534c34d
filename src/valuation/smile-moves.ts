/**
 * The moves that depend on a contract's strike: `skew`, and a spot shift under `sticky=strike`. Each gives the vol at that
 * strike a new value, which a speed of the clock then brings about. That is all that a call or a put feels. Any other
 * contract also feels the smile turn about its strike, which is the difference of its values under two tilted models.
 */
import { cachedByValue } from "../common/cache.js";
import { attempt, badInput, type Figure, show, type TclError } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import { blackTimeValue } from "../engines/closed-form/black.js";
import type { Case } from "../engines/engine.js";
import { type Instrument, productOf } from "../instruments/instrument.js";
import { DECOMPOSITIONS, intrinsicValue, type OptionOnMarket } from "../instruments/option.js";
import type { Model } from "../models/model.js";
import { curvesAfter, modelAfter, modelKey, type Move, type MovedCase } from "./moves.js";
import { skewShape, tiltOf } from "./skew-shift.js";
import { afterMoves } from "./standing.js";
import { volsAt } from "./vol-shift.js";

/** A case as a weighted sum of others, whose moves are plain. The first has a weight of 1. */
export interface Resolved {
  readonly legs: readonly { readonly weight: number; readonly item: MovedCase }[];
  /** Set for a call or a put, whose price follows from its vol. */
  readonly price?: number;
}

export const movesSmile = ({ skew, sticky, spot, market, slide }: Move): boolean =>
  !!skew || !!slide || (sticky === "strike" && (!!spot || !!market));

/** The contract as a call, a put or a sum of those, if it is one. */
export function plainOptionIn({ instrument, curves }: Case): OptionOnMarket | undefined {
  const product = productOf(instrument);
  const option = product.earlyExercise ? undefined : product.asOption?.(instrument, curves);
  return option && DECOMPOSITIONS[option.type].claim === "covered" ? option : undefined;
}

/** The price at which a contract's vol is read. A power option's strike is not a price of the underlying. */
export function anchorOf(instrument: Instrument, spot: number): number {
  return ("strike" in instrument && !("power" in instrument) && instrument.strike) || spot;
}

function blackPrice(option: OptionOnMarket, vol: number): number {
  const { type, strike, forward, discount, maturity, units = 1 } = option;
  const timeValue = forward * blackTimeValue(Math.log(strike / forward), vol * Math.sqrt(maturity));
  return units * discount * (intrinsicValue(option) - DECOMPOSITIONS[type].claims * timeValue);
}

/** `model` has had the cases' move already. */
function resolveUnder(model: Model, cases: readonly MovedCase[]): (Resolved | TclError)[] {
  const standing = afterMoves(model, cases);
  const points = standing.map(({ instrument, curves, speed }, i) => {
    const [{ maturity }, { curves: today, move = {} }] = [instrument, cases[i]];
    const anchor = anchorOf(instrument, today.spot);
    const k = Math.log(anchor / curves.forward(maturity));
    if (move.sticky !== "strike") return { maturity, speed, k, kAfter: k - Math.log1p(move.slide ?? 0) };
    const before = move.market ? curvesAfter(today, { days: move.days }).forward(maturity) : undefined;
    return {
      maturity,
      speed,
      k: before ? Math.log(anchor / before) : k + Math.log1p(move.spot ?? 0),
      kAfter: k,
    };
  });
  const hasVol = (i: number): boolean =>
    points[i].maturity > 0 && !standing[i].fault && !productOf(standing[i].instrument).isLinear;
  const vols = solveInGroups([...cases.keys()], hasVol, (group, isNeeded): Figure[] =>
    isNeeded
      ? volsAt(
          model,
          group.map((i) => points[i]),
        )
      : group.map(() => NaN),
  );
  const atTheMoneyAt = cachedByValue(Infinity, (maturity: number) =>
    Number(volsAt(model, [{ maturity, k: 0 }])[0]),
  );
  const tiltAt = cachedByValue(Infinity, (maturity: number) => tiltOf(model, maturity));

  function resolve(item: MovedCase, i: number): Resolved {
    const { skew = 0, sticky: _, slide, ...plain } = item.move!;
    const { maturity, k, kAfter } = points[i];
    let vol = Number(vols[i]);
    // A strike so far out that it has no vol keeps the clock as it is.
    if (!(vol > 0)) return { legs: [{ weight: 1, item: { ...item, move: plain } }] };
    if (skew) vol += skew * skewShape({ maturity, k, vol }, atTheMoneyAt(maturity) + (plain.vol ?? 0));
    if (vol <= 0)
      throw badInput(
        `skew: a shift of ${show(100 * skew)}% takes the vol at its strike to 0 or below. Use a smaller one.`,
      );
    const move = { ...plain, target: { maturity, k: kAfter, vol } };
    const legs = [{ weight: 1, item: { ...item, move } }];
    const option = plainOptionIn(standing[i]);
    if (option) return { legs, price: slide ? undefined : blackPrice(option, vol) + (standing[i].paid ?? 0) };
    if (!skew) return { legs };
    const { jumps: sides, size } = tiltAt(maturity);
    const tilted = sides.map((jumps, side) => ({
      weight: (side === 0 ? skew : -skew) / size,
      item: {
        ...item,
        move: { ...move, jumps },
        // A formula for Black–Scholes knows no jumps.
        like: item.like?.engine.supports(modelAfter(model, { jumps }), standing[i]) ? item.like : undefined,
      },
    }));
    return { legs: [...legs, ...tilted] };
  }
  return cases.map((item, i) => attempt(() => resolve(item, i)));
}

export function resolveSmileMoves(model: Model, cases: readonly MovedCase[]): (Resolved | TclError)[] {
  return solveInGroups(
    cases,
    ({ move }) => (move && movesSmile(move) ? modelKey(model, move) : undefined),
    (group, key) =>
      key === undefined
        ? group.map((item) => ({ legs: [{ weight: 1, item }] }))
        : resolveUnder(modelAfter(model, group[0].move!), group),
  );
}
