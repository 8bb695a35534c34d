/** A plan under a model, valued at any resolution and from any start. Each pass and each matrix is worked out once. */
import { cachedByValue } from "../../common/cache.js";
import type { ContractEvent, Plan, Profile } from "../../instruments/plan.js";
import { ZERO } from "../../math/complex/complex.js";
import type { OneState } from "../../models/transform.js";
import { countWork } from "../work.js";
import { accountsOf, rollBack } from "./roll-back.js";
import { profileAt, profileOfSide, type Series, type Span, sumOfProfiles } from "./series.js";
import { ONE_NODE, stateNodes, type StateRange } from "./state-nodes.js";
import { Exponents } from "./step-factors.js";
import { durationsOf, type StepLengths, stepLengths } from "./step-lengths.js";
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
  /** Values are held divided by exp(tilt·x). */
  readonly tilt: number;
  readonly states: StateRange;
  /** The deviation of the log price at maturity. */
  readonly deviation: number;
}

const NODE_COUNTS = [12, 16, 20, 26, 32];
/** The most values in one grid's matrices, which is about 130 MB, and the most prices. */
const [MOST_ENTRIES, MOST_PRICES] = [2 ** 24, 2 ** 17];

/**
 * In milliseconds, as measured. At each frequency, a step has a factor, transforms each series, and takes each account
 * through each entry of its matrix. An entry is interpolated for each new length of step, from samples that are fitted
 * once, at about this many frequencies. Those cost more where the equations have no closed form.
 */
const TIME = { factor: 3e-5, series: 1.3e-5, entry: 4e-7, interpolation: 6.4e-6, fit: 5e-5, equations: 5e-3 };
const SAMPLED_FREQUENCIES = 150;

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

function nothingSolved(process: OneState, { tilt, states, deviation }: GridLayout): Solved {
  return {
    transitionsOf: cachedByValue(
      Infinity,
      (count: number) =>
        new Transitions(process, count === 1 ? ONE_NODE : stateNodes(states, count), tilt, deviation),
    ),
    exponentsOf: cachedByValue(Infinity, (width: number) => new Exponents(process, tilt, width)),
  };
}

export class Lattice {
  private readonly passes = new Map<string, Series>();
  /** A refinement reads each pass at one start many times. */
  private readonly latest = new Map<Series, { x: number; blur: number; profile: Profile }>();
  private readonly steps: StepLengths[] = [];
  private readonly schedules: (readonly ContractEvent[])[] = [];

  constructor(
    readonly process: OneState,
    readonly plan: Plan,
    readonly layout: GridLayout,
    /** Those of another lattice may be given, if its model has the same equations. */
    readonly solved: Solved = nothingSolved(process, layout),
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
      tilt: this.layout.tilt,
    };
    countWork(this.cost(resolution));
    // One solve of the equations gives every length of step, and a refinement will want those of its first few dates.
    const ahead = Array.from(
      {
        length:
          this.plan.powers && resolution.nodes + resolution.width === 0 ? this.plan.powers.length + 2 : 0,
      },
      (_, dates) => this.stepsOf({ ...COARSEST, dates }).lengths,
    );
    return rollBack(steps, span, this.events(resolution), ahead.flat());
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

  /** The plan's value, with a `blur` as `profileAt` takes it. Where time is continuous, it is extrapolated from these dates and fewer. */
  value(resolution: Resolution, x: number, blur: number = 0): Profile {
    // The shortest steps come first, as the longer ones are made from them.
    const weights = extrapolationWeights(this.plan.powers ?? []).reverse();
    return sumOfProfiles(
      weights.map((_, n) => this.pass({ ...resolution, dates: resolution.dates - n }, x, blur)),
      weights,
    );
  }

  /** How many deviations of one step lie between the spot and a continuous barrier, if there is one. */
  clearance(resolution: Resolution): number {
    return ((this.plan.gap ?? Infinity) * Math.sqrt(this.events(resolution).length)) / this.layout.deviation;
  }

  /** Roughly the milliseconds that a pass takes. It is infinite at a resolution that cannot be had. */
  cost(resolution: Resolution): number {
    const [nodes, { size }, events] = [
      this.nodeCount(resolution),
      this.spanAt(resolution),
      this.events(resolution),
    ];
    if (!(size <= MOST_PRICES && 2 * size * nodes ** 2 <= MOST_ENTRIES)) return Infinity;
    const [accounts, entries] = [accountsOf(events), nodes > 1 ? nodes ** 2 : 0];
    const { lengths, changes } = this.stepsOf(resolution);
    const step = TIME.factor + Math.max(accounts * nodes, 4) * TIME.series + accounts * entries * TIME.entry;
    const fits = SAMPLED_FREQUENCIES * lengths.length * entries * TIME.fit;
    return size * (events.length * step + changes * entries * TIME.interpolation) + fits;
  }

  /** Roughly the milliseconds that the equations take on the coarsest nodes, where they have no closed form. */
  get equationsCost(): number {
    return this.process.equationAt(ZERO).jumps ? SAMPLED_FREQUENCIES * NODE_COUNTS[0] * TIME.equations : 0;
  }

  private stepsOf(resolution: Resolution): StepLengths {
    return (this.steps[resolution.dates] ??= stepLengths(durationsOf(this.process, this.events(resolution))));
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
