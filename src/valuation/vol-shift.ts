/**
 * A vol shift that works for every model: its clock runs faster. Let s(τ) be the total implied vol, σ√τ, of the
 * option struck at the forward when the clock reads τ. It rises with τ, so for a maturity T at which the clock
 * reads τ there is one speed c with
 *
 *     s(c·τ) = s(τ) + size·√T.
 *
 * Under Black–Scholes that is c = (1 + size/σ)².
 */
import { badInput, noAnswer, show, TclError } from "../common/errors.js";
import { modelImpliedVols } from "../engines/fourier/implied-vols.js";
import type { Figure } from "../engines/measures.js";
import { rootsOf, searchFor } from "../math/roots.js";
import type { Model } from "../models/model.js";
import { baseModelOf, scheduleOf } from "../models/schedule/scheduled-model.js";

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

function totalVolsAt(model: Model, times: readonly number[]): Figure[] {
  const options = times.map((maturity) => ({
    type: "call" as const,
    strike: 1,
    forward: 1,
    discount: 1,
    maturity,
  }));
  return modelImpliedVols(model, options).map((vol, i) =>
    typeof vol === "number" ? vol * Math.sqrt(times[i]) : vol,
  );
}

const percent = (vol: number): string => `${show(100 * vol, 4)}%`;

function outOfReach({ size }: VolShift): TclError {
  return noAnswer(
    `vol: no speed of the model's clock was found that moves its at-the-money vol by ${percent(size)}. Use a smaller shift.`,
  );
}

/** For each shift, the speed of the clock that brings it about. All are sought together, as they share each pass. */
function speedsFor(model: Model, shifts: readonly VolShift[]): Figure[] {
  const [base, schedule] = [baseModelOf(model), scheduleOf(model)];
  const readings = shifts.map(({ maturity }) => schedule.baseTime(maturity));
  const today = totalVolsAt(base, readings);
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
          base,
          points.map(({ index, x }) => readings[index] * Math.exp(x)),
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

/** The speeds that a grid needs. Request them all before reading any: each is then found once, and all together. */
export class Speeds {
  private readonly shifts: VolShift[] = [];
  /** By size and then by maturity, the place in `shifts`. */
  private readonly places = new Map<number, Map<number, number>>();
  private found?: Figure[];

  constructor(private readonly model: Model) {}

  request(size: number, maturity: number): void {
    if (size === 0 || maturity === 0) return;
    let byMaturity = this.places.get(size);
    if (!byMaturity) this.places.set(size, (byMaturity = new Map<number, number>()));
    if (!byMaturity.has(maturity)) byMaturity.set(maturity, this.shifts.push({ size, maturity }) - 1);
  }

  of(size: number, maturity: number): Figure {
    const place = this.places.get(size)?.get(maturity);
    return place === undefined ? 1 : (this.found ??= speedsFor(this.model, this.shifts))[place];
  }
}
