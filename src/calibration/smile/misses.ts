/**
 * Each quote's miss in half-spreads, with its derivatives. An expiry depends on a schedule only through the base
 * model's time and each part's variance by then, and the derivative in a part's is the price's own integral with that
 * part's exponent as a factor.
 */
import { CLAIMS } from "../../engines/fourier/claims.js";
import { invert, type Kernel } from "../../engines/fourier/inversion.js";
import type { Layout } from "../../engines/fourier/layout.js";
import { type Accuracy, Surface } from "../../engines/fourier/surface.js";
import type { Quote } from "../../market/quotes/chain.js";
import { exponentOfPart, moveIn, newsSlope, varianceOfPart } from "../../models/schedule/layer.js";
import { Schedule } from "../../models/schedule/schedule.js";
import { onSchedule } from "../../models/schedule/scheduled-model.js";
import type { Transform } from "../../models/transform.js";
import { layOutQuotes } from "../objective/losses.js";
import { type Band, bandOf } from "./bands.js";
import type { LayerSpace } from "./layer-space.js";

/** The narrowest spreads are hundreds of times wider than this error, so no strike needs a line of its own. */
const ACCURACY: Accuracy = { tolerance: 2e-9, relative: Infinity, logNegligible: -Infinity };
/** The same for the derivatives, which only steer the steps. */
const SLOPE_TOLERANCE = 3e-8;
/** The share by which the base model's time is shortened, for the derivative in it. */
const TIME_STEP = 1e-5;

export class MissMeter {
  readonly layout: Layout;
  private readonly bands: readonly Band[];
  private readonly partKernels: readonly Kernel[];

  constructor(
    private readonly base: Transform,
    readonly quotes: readonly Quote[],
    private readonly space: LayerSpace,
  ) {
    this.layout = layOutQuotes(quotes);
    this.bands = quotes.map(bandOf);
    this.partKernels = space.sizes.map((size) => ({
      at: (z) =>
        CLAIMS.covered
          .kernel(z)
          .times(exponentOfPart(size).at(z))
          .times(1 / varianceOfPart(size)),
    }));
  }

  /** Undefined if some quote cannot be priced. */
  missesAt(schedule: Schedule): Float64Array | undefined {
    const { values, errors, logScales } = new Surface(onSchedule(this.base, schedule), this.layout, ACCURACY);
    const misses = Float64Array.from(this.bands, ({ centre, halfWidth }, i) =>
      errors[i] < Infinity ? (values[i] * Math.exp(logScales[i]) - centre) / halfWidth : NaN,
    );
    return misses.every(Number.isFinite) ? misses : undefined;
  }

  /** The misses' derivatives in the base model's time, and then in the variance of each part and each move. */
  slopesAt(schedule: Schedule): Float64Array[] {
    const { layout, bands, base } = this;
    const { knots, paces, layer, news } = schedule;
    const { kernel, growth, scalesWithStrike } = CLAIMS.covered;
    const slower = new Schedule(
      knots,
      paces.map((pace) => pace * (1 - TIME_STEP)),
      layer,
      news,
    );
    const inLogTime = {
      at: kernel,
      stencil: [{ transform: onSchedule(base, slower), weight: -1 / TIME_STEP }],
    };
    const inNews = this.space.newsPeriods.map((period): Kernel => {
      const slope = newsSlope(moveIn(schedule, period));
      return { at: (z) => kernel(z).times(slope(z)) };
    });
    const kernels = [inLogTime, ...this.partKernels, ...inNews];
    const slopes = invert(onSchedule(base, schedule), layout, {
      kernels,
      growth,
      scalesWithStrike,
      tolerance: SLOPE_TOLERANCE,
    }).map(({ values }) => values);
    layout.members.forEach((indices, tenor) => {
      const baseTime = schedule.baseTime(layout.tenors[tenor]);
      for (const i of indices) {
        // A time value falls as the covered call rises.
        const scale = -Math.exp(layout.ks[i]) / bands[i].halfWidth;
        for (const column of slopes) column[i] = scale * column[i] || 0;
        slopes[0][i] /= baseTime;
      }
    });
    return slopes;
  }
}
