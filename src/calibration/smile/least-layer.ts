/**
 * The least layer that brings enough of the quotes inside their spreads. A weak pull towards the -TERM fit meets every
 * quote, but lets the layer swallow the base model, and the forward smile with it. So the strongest pull that reaches
 * the aim is sought, as anchor= does.
 */
import { atTheMoneyVols } from "../../engines/fourier/implied-vols.js";
import type { Quote } from "../../market/quotes/chain.js";
import { sumOver } from "../../math/statistics.js";
import { type Model, transformOf } from "../../models/model.js";
import { baseModelOf, rescheduled, withoutLayer } from "../../models/schedule/scheduled-model.js";
import { equivalentVarianceAt } from "../../models/transform.js";
import type { FitSettings } from "../settings.js";
import { LayerDescent, type Position } from "./layer-descent.js";
import { LayerSpace } from "./layer-space.js";
import { MissMeter } from "./misses.js";

const DEFAULT_INSIDE = 0.95;
/** Unless the user names a share inside, the base model keeps the rest of the variance. */
const MOST_LAYER_SHARE = 0.6;

/** Listed chains reach the default aim near the first pull. The strongest adds almost nothing, and the weakest is no pull. */
const [FIRST_PULL, STRONGEST_PULL, WEAKEST_PULL] = [1000, 1e6, 1];
/** The pull changes by this factor until it passes the aim, and that last gap is then halved, in logarithms. */
const [PULL_FACTOR, BISECTIONS] = [4, 2];
/** Where the aim is out of reach, more layer is not worth under this share of the quotes. */
const NEGLIGIBLE_SHARE = 0.003;
/** Unless it takes more than this share off the quotes' cost, as when none is near its spread. */
const NEGLIGIBLE_COST = 0.25;
/** A miss counts as inside up to this many half-spreads, which leaves room to round the layer's rates. */
const EDGE = 0.995;

/** The layer's share of the at-the-money variance, averaged over the maturities. */
export function layerShareOf(model: Model, maturities: readonly number[]): number {
  const models = [model, withoutLayer(model)];
  const [whole, base] = models.map((each) => atTheMoneyVols(each, maturities).map((vol) => Number(vol) ** 2));
  // A GARCH model whose variance can go negative may give no vol, but it always has an equivalent variance.
  const keptAt = (i: number): number =>
    base[i] / whole[i] ||
    equivalentVarianceAt(transformOf(models[1]), maturities[i]) /
      equivalentVarianceAt(transformOf(model), maturities[i]);
  return Math.max(1 - sumOver([...maturities.keys()], keptAt) / maturities.length, 0);
}

interface Trial {
  readonly pull: number;
  readonly position: Position;
  readonly model: Model;
  readonly inside: number;
  /** Whether the base model keeps enough. */
  readonly isAllowed: boolean;
}

/** `term` has a knot at each expiry of the quotes, and no layer yet. Undefined if it cannot price them all. */
export function withLeastLayer(
  term: Model,
  quotes: readonly Quote[],
  settings: FitSettings,
): Model | undefined {
  const { inside: aim = DEFAULT_INSIDE, onProgress } = settings;
  const space = new LayerSpace(term, quotes);
  const meter = new MissMeter(transformOf(baseModelOf(term)), quotes, space);
  const descent = new LayerDescent(space, meter);
  const trials: Trial[] = [];
  const tried = (pull: number, position: Position): Trial => {
    const model = rescheduled(term, space.scheduleAt(position.x));
    const inside = position.misses.filter((miss) => Math.abs(miss) <= EDGE).length / quotes.length;
    const isAllowed =
      settings.inside !== undefined || !(layerShareOf(model, [...meter.layout.tenors]) > MOST_LAYER_SHARE);
    onProgress?.({ fraction: 1 - 0.7 ** trials.length, stage: "Fitting the layer" });
    return trials[trials.push({ pull, position, model, inside, isAllowed }) - 1];
  };
  const pulled = (pull: number, { position }: Trial): Trial => tried(pull, descent.descend(position, pull));
  const isTooWeak = ({ inside, isAllowed }: Trial): boolean => inside >= aim || !isAllowed;

  const start = descent.positionAt(space.term);
  if (!start) return undefined;
  let strong = tried(Infinity, start);
  let weak = isTooWeak(strong) ? strong : pulled(FIRST_PULL, strong);
  while (!isTooWeak(weak) && weak.pull / PULL_FACTOR > WEAKEST_PULL / 2)
    [strong, weak] = [weak, pulled(weak.pull / PULL_FACTOR, weak)];
  while (strong.pull === Infinity && weak.pull < STRONGEST_PULL) {
    const next = pulled(weak.pull * PULL_FACTOR, weak);
    if (isTooWeak(next)) weak = next;
    else strong = next;
  }
  for (let i = 0; i < BISECTIONS && strong.pull < Infinity && isTooWeak(weak); i++) {
    const next = pulled(Math.sqrt(strong.pull * weak.pull), weak);
    if (isTooWeak(next)) weak = next;
    else strong = next;
  }

  const allowed = trials.filter(({ isAllowed }) => isAllowed).sort((a, b) => b.pull - a.pull || 0);
  const best = Math.max(...allowed.map(({ inside }) => inside));
  if (best >= aim) return allowed.find(({ inside }) => inside >= aim)!.model;
  const costs = allowed.map(({ position }) => descent.costOf(position, 0));
  const close = allowed.filter((_, i) => (1 - NEGLIGIBLE_COST) * costs[i] <= Math.min(...costs));
  const most = Math.max(...close.map(({ inside }) => inside));
  return close.find(({ inside }) => inside >= most - NEGLIGIBLE_SHARE)!.model;
}
