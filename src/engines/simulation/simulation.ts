/** One contract under one model: its paths, its price with an honest error, and its delta and gamma. */
import { attempt, noAnswer, show } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import type { Payoff } from "../../instruments/payoff.js";
import { real } from "../../math/complex/complex.js";
import { SQRT_TWO_PI } from "../../math/special/normal.js";
import { type Model, transformOf } from "../../models/model.js";
import { cumulantAt } from "../../models/transform.js";
import type { Noisy } from "../engine.js";
import { countWork } from "../work.js";
import { controlKit } from "./controls.js";
import type { ModelContext, PathSource } from "./paths.js";
import { Sample } from "./sample.js";

/** The deviation is measured on these paths, whose streams are beyond any that price. */
const PILOT = { first: 2 ** 30 - 256, paths: 256 };

/** It keeps bumps well above rounding where the price hardly moves. */
const LEAST_DEVIATION = 1e-4;

/** Past this ln E[(S/F)²], which a lognormal reaches at a total vol of 140%, rare paths carry most of the variance. */
const HEAVY_TAIL = 2;

/** A path too rare to have been drawn is taken to pay two deviations, and a crash's worth at the least. */
const LEAST_SURPRISE = 0.25;

/** A model whose variance goes negative on more than this share of paths is not the one that was asked for. */
const MOST_FAULTY = 0.01;

/** The spot's bump, in deviations. A payoff that jumps needs a wider one, or few paths would feel it. */
const BUMP = { smooth: 0.05, jumping: 0.2 };

/** In milliseconds, as measured, with the payoff and the controls. */
export const STEP_COST = 1.5e-4;

const OUTPUT = { price: 0, bias: 1, growth: 2, delta: 3, gamma: 4 };

/** A contract as a simulation sees it. */
export interface PathContract {
  readonly times: readonly number[];
  /** How many paths of its own it draws before it can be valued. */
  readonly trainingPaths?: number;
  payoffIn(context: ModelContext): Payoff;
}

function settingOf(model: Model, curves: Curves, source: PathSource): ModelContext {
  const last = source.times.length - 1;
  let put = 0;
  const finalActivities = new Set<number>();
  for (let i = 0; i < PILOT.paths; i++) {
    const { growths, activities } = source.draw(PILOT.first + i);
    put += Math.max(1 - growths[last], 0);
    finalActivities.add(activities[last]);
  }
  const deviation = Math.max((SQRT_TWO_PI * put) / PILOT.paths, LEAST_DEVIATION);
  // Where there is no transform, a lognormal's moments stand in.
  const logMoment = (order: number): number => {
    const exact = attempt(() => cumulantAt(transformOf(model), real(order), source.times[last]).re);
    return typeof exact === "number" ? exact : (order * (order - 1) * deviation ** 2) / 2;
  };
  const isShifted = attempt(() =>
    transformOf(model)
      .drivers?.()
      .some(({ shift }) => shift),
  );
  return {
    model,
    curves,
    source,
    times: source.times,
    forwards: source.forwards,
    diffusionVariance: source.sampler.diffusionVariance,
    discounts: Float64Array.from(source.times, (time) => curves.discount(time)),
    deviation,
    isHeavyTailed: (power = 1) =>
      !(logMoment(2 * power) - (power === 1 ? 0 : 2 * logMoment(power)) < HEAVY_TAIL),
    hasState: finalActivities.size > 1,
    isMartingale: isShifted !== true || model.type.isDaily === true,
  };
}

export class Simulation {
  /** The amount against which the error is judged. */
  readonly size: number;
  readonly spot: number;
  readonly maturity: number;
  /** A rough at-the-money vol × √maturity. */
  readonly deviation: number;
  /** What one path costs. */
  readonly steps: number;
  private readonly context: ModelContext;
  private readonly payoff: Payoff;
  private readonly sample: Sample;
  private readonly outputs: Float64Array;
  /** The spot's relative bump, or 0 if no Greeks are wanted. */
  private readonly bump: number;
  private faulty = 0;

  constructor(
    readonly model: Model,
    curves: Curves,
    source: PathSource,
    contract: PathContract,
    wantsGreeks: boolean,
  ) {
    const context = (this.context = settingOf(model, curves, source));
    const payoff = (this.payoff = contract.payoffIn(context));
    this.size = payoff.size ?? curves.spot;
    this.spot = curves.spot;
    this.maturity = source.times[source.times.length - 1];
    this.deviation = context.deviation;
    this.steps = source.steps;
    const bump = (payoff.hasJumps ? BUMP.jumping : BUMP.smooth) * Math.min(context.deviation, 1);
    this.bump = wantsGreeks ? Math.min(bump, payoff.largestBump ?? bump) : 0;
    this.outputs = new Float64Array(wantsGreeks ? OUTPUT.gamma + 1 : OUTPUT.delta);
    // A control with no variance would bring its wild tail into a payoff that has none.
    const isTame = context.isHeavyTailed() && payoff.isBounded;
    this.sample = new Sample(
      (payoff.controls?.(controlKit(context)) ?? []).filter(({ isBounded }) => isBounded || !isTame),
      this.outputs.length,
    );
  }

  get paths(): number {
    return this.sample.count;
  }

  /** Draws paths until there are this many in all. */
  extendTo(paths: number): this {
    const { payoff, sample, outputs, bump } = this;
    const { source } = this.context;
    countWork(Math.max(paths - sample.count, 0) * this.steps * STEP_COST);
    while (sample.count < paths) {
      const path = source.draw(sample.count);
      if (path.isFaulty) this.faulty++;
      // The unbumped value comes last, as the controls and the bias read what it leaves.
      const up = bump > 0 ? payoff.value(path, 1 + bump) : 0;
      const down = bump > 0 ? payoff.value(path, 1 - bump) : 0;
      const value = payoff.value(path, 1);
      outputs[OUTPUT.price] = value;
      outputs[OUTPUT.bias] = payoff.biasOnPath ? payoff.biasOnPath() : 0;
      outputs[OUTPUT.growth] = path.growths[path.growths.length - 1];
      if (bump > 0) {
        outputs[OUTPUT.delta] = (up - down) / (2 * bump);
        outputs[OUTPUT.gamma] = (up - 2 * value + down) / (bump * bump);
      }
      sample.add(path, outputs);
    }
    return this;
  }

  /** Throws where the paths so far can give no price. */
  requireSound(): void {
    const { mean, standardError } = this.sample.estimate(OUTPUT.price);
    if (!Number.isFinite(mean + standardError)) {
      throw noAnswer(
        "model: its simulated prices overflow by this maturity. Use a shorter maturity or milder parameters.",
      );
    }
    const faultyShare = this.faulty / this.paths;
    if (faultyShare > MOST_FAULTY) {
      throw noAnswer(
        `model: its variance goes negative on ${show(100 * faultyShare, 2)}% of paths, too many to give a price. Raise w, lower a, or use a shorter maturity.`,
      );
    }
  }

  /** The price on the paths so far, with no check of them. */
  price(): number {
    const { payoff, sample } = this;
    const { mean } = sample.estimate(OUTPUT.price);
    return Math.max(mean, payoff.floor ?? mean, payoff.immediate?.(1) ?? mean);
  }

  /** `noise` is the part of the error that more paths would lessen. */
  result(): { price: number; error: number; noise: number } {
    this.requireSound();
    const { payoff, sample, context, size } = this;
    const { standardError, bias } = sample.estimate(OUTPUT.price);
    const [price, faultyShare] = [this.price(), this.faulty / sample.count];
    // A sample says nothing of events rarer than one path in it, even if no path paid and its own error is 0.
    const unseen = (size * Math.max(2 * context.deviation, LEAST_SURPRISE)) / sample.count;
    const noise = Math.hypot(standardError, unseen) + this.missingTail();
    const biases =
      bias +
      Math.abs(sample.estimate(OUTPUT.bias).mean) +
      (payoff.bias?.(price) ?? 0) +
      faultyShare * size * context.deviation;
    return { price, error: noise + biases, noise };
  }

  /** The part of the forward that the sample missed. The controls put it back, but at a slope that is a guess. */
  private missingTail(): number {
    if (!this.context.isHeavyTailed() || this.payoff.isBounded) return 0;
    return (this.size * Math.abs(this.sample.plainMean(OUTPUT.growth) - 1)) / 2;
  }

  /** Delta or gamma on the paths so far. */
  slope(greek: "delta" | "gamma"): Noisy {
    const { payoff, sample, bump, spot } = this;
    const now = payoff.immediate;
    if (now && now(1) > 0 && now(1) >= sample.estimate(OUTPUT.price).mean)
      return { mean: greek === "delta" ? Math.sign(now(1 + bump) - now(1)) : 0, standardError: 0 };
    const { mean, standardError } = sample.estimate(OUTPUT[greek]);
    const unit = greek === "delta" ? spot : spot ** 2;
    return { mean: mean / unit, standardError: standardError / unit };
  }
}
