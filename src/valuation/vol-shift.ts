/**
 * A vol shift that works for every model: its clock runs faster, and its layer with it. Let s(c) be the total implied
 * vol, σ√T, of an option when they run at the speed c. It rises with c, so there is one speed at which the option has any
 * given vol. A plain shift of the vol is that of the option struck at the forward:
 *
 *     s(c) = s(1) + size·√T.
 *
 * Under Black–Scholes that is c = (1 + size/σ)².
 */
import { cachedByValue } from "../common/cache.js";
import { badInput, type Figure, noAnswer, show, type TclError } from "../common/errors.js";
import { columnsOfSound, solveInGroups } from "../common/groups.js";
import { modelImpliedVols } from "../engines/fourier/implied-vols.js";
import { chebyshevCoefficients, chebyshevNode, chebyshevSum } from "../math/quadrature/chebyshev.js";
import { rootsOf, searchFor } from "../math/roots.js";
import { extent } from "../math/statistics.js";
import type { Model } from "../models/model.js";
import { atSpeeds } from "../models/schedule/retiming.js";

/** A point of the surface. `k` is ln(strike/forward). */
export interface SmilePoint {
  readonly maturity: number;
  readonly k: number;
}

export interface VolTarget extends SmilePoint {
  readonly vol: number;
}

/** In total vol. It moves a price by less than a tenth of the error that prices are promised. */
const TOLERANCE = 2e-10;
/** Far from the money a vol has fewer digits, so a search that can get no nearer may miss by this share of it. */
const LARGEST_NOISE = 1e-5;
/** The first step changes the clock's reading by at most e to this power, lest a flat stretch throw it far away. */
const LONGEST_STEP = 3;
/** No speed is sought beyond e to this power, or its inverse. */
const FARTHEST = 50;

/** The model's implied vols, with its clock at each point's own speed. They are all found in one pass. */
export function volsAt(
  model: Model,
  points: readonly (SmilePoint & { readonly speed?: number })[],
): Figure[] {
  if (points.length === 0) return [];
  const retimed = atSpeeds(
    model,
    points.map(({ maturity }) => maturity),
    points.map(({ speed = 1 }) => speed),
  );
  const options = points.map(
    ({ k }, i) =>
      ({
        type: "call",
        strike: Math.exp(k),
        maturity: retimed.maturities[i],
        forward: 1,
        discount: 1,
      }) as const,
  );
  return modelImpliedVols(retimed.model, options).map((vol, i) =>
    typeof vol === "number" ? vol * Math.sqrt(retimed.maturities[i] / points[i].maturity) : vol,
  );
}

const percent = (vol: number): string => `${show(100 * vol, 4)}%`;

/** For each target, the speed that brings it about. All are sought together, as they share each pass. */
export function speedsFor(model: Model, targets: readonly VolTarget[]): Figure[] {
  // The search is for ln c. Against that, ln s is nearly a line of slope ½.
  const searches = targets.map(() =>
    searchFor({
      start: 0,
      slope: 0.5,
      stride: LONGEST_STEP,
      low: -FARTHEST,
      high: FARTHEST,
    }),
  );
  const roots = rootsOf(searches, (points) => {
    const sought = points.map(({ index, x }) => ({ ...targets[index], speed: Math.exp(x) }));
    return volsAt(model, sought).map((found, i) => {
      const { vol, maturity } = sought[i];
      if (typeof found !== "number") return NaN;
      return Math.abs(found - vol) * Math.sqrt(maturity) <= TOLERANCE ? 0 : Math.log(found / vol);
    });
  });
  return roots.map((root, i) =>
    !(root instanceof Error) && root.miss < LARGEST_NOISE
      ? Math.exp(root.x)
      : noAnswer(
          `vol: no speed of the model's clock was found that gives it a vol of ${percent(targets[i].vol)}. Use a smaller shift.`,
        ),
  );
}

/** The speed is smooth in the vol, so many targets at one maturity are read off a Chebyshev series of this many terms. */
const TERMS = 16;

/** Undefined where that saves no work, or the series is not as exact as a search. */
function interpolatedSpeeds(model: Model, targets: readonly VolTarget[]): number[] | undefined {
  if (targets.length <= 2 * TERMS) return undefined;
  const logVols = targets.map(({ vol }) => Math.log(vol));
  const [low, high] = extent(logVols);
  const nodes = Array.from({ length: TERMS }, (_, i) => ({
    ...targets[0],
    vol: Math.exp((low + high + (high - low) * chebyshevNode(TERMS, i)) / 2),
  }));
  const series = chebyshevCoefficients(speedsFor(model, nodes).map((speed) => Math.log(Number(speed))));
  // An error in ln c moves the total vol by half that share of itself.
  const error = (Math.hypot(...series.slice(-2)) / 2) * Math.exp(high) * Math.sqrt(targets[0].maturity);
  if (!(error < TOLERANCE && high > low)) return undefined;
  return logVols.map((logVol) => Math.exp(chebyshevSum(series, (2 * logVol - low - high) / (high - low))));
}

function searchSpeeds(model: Model, shifts: readonly { maturity: number; size: number }[]): Figure[] {
  const maturities = [...new Set(shifts.map(({ maturity }) => maturity))];
  const vols = volsAt(
    model,
    maturities.map((maturity) => ({ maturity, k: 0 })),
  );
  const today = new Map(maturities.map((maturity, i) => [maturity, vols[i]]));
  const targets = shifts.map(({ maturity, size }): VolTarget | TclError => {
    const vol = today.get(maturity)!;
    if (typeof vol !== "number") return vol;
    return (vol + size) * Math.sqrt(maturity) > TOLERANCE
      ? { maturity, k: 0, vol: vol + size }
      : badInput(
          `vol: a shift of ${percent(size)} takes its at-the-money vol, ${percent(vol)}, to 0 or below. Use a smaller fall.`,
        );
  });
  return columnsOfSound(targets, (sound) => {
    const known = solveInGroups(
      sound,
      ({ maturity }) => maturity,
      (group) => interpolatedSpeeds(model, group) ?? group.map(() => NaN),
    );
    const sought = speedsFor(
      model,
      sound.filter((_, i) => Number.isNaN(known[i])),
    ).values();
    return [known.map((speed) => (Number.isNaN(speed) ? sought.next().value! : speed))];
  })[0];
}

/** The speed for each size of shift at its maturity. A grid repeats its shifts, and each is sought once. */
export function speedsOf(model: Model, sizes: readonly number[], maturities: readonly number[]): Figure[] {
  const distinct: { maturity: number; size: number }[] = [];
  const placeOf = cachedByValue(Infinity, (size: number) =>
    cachedByValue(Infinity, (maturity: number) => distinct.push({ size, maturity }) - 1),
  );
  const places = sizes.map((size, i) => (size && maturities[i] ? placeOf(size)(maturities[i]) : -1));
  const speeds = distinct.length > 0 ? searchSpeeds(model, distinct) : [];
  return places.map((place) => (place < 0 ? 1 : speeds[place]));
}
