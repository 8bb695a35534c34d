/**
 * A layer is a sum of independent processes, added to a model so that it can fit every quote:
 *
 *     K(z, t) = K_model(z, t) + Σⱼ Λⱼ(t)·ψⱼ(z),    Λⱼ(t) = ∫₀ᵗ rateⱼ(s) ds
 *
 * Each ψⱼ is a compensated Brownian motion, or compensated normal jumps of one mean size. No rate is negative, so the
 * sum is still a martingale with independent increments added, and it has no arbitrage.
 *
 * A period of news may also have one move of ±m, at its middle. It gives the frown that comes before earnings, which
 * no Lévy process can.
 */
import { cachedByIdentity, cachedByValue } from "../../common/cache.js";
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { type Complex, type ComplexFunction, real, ZERO } from "../../math/complex/complex.js";
import { sumOver } from "../../math/statistics.js";
import { compensated, type Exponent } from "../levy/exponent.js";
import { normalJumps } from "../levy/merton.js";
import type { Addition, Driver, Horizon, Layer, Transform } from "../transform.js";
import type { Schedule } from "./schedule.js";

/** A jump's deviation over its mean size. Sizes 1.6 times apart then overlap, so a density has no bump for each. */
const JUMP_SPREAD = 0.31;

/** More sizes than any fit uses. */
const SIZES_REMEMBERED = 64;

/** The variance of the normal law that a part adds: for each jump, or for a year of the diffusion. */
export const normalVariance = (size: number): number => (size === 0 ? 1 : (JUMP_SPREAD * size) ** 2);

/** The exponent of a part at a rate of 1. */
export const exponentOfPart = cachedByValue(SIZES_REMEMBERED, (size: number): Exponent =>
  compensated(size === 0 ? normalJumps(0, 0, 0, 1) : normalJumps(1, size, JUMP_SPREAD * Math.abs(size))),
);

/** The quadratic variation that a part adds in a year, at a rate of 1. */
export const varianceOfPart = (size: number): number => size ** 2 + normalVariance(size);

/** ln cosh(w), continuous in Im w. */
function logCosh(w: Complex): Complex {
  const right = w.re < 0 ? w.negated() : w;
  return right.plus(right.times(-2).exp().plus(1).times(0.5).log());
}

/** A move of ±m with even chances, less its mean growth. */
function lawOfNews(move: number): Addition["law"] {
  const growth = Math.log(Math.cosh(move));
  return {
    at: (z) => logCosh(z.times(move)).minus(z.times(growth)),
    envelope: (z) => logCosh(real(z.re * move)).minus(z.times(growth)),
  };
}

/** The derivative of that in m². */
export function newsSlope(move: number): ComplexFunction {
  return (z) => {
    const sign = z.re < 0 ? -1 : 1;
    const fall = z.times(-2 * sign * move).exp();
    const tanh = fall.subtractedFrom(1).over(fall.plus(1)).times(sign);
    return z.times(tanh.minus(Math.tanh(move))).times(0.5 / move);
  };
}

/** The size of a period's move on news, or 0. */
export const moveIn = (schedule: Schedule, period: number): number =>
  Math.sqrt((schedule.news[period] ?? 0) * schedule.lengthOf(period));

/** The periods whose news comes in the `tenor` years after `start`. */
export function newsWithin(schedule: Schedule, tenor: number, start: number): number[] {
  return [...schedule.news.keys()].filter((period) => {
    const time = schedule.knots[period] / DAYS_PER_YEAR - schedule.lengthOf(period) / 2;
    return schedule.news[period] > 0 && time > start && time <= start + tenor;
  });
}

export const hasLayer = ({ layer, news }: Pick<Schedule, "layer" | "news">): boolean =>
  layer.length + news.length > 0;

/** The layer's instantaneous variance, jumps included. News is spread over its period. */
export function layerVarianceAt(schedule: Schedule, time: number): number {
  const period = schedule.periodAt(time);
  return (
    sumOver(schedule.layer, ({ size, rates }) => rates[period] * varianceOfPart(size)) +
    (schedule.news[period] ?? 0)
  );
}

/** What a schedule adds, at this speed. */
export function layerOn(schedule: Schedule, speed: number = 1): Layer {
  const parts = schedule.layer.map(({ size }) => exponentOfPart(size));
  const newsOf = cachedByValue(Infinity, (period: number) =>
    lawOfNews(Math.sqrt(speed) * moveIn(schedule, period)),
  );
  return (tenor, start) => {
    const additions = schedule
      .layerTimes(tenor, start)
      .map((time, j): Addition => ({ law: parts[j], amount: speed * time }));
    for (const period of newsWithin(schedule, tenor, start))
      additions.push({ law: newsOf(period), amount: 1 });
    // A part that does not run may have an infinite exponent, which must not spoil the sum.
    return additions.filter(({ amount }) => amount !== 0);
  };
}

/** Makes one law of several additions. The laws that it makes share their parts' values at each z. */
export function summedLaws(): (additions: readonly Addition[]) => Addition["law"] {
  const remembered = cachedByIdentity((exponent: ComplexFunction): ComplexFunction => {
    let [latest, value] = [ZERO, ZERO];
    return (z) => (z === latest ? value : (value = exponent((latest = z))));
  });
  const sumOf = (additions: readonly Addition[], form: "at" | "envelope"): ComplexFunction => {
    const parts = additions.map(({ law }) => remembered(law[form] ?? law.at));
    return (z) => parts.reduce((sum, part, j) => sum.plus(part(z).times(additions[j].amount)), ZERO);
  };
  return (additions) => ({ at: sumOf(additions, "at"), envelope: sumOf(additions, "envelope") });
}

/** A layer's additions over one period, with each law given by its place in a list. */
interface Indexed {
  readonly places: readonly number[];
  readonly amounts: readonly number[];
}

/** A pricer asks about the same few tenors at many values of z. */
const TENORS_REMEMBERED = 1024;
/** Every part of a layer has run within this many years. */
const FOR_EVER = 1e4;

function added(base: Transform, layer: Layer, form: "at" | "envelope"): Transform {
  const { oneState, drivers } = base;
  const laws = new Map<Addition["law"], number>();
  const exponents: ComplexFunction[] = [];
  const placeOf = (law: Addition["law"]): number =>
    laws.get(law) ?? laws.set(law, exponents.push(law[form] ?? law.at) - 1).size - 1;
  const indexed = cachedByValue(TENORS_REMEMBERED, (start: number) =>
    cachedByValue(TENORS_REMEMBERED, (tenor: number): Indexed => {
      const additions = layer(tenor, start);
      return {
        places: additions.map(({ law }) => placeOf(law)),
        amounts: additions.map(({ amount }) => amount),
      };
    }),
  );
  const planOf = cachedByIdentity(({ times, count, start }: Horizon) => {
    const byTenor = Array.from(times.subarray(0, count), (tenor) => indexed(start)(tenor));
    const isNeeded = new Uint8Array(exponents.length);
    for (const { places } of byTenor) for (const place of places) isNeeded[place] = 1;
    return { byTenor, needed: [...isNeeded.keys()].filter((place) => isNeeded[place]) };
  });
  const values: Complex[] = [];
  const ownDrivers = (): Driver[] =>
    layer(FOR_EVER, 0).map(({ law }) => ({
      exponent: law.at,
      meanTime: (maturity) => layer(maturity, 0).find((addition) => addition.law === law)?.amount ?? 0,
    }));
  return {
    addCumulants(z, horizon, out): void {
      base.addCumulants(z, horizon, out);
      const { byTenor, needed } = planOf(horizon);
      for (const place of needed) values[place] = exponents[place](z);
      for (let m = 0; m < byTenor.length; m++) {
        const { places, amounts } = byTenor[m];
        let re = 0;
        let im = 0;
        for (let j = 0; j < places.length; j++) {
          re += amounts[j] * values[places[j]].re;
          im += amounts[j] * values[places[j]].im;
        }
        out.re[m] += re;
        out.im[m] += im;
      }
    },
    oneState: oneState && { ...oneState, layer },
    mayRegrow: base.mayRegrow,
    isCostly: base.isCostly,
    drivers: drivers && ((): Driver[] => [...drivers.call(base), ...ownDrivers()]),
    shockCumulant: base.shockCumulant,
  };
}

export function withLayer(base: Transform, layer: Layer): Transform {
  const layered = (inner: Transform): Transform => ({
    ...added(inner, layer, "at"),
    envelope: added(inner.envelope ?? inner, layer, "envelope"),
  });
  return { ...layered(base), sketch: base.sketch && layered(base.sketch) };
}
