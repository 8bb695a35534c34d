/** A plan under a model, valued at any resolution and from any start. Each pass and each matrix is worked out once. */
import { cachedByValue } from "../../common/cache.js";
import type { ContractEvent, Plan, Profile } from "../../instruments/plan.js";
import type { OneState } from "../../models/transform.js";
import { rollBack } from "./roll-back.js";
import { profileAt, profileOfSide, type Series, type Span, sumOfProfiles } from "./series.js";
import { ONE_NODE, stateNodes } from "./state-nodes.js";
import { Exponents } from "./step-factors.js";
import { durationsOf, lengthsFor } from "./step-lengths.js";
import { Transitions } from "./transitions.js";

/** Each field counts the steps taken from the coarsest resolution. */
export interface Resolution {
  /** Doublings of the density of the prices. */
  readonly prices: number;
  /** Doublings of the grid's width, at the same density. */
  readonly width: number;
  /** A place in `NODE_COUNTS`. */
  readonly nodes: number;
  /** Doublings of the dates that stand for continuous time. */
  readonly dates: number;
}

export const COARSEST: Resolution = { prices: 0, width: 0, nodes: 0, dates: 0 };

/** What a bumped model shares with the model itself, so that their prices have the same errors. */
export interface GridLayout {
  readonly span: Span;
  /** The usual level of the state. */
  readonly level: number;
  /** The deviation of the log price at maturity. Only a continuous barrier needs it. */
  readonly deviation: number;
}

const NODE_COUNTS = [12, 16, 20, 26, 32];
/** The most values in one grid's matrices, which is about 130 MB, and the most prices. */
const [MOST_ENTRIES, MOST_PRICES] = [2 ** 24, 2 ** 17];
/** The cost, in multiplications, of a node's two transforms and of fitting one entry of a matrix. */
const [TRANSFORM_COST, FIT_COST] = [50, 200];

/** In milliseconds for each frequency, as measured: a step of one node, a matrix, and equations that have no closed form. */
const TIME = { step: 2.5e-4, matrix: 0.07, equations: 0.35 };

/** In deviations. It keeps waves of over one deviation, and none under a third. */
const BLUR = 0.09;

/** Weights for values at steps of 1, ½, ¼, … that cancel errors in these powers of the step (Richardson). */
function extrapolationWeights(powers: readonly number[]): number[] {
  return powers.reduce(
    (weights, power) =>
      [...weights, 0].map((weight, n) => (2 ** power * (weights[n - 1] ?? 0) - weight) / (2 ** power - 1)),
    [1],
  );
}

/** What is known of a model's equations, by the count of nodes and by the grid's width. */
export interface Solved {
  transitionsOf(count: number): Transitions;
  exponentsOf(width: number): Exponents;
}

function nothingSolved(process: OneState, { tilt }: Plan, { level }: GridLayout): Solved {
  return {
    transitionsOf: cachedByValue(
      Infinity,
      (count: number) => new Transitions(process, count === 1 ? ONE_NODE : stateNodes(level, count), tilt),
    ),
    exponentsOf: cachedByValue(Infinity, (width: number) => new Exponents(process, tilt, width)),
  };
}

export class Lattice {
  private readonly passes = new Map<string, Series>();
  /** A refinement reads each pass at one start many times. */
  private readonly latest = new Map<Series, { x: number; blur: number; profile: Profile }>();
  private readonly lengths: number[] = [];
  private readonly schedules: (readonly ContractEvent[])[] = [];

  constructor(
    readonly process: OneState,
    readonly plan: Plan,
    readonly layout: GridLayout,
    /** Those of another lattice may be given, if its model has the same equations and its plan the same tilt. */
    readonly solved: Solved = nothingSolved(process, plan, layout),
  ) {}

  /** Whether its value is the premium for early exercise: see `rollBack`. */
  get isPremium(): boolean {
    return !("levels" in this.events(COARSEST)[0]);
  }

  events({ dates }: Resolution): readonly ContractEvent[] {
    return (this.schedules[dates] ??= this.plan.events(dates));
  }

  private roll(resolution: Resolution): Series {
    const span = this.spanAt(resolution);
    const steps = {
      process: this.process,
      transitions: this.solved.transitionsOf(this.nodeCount(resolution)),
      exponents: this.solved.exponentsOf(span.width),
      tilt: this.plan.tilt,
    };
    return rollBack(steps, span, this.events(resolution));
  }

  /** The plan's value on just this resolution's dates, from a start at x. */
  pass(resolution: Resolution, x: number, blur: number = 0): Profile {
    const { prices, width, nodes, dates } = resolution;
    const key = [prices, width, nodes, dates].join();
    if (!this.passes.has(key)) this.passes.set(key, this.roll(resolution));
    const [series, { side }] = [this.passes.get(key)!, this.plan];
    const latest = this.latest.get(series);
    if (latest?.x === x && latest.blur === blur) return latest.profile;
    const profile = side ? profileOfSide(series, side) : profileAt(series, x, blur);
    this.latest.set(series, { x, blur, profile });
    return profile;
  }

  /** The plan's value. Where time is continuous, it is extrapolated from these dates and fewer. */
  value(resolution: Resolution, x: number, blur: number = 0): Profile {
    // The shortest steps come first, as the longer ones are made from them.
    const weights = extrapolationWeights(this.plan.powers ?? []).reverse();
    return sumOfProfiles(
      weights.map((_, n) => this.pass({ ...resolution, dates: resolution.dates - n }, x, blur)),
      weights,
    );
  }

  /**
   * The same, for Greeks. Where the state can stay near 0, nothing smooths the ripple that each exercise leaves on the
   * grid. It is far too small to move a premium, but not its second derivative, so it is blurred away.
   */
  smoothValue(resolution: Resolution, x: number): Profile {
    const isRippled = this.isPremium && this.process.state !== undefined;
    return this.value(resolution, x, isRippled ? BLUR * this.layout.deviation : 0);
  }

  /** How many deviations of one step lie between the spot and a continuous barrier, if there is one. */
  clearance(resolution: Resolution): number {
    return ((this.plan.gap ?? Infinity) * Math.sqrt(this.events(resolution).length)) / this.layout.deviation;
  }

  /** Roughly how many multiplications a pass takes. It is infinite at a resolution that cannot be had. */
  cost(resolution: Resolution): number {
    const [count, { size }] = [this.nodeCount(resolution), this.spanAt(resolution)];
    if (!(size <= MOST_PRICES && 2 * size * count ** 2 <= MOST_ENTRIES)) return Infinity;
    const steps = this.events(resolution).length;
    const lengths = this.lengthCount(resolution);
    return size * count * (steps * (count + TRANSFORM_COST) + lengths * count * FIT_COST);
  }

  /** Roughly the milliseconds that a value takes, if this resolution proves fine enough, with the coarser ones that check it. */
  timeOf(resolution: Resolution, isCostly: boolean): number {
    const [count, { size }, events] = [
      this.nodeCount(resolution),
      this.spanAt(resolution),
      this.events(resolution),
    ];
    const last = events[events.length - 1];
    const steps =
      events.length * ("levels" in last ? last.regions[0].length : 2) * (this.plan.powers ? 2 : 1);
    const lengths = count === 1 ? 0 : this.lengthCount(resolution);
    return size * (steps * count * TIME.step + lengths * TIME.matrix + (isCostly ? TIME.equations : 0));
  }

  /** How many lengths of step need a matrix of their own. */
  private lengthCount(resolution: Resolution): number {
    return (this.lengths[resolution.dates] ??= lengthsFor(
      durationsOf(this.process, this.events(resolution)),
    ).length);
  }

  private nodeCount({ nodes }: Resolution): number {
    return this.process.state === undefined ? 1 : (NODE_COUNTS[nodes] ?? Infinity);
  }

  private spanAt({ prices, width: doublings }: Resolution): Span {
    const { lowest, width, size } = this.layout.span;
    return {
      lowest: lowest * 2 ** doublings,
      width: width * 2 ** doublings,
      size: size * 2 ** (doublings + prices),
    };
  }
}
