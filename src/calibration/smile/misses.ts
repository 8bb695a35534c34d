/**
 * Each quote's miss in half-spreads, with its derivatives. An expiry depends on a schedule only through the base
 * model's time and each part's variance by then, and the derivative in a part's is the price's own integral with that
 * part's exponent as a factor.
 */
import { CLAIMS } from "../../engines/fourier/claims.js";
import { invert, type Kernel } from "../../engines/fourier/inversion.js";
import type { Layout } from "../../engines/fourier/layout.js";
import type { Quote } from "../../market/quotes/chain.js";
import { exponentOfPart, moveIn, newsSlope, varianceOfPart } from "../../models/schedule/layer.js";
import { Schedule } from "../../models/schedule/schedule.js";
import { onSchedule } from "../../models/schedule/scheduled-model.js";
import type { Transform } from "../../models/transform.js";
import { layOutQuotes } from "../objective/losses.js";
import { type Band, bandOf } from "./bands.js";
import type { LayerSpace } from "./layer-space.js";

/** The error allowed on each segment, as a share of the forward. The narrowest spreads are thousands of times wider. */
const TOLERANCE = 2e-9;
/** The share by which the base model's time is shortened, for the derivative in it. */
const TIME_STEP = 1e-5;

export interface Misses {
  readonly values: Float64Array;
  /** For each quote, the derivatives in the base model's time and then in the variance of each part and each move. */
  readonly slopes: readonly (readonly number[])[];
}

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
  at(schedule: Schedule): Misses | undefined {
    const { layout, bands, base } = this;
    const { knots, paces, layer, news } = schedule;
    const slower = new Schedule(
      knots,
      paces.map((pace) => pace * (1 - TIME_STEP)),
      layer,
      news,
    );
    const { kernel, scalesWithStrike } = CLAIMS.covered;
    const inLogTime = {
      at: kernel,
      stencil: [{ transform: onSchedule(base, slower), weight: -1 / TIME_STEP }],
    };
    const inNews = this.space.newsPeriods.map((period): Kernel => {
      const slope = newsSlope(moveIn(schedule, period));
      return { at: (z) => kernel(z).times(slope(z)) };
    });
    const [covered, ...derivatives] = invert(onSchedule(base, schedule), layout, {
      kernels: [{ at: kernel }, inLogTime, ...this.partKernels, ...inNews],
      growth: CLAIMS.covered.growth,
      scalesWithStrike,
      tolerance: TOLERANCE,
    });
    const values = new Float64Array(bands.length);
    const slopes: number[][] = [];
    layout.members.forEach((indices, tenor) => {
      const baseTime = schedule.baseTime(layout.tenors[tenor]);
      for (const i of indices) {
        const [strike, { centre, halfWidth }] = [Math.exp(layout.ks[i]), bands[i]];
        const isPriced = strike * covered.errors[i] < Infinity;
        values[i] = isPriced ? (Math.min(strike, 1) - strike * covered.values[i] - centre) / halfWidth : NaN;
        slopes[i] = derivatives.map((derivative) => (-strike * derivative.values[i]) / halfWidth);
        slopes[i][0] /= baseTime;
      }
    });
    return values.every(Number.isFinite) && slopes.every((own) => Number.isFinite(own[0]))
      ? { values, slopes }
      : undefined;
  }
}
