/** One date's quotes, made ready to be compared with a model many times. */
import type { Quote } from "../../market/quotes/chain.js";
import { zeros } from "../../math/zeros.js";
import type { Transform } from "../../models/transform.js";
import type { Bump } from "../../engines/fourier/expansion/derivative.js";
import type { Layout } from "../../engines/fourier/layout.js";
import { timeValueAt, totalVolAt, totalVolPerValue } from "../../engines/fourier/results.js";
import { type Accuracy, PRICING_ACCURACY, Surface } from "../../engines/fourier/surface.js";
import { layOutQuotes, type Loss, marketTimeValue, priceErrorUnit } from "./losses.js";

/** The log of a price that is over 400 standard deviations out of the money. A trial that gives one is refused. */
const LOG_NEGLIGIBLE_PRICE = -1e5;

/** The pricer's error estimates are very cautious, so a fit can accept a price whose estimated error is 1% of it. */
const FITTING_ACCURACY: Accuracy = { tolerance: 2e-10, relative: 1e-2, logNegligible: LOG_NEGLIGIBLE_PRICE };

/** A looser accuracy for exploring, which only has to tell one basin from another. */
export const SEARCH_ACCURACY: Accuracy = {
  tolerance: 3e-9,
  relative: 0.1,
  logNegligible: LOG_NEGLIGIBLE_PRICE,
};

/** PRICE's own accuracy. With it, a target also refuses every price that PRICE would. */
export const STRICT_ACCURACY: Accuracy = { ...PRICING_ACCURACY, logNegligible: LOG_NEGLIGIBLE_PRICE };

/** A loss in price accepts a time value whose estimated error is within this many times the pricer's tolerance. */
const ACCEPTED_TOLERANCES = 500;

/** No quote's implied vol is known more closely than this, a hundredth of a vol point. */
export const QUOTE_NOISE = 1e-4;

/** A model's weighted errors on the quotes, and their derivatives along small changes to the model. */
export interface Misfit {
  readonly residuals: readonly number[];
  derivatives(bumps: readonly Bump[]): number[][];
}

export class Target {
  private readonly layout: Layout;
  /** What the model is to match: a total vol under the loss `iv`, and otherwise a time value. */
  private readonly goals: Float64Array;
  /** What turns each quote's miss of its goal into a weighted residual. */
  private readonly scales: Float64Array;

  constructor(
    readonly quotes: readonly Quote[],
    private readonly loss: Loss,
    private readonly accuracy: Accuracy = FITTING_ACCURACY,
  ) {
    this.layout = layOutQuotes(quotes);
    this.goals = Float64Array.from(quotes, (quote) => this.goalOf(quote));
    this.scales = Float64Array.from(quotes, (quote) => {
      const perUnit =
        loss === "iv"
          ? 1 / Math.sqrt(quote.maturity)
          : (quote.discount * quote.forward) / priceErrorUnit(loss, quote);
      return Math.sqrt(quote.weight) * perUnit;
    });
  }

  /** Other quotes, under the same loss and accuracy. */
  withQuotes(quotes: readonly Quote[]): Target {
    return new Target(quotes, this.loss, this.accuracy);
  }

  private goalOf(quote: Quote): number {
    return this.loss === "iv" ? quote.iv * Math.sqrt(quote.maturity) : marketTimeValue(quote);
  }

  /** The weighted sum of squares if the model missed every vol by `volError`. */
  costOfMissing(volError: number): number {
    return this.quotes.reduce((sum, quote, i) => {
      const goal = this.goalOf({ ...quote, iv: quote.iv + volError });
      return sum + ((goal - this.goals[i]) * this.scales[i]) ** 2;
    }, 0);
  }

  /** A price that cannot be computed gives a residual of NaN, never a guess. So does one that is cut off by over `largestCutOff`. */
  misfitOf(transform: Transform, largestCutOff: number = Infinity): Misfit {
    const { goals, scales } = this;
    const surface = new Surface(transform, this.layout, this.accuracy, true);
    const residuals = zeros(goals.length);
    const slopes = zeros(goals.length);
    for (let i = 0; i < goals.length; i++) {
      if (this.loss === "iv") {
        const s = totalVolAt(surface, i);
        residuals[i] = scales[i] * (s - goals[i]);
        slopes[i] = scales[i] * totalVolPerValue(surface, i, s);
      } else {
        const scale = Math.exp(surface.logScales[i]);
        residuals[i] =
          surface.errors[i] * scale < ACCEPTED_TOLERANCES * this.accuracy.tolerance
            ? scales[i] * (surface.values[i] * scale - goals[i])
            : NaN;
        slopes[i] = scales[i] * scale;
      }
      if (this.accuracy === STRICT_ACCURACY && typeof timeValueAt(surface, i) !== "number")
        residuals[i] = NaN;
      if (surface.cutOffs && surface.cutOffs[i] > largestCutOff) residuals[i] = NaN;
    }
    const derivatives = (bumps: readonly Bump[]): number[][] => {
      const columns = surface.derivatives(bumps);
      for (const column of columns) for (let i = 0; i < column.length; i++) column[i] *= slopes[i];
      return columns;
    };
    return { residuals, derivatives };
  }
}
