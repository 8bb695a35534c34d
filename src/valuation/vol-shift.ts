/**
 * A vol shift that works for every model: its clock runs faster, and its layer with it. Let s(c) be the total implied
 * vol, σ√T, of the option struck at the forward when they run at the speed c. It rises with c, so for a maturity T
 * there is one speed with
 *
 *     s(c) = s(1) + size·√T.
 *
 * Under Black–Scholes that is c = (1 + size/σ)².
 */
import { cachedByValue } from "../common/cache.js";
import { badInput, type Figure, noAnswer, show, TclError } from "../common/errors.js";
import { atTheMoneyVols } from "../engines/fourier/implied-vols.js";
import { rootsOf, searchFor } from "../math/roots.js";
import type { Model } from "../models/model.js";
import { atSpeeds } from "../models/schedule/retiming.js";

interface VolShift {
  readonly maturity: number;
  readonly size: number;
}

/** In total vol. It moves a price by less than a tenth of the error that prices are promised. */
const TOLERANCE = 2e-10;
/** The first step changes the clock's reading by at most e to this power, lest a flat stretch throw it far away. */
const LONGEST_STEP = 3;
/** No speed is sought beyond e to this power, or its inverse. */
const FARTHEST = 50;

function totalVolsAt(model: Model, maturities: readonly number[], speeds: readonly number[]): Figure[] {
  const retimed = atSpeeds(model, maturities, speeds);
  return atTheMoneyVols(retimed.model, retimed.maturities).map((vol, i) =>
    typeof vol === "number" ? vol * Math.sqrt(retimed.maturities[i]) : vol,
  );
}

const percent = (vol: number): string => `${show(100 * vol, 4)}%`;

function outOfReach({ size }: VolShift): TclError {
  return noAnswer(
    `vol: no speed of the model's clock was found that moves its at-the-money vol by ${percent(size)}. Use a smaller shift.`,
  );
}

/** For each shift, the speed of the clock that brings it about. All are sought together, as they share each pass. */
function searchSpeeds(model: Model, shifts: readonly VolShift[]): Figure[] {
  const maturities = shifts.map(({ maturity }) => maturity);
  const today = totalVolsAt(
    model,
    maturities,
    shifts.map(() => 1),
  );
  const targets = shifts.map(({ maturity, size }, i) => Number(today[i]) + size * Math.sqrt(maturity));
  // The search is for ln c. Against that, ln s is nearly a line of slope ½.
  const searches = today.map((totalVol, i) => {
    if (typeof totalVol !== "number") return totalVol;
    if (targets[i] > TOLERANCE)
      return searchFor({ start: 0, slope: 0.5, stride: LONGEST_STEP, low: -FARTHEST, high: FARTHEST });
    const { maturity, size } = shifts[i];
    return badInput(
      `vol: a shift of ${percent(size)} takes its at-the-money vol, ${percent(totalVol / Math.sqrt(maturity))}, to 0 or below. Use a smaller fall.`,
    );
  });
  const roots = rootsOf(searches, (points) => {
    const totalVols = points.every(({ x }) => x === 0)
      ? points.map(({ index }) => today[index])
      : totalVolsAt(
          model,
          points.map(({ index }) => maturities[index]),
          points.map(({ x }) => Math.exp(x)),
        );
    return points.map(({ index }, i) => {
      const totalVol = totalVols[i];
      if (typeof totalVol !== "number") return NaN;
      return Math.abs(totalVol - targets[index]) <= TOLERANCE ? 0 : Math.log(totalVol / targets[index]);
    });
  });
  return roots.map((root, i) =>
    root instanceof Error ? root : root.miss === 0 ? Math.exp(root.x) : outOfReach(shifts[i]),
  );
}

/** The speed for each size of shift at its maturity. A grid repeats its shifts, and each is sought once. */
export function speedsOf(model: Model, sizes: readonly number[], maturities: readonly number[]): Figure[] {
  const distinct: VolShift[] = [];
  const placeOf = cachedByValue(Infinity, (size: number) =>
    cachedByValue(Infinity, (maturity: number) => distinct.push({ size, maturity }) - 1),
  );
  const places = sizes.map((size, i) => (size && maturities[i] ? placeOf(size)(maturities[i]) : -1));
  const speeds = distinct.length > 0 ? searchSpeeds(model, distinct) : [];
  return places.map((place) => (place < 0 ? 1 : speeds[place]));
}
