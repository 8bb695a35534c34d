/**
 * What happens to a contract's value on one of its dates. Values are in today's money, on a grid in x = ln(S/F).
 *
 * The next step back sums over the grid in place of an integral. Across a jump or a kink that sum is only good to the
 * first or second power of the spacing, so the Euler–Maclaurin terms that it lacks are added to the nearest points.
 */
import type { ContractEvent, Observation, Payment } from "../../instruments/plan.js";
import { clamp } from "../../math/statistics.js";

export interface PriceGrid {
  /** The lowest point, and the distance from each to the next. */
  readonly first: number;
  readonly spacing: number;
  /** What a unit of cash and eˣ are at each point, in the unit in which values are held. */
  readonly cash: Float64Array;
  readonly shares: Float64Array;
}

/** Each point of the grid has `width` values: for each account in turn, one for each node of the state. */
export interface Accounts {
  readonly values: Float64Array;
  readonly width: number;
  readonly nodes: number;
}

const NOTHING_KEPT: readonly number[] = [];

const bernoulli2 = (t: number): number => t * t - t + 1 / 6;

function exercise(
  { cash, shares = 0 }: Payment,
  grid: PriceGrid,
  { values, width, nodes }: Accounts,
  smoothing: Float64Array,
): void {
  const gains = new Float64Array(nodes);
  for (let j = 0; j < grid.cash.length; j++) {
    const paid = cash * grid.cash[j] + shares * grid.shares[j];
    for (let node = 0, at = j * width; node < nodes; node++, at++) {
      const gain = paid - values[at];
      const before = gains[node];
      gains[node] = gain;
      if (gain > 0) values[at] = paid;
      if (gain > 0 !== before > 0 && j > 0) {
        const share = gain / (gain - before);
        const missing = (smoothing[node] * Math.abs(gain - before) * bernoulli2(share)) / 2;
        values[at - width] += share * missing;
        values[at] += (1 - share) * missing;
      }
    }
  }
}

/**
 * How much more of the upper formula each of the four points about a level takes, where the level is `t` of a cell
 * under the third. The terms are B₁(t)·f + B₂(t)·f′/2 + B₃(t)·f″/6 + B₄(t)·f‴/24, for the cubic f through the points.
 */
function sharpWeights(t: number): number[] {
  const [b1, b2, b3, b4] = [t - 0.5, bernoulli2(t), t * (t - 0.5) * (t - 1), (t * (t - 1)) ** 2 - 1 / 30];
  const points = [t - 2, t - 1, t, t + 1];
  return points.map((point, i) => {
    const [p, q, r] = points.filter((_, other) => other !== i);
    const terms = -p * q * r * b1 + ((p * q + q * r + r * p) * b2) / 2 - ((p + q + r) * b3) / 3 + b4 / 4;
    return terms / ((point - p) * (point - q) * (point - r));
  });
}

/** The same, from an average over the level's own cell. It is cruder, but never overshoots. */
function cellWeights(t: number): number[] {
  return [0, Math.max(t - 0.5, 0), Math.min(t - 0.5, 0), 0];
}

const changesNothing = ({ cash, shares = 0, keep = [] }: Payment, account: number): boolean =>
  cash === 0 &&
  shares === 0 &&
  keep[account] === 1 &&
  keep.every((share, other) => other === account || share === 0);

/** Writes what the payments make of the values at the point j. */
function writePaid(
  payments: readonly Payment[],
  grid: PriceGrid,
  { values, width, nodes }: Accounts,
  j: number,
  out: Float64Array,
): void {
  for (let account = 0; account < payments.length; account++) {
    const { cash, shares = 0, keep = NOTHING_KEPT } = payments[account];
    const paid = cash * grid.cash[j] + shares * grid.shares[j];
    for (let node = 0; node < nodes; node++) {
      let value = paid;
      for (let other = 0; other < keep.length; other++)
        value += keep[other] * values[j * width + other * nodes + node];
      out[account * nodes + node] = value;
    }
  }
}

function observe(
  { levels, regions }: Observation,
  grid: PriceGrid,
  accounts: Accounts,
  smoothing: Float64Array,
): void {
  const [{ values, width, nodes }, size] = [accounts, grid.cash.length];
  const [lower, upper] = [new Float64Array(width), new Float64Array(width)];
  const places = levels.map((level) => clamp((level - grid.first) / grid.spacing, 0, size));
  const edges = [0, ...places.map(Math.ceil), size];

  // The corrections are worked out first, as they need the values from before the event.
  const corrections = places.flatMap((place, region) => {
    const above = Math.ceil(place);
    if (above < 2 || above > size - 2) return [];
    const cell = cellWeights(above - place);
    return sharpWeights(above - place).map((sharp, i) => {
      const j = above - 2 + i;
      writePaid(regions[region], grid, accounts, j, lower);
      writePaid(regions[region + 1], grid, accounts, j, upper);
      const weightAt = (n: number): number => cell[i] + smoothing[n % nodes] * (sharp - cell[i]);
      return { j, added: Array.from(upper, (value, n) => weightAt(n) * (value - lower[n])) };
    });
  });
  regions.forEach((payments, region) => {
    if (payments.every(changesNothing)) return;
    for (let j = edges[region]; j < edges[region + 1]; j++) {
      writePaid(payments, grid, accounts, j, upper);
      values.set(upper, j * width);
    }
  });
  for (const { j, added } of corrections) added.forEach((value, n) => (values[j * width + n] += value));
}

/**
 * `smoothing` says for each node, from 0 to 1, how far the next step blurs neighbouring points. The corrections assume
 * that it does, and would pile up from date to date where it does not, so they are scaled by it.
 */
export function applyEvent(
  event: ContractEvent,
  grid: PriceGrid,
  accounts: Accounts,
  smoothing: Float64Array,
): void {
  if ("levels" in event) observe(event, grid, accounts, smoothing);
  else exercise(event.exercise, grid, accounts, smoothing);
}
