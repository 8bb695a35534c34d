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
import type { Model } from "../models/model.js";
import { clockTime } from "../models/schedule/clock.js";
import { baseModelOf, termClockOf } from "../models/schedule/term-model.js";
import { modelImpliedVols } from "../engines/fourier/implied-vols.js";
import type { Figure } from "../risk/position.js";

interface VolShift {
  readonly maturity: number;
  readonly size: number;
}

/** In total vol. It moves a price by less than a tenth of the error that prices are promised. */
const TOLERANCE = 2e-10;
/** The search takes about four rounds. The rest are for bisection, where a model's vol bends sharply. */
const MOST_ROUNDS = 40;
/** One round changes the clock's reading by at most e to this power, lest a flat stretch throw it far away. */
const LONGEST_STEP = 3;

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

/** The secant method for ln s against ln c, which is nearly a line of slope ½. It keeps the root bracketed. */
class SpeedSearch {
  answer?: Figure;
  private logSpeed = 0;
  private below = -Infinity;
  private above = Infinity;
  private previous?: { readonly logSpeed: number; readonly miss: number };

  constructor(
    private readonly reading: number,
    private readonly target: number,
  ) {}

  /** The clock's reading at which the total vol is wanted next. */
  get trial(): number {
    return this.reading * Math.exp(this.logSpeed);
  }

  take(totalVol: number): void {
    const { logSpeed, previous } = this;
    if (Math.abs(totalVol - this.target) <= TOLERANCE) {
      this.answer = Math.exp(logSpeed);
      return;
    }
    const miss = Math.log(totalVol / this.target);
    if (miss < 0) this.below = logSpeed;
    else this.above = logSpeed;
    const secant = previous ? (miss - previous.miss) / (logSpeed - previous.logSpeed) : NaN;
    const step = -miss / (secant > 0 ? secant : 0.5);
    const next = logSpeed + Math.max(-LONGEST_STEP, Math.min(step, LONGEST_STEP));
    this.previous = { logSpeed, miss };
    this.logSpeed = next > this.below && next < this.above ? next : (this.below + this.above) / 2;
  }
}

const percent = (vol: number): string => `${show(100 * vol, 4)}%`;

function outOfReach({ size }: VolShift): TclError {
  return noAnswer(
    `vol: no speed of the model's clock was found that moves its at-the-money vol by ${percent(size)}. Use a smaller shift.`,
  );
}

/** For each shift, the speed of the clock that brings it about. All are sought together, as they share each pass. */
function speedsFor(model: Model, shifts: readonly VolShift[]): Figure[] {
  const [base, clock] = [baseModelOf(model), termClockOf(model)];
  const readings = shifts.map(({ maturity }) => clockTime(clock, maturity));
  const searches = totalVolsAt(base, readings).map((today, i) => {
    if (typeof today !== "number") return today;
    const { maturity, size } = shifts[i];
    const target = today + size * Math.sqrt(maturity);
    if (target <= TOLERANCE) {
      return badInput(
        `vol: a shift of ${percent(size)} takes its at-the-money vol, ${percent(today / Math.sqrt(maturity))}, to 0 or below. Use a smaller fall.`,
      );
    }
    const search = new SpeedSearch(readings[i], target);
    search.take(today);
    return search;
  });

  let open = searches.filter((search) => search instanceof SpeedSearch);
  for (let round = 0; round < MOST_ROUNDS && open.length > 0; round++) {
    const totalVols = totalVolsAt(
      base,
      open.map(({ trial }) => trial),
    );
    open = open.filter((search, i) => {
      const totalVol = totalVols[i];
      if (typeof totalVol !== "number") return false;
      search.take(totalVol);
      return search.answer === undefined;
    });
  }
  return searches.map((search, i) =>
    search instanceof TclError ? search : (search.answer ?? outOfReach(shifts[i])),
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
