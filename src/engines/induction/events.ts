/**
 * What happens to a contract's value on one of its dates. Values are in today's money, on a grid in x = ln(S/F).
 *
 * The next step back sums over the grid in place of an integral. Across a jump or a kink that sum is only good to the
 * first or second power of the spacing, so the Euler–Maclaurin terms that it lacks are added to the nearest points.
 */
import type { ContractEvent, Observation, Payment } from "../../instruments/plan.js";

export interface PriceGrid {
  /** The lowest point, and the distance from each to the next. */
  readonly first: number;
  readonly spacing: number;
  /** What a unit of cash and eˣ are at each point, in the unit in which values are held. */
  readonly cash: Float64Array;
  readonly shares: Float64Array;
}

/** For each account, a row of values for each node of the state. */
export type Accounts = readonly (readonly Float64Array[])[];

const bernoulli2 = (t: number): number => t * t - t + 1 / 6;

function exercise(
  { cash, shares = 0 }: Payment,
  grid: PriceGrid,
  row: Float64Array,
  smoothing: number,
): void {
  let before = 0;
  for (let j = 0; j < row.length; j++) {
    const gain = cash * grid.cash[j] + shares * grid.shares[j] - row[j];
    if (gain > 0) row[j] += gain;
    if (j > 0 && gain > 0 !== before > 0) {
      const share = gain / (gain - before);
      const missing = (smoothing * Math.abs(gain - before) * bernoulli2(share)) / 2;
      row[j - 1] += share * missing;
      row[j] += (1 - share) * missing;
    }
    before = gain;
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

function observe(
  { levels, regions }: Observation,
  grid: PriceGrid,
  accounts: Accounts,
  smoothing: Float64Array,
): void {
  const size = grid.cash.length;
  const crossings = levels.map((level) => {
    const place = Math.min(Math.max((level - grid.first) / grid.spacing, 0), size);
    const above = Math.ceil(place);
    return { above, sharp: sharpWeights(above - place), cell: cellWeights(above - place) };
  });
  const edges = [0, ...crossings.map(({ above }) => above), size];
  const held = accounts.map(() => new Float64Array(size));
  /** Adds a multiple of a payment to some points of a row. */
  const add = (
    { cash, shares = 0, keep = [] }: Payment,
    times: number,
    row: Float64Array,
    from: number,
    to: number,
  ): void => {
    if (cash !== 0 || shares !== 0)
      for (let j = from; j < to; j++) row[j] += times * (cash * grid.cash[j] + shares * grid.shares[j]);
    for (let account = 0; account < keep.length; account++) {
      const source = held[account];
      const multiple = times * keep[account];
      for (let j = from; j < to; j++) row[j] += multiple * source[j];
    }
  };

  smoothing.forEach((share, node) => {
    accounts.forEach((rows, account) => held[account].set(rows[node]));
    accounts.forEach((rows, account) => {
      const row = rows[node].fill(0);
      regions.forEach((payments, region) => add(payments[account], 1, row, edges[region], edges[region + 1]));
      crossings.forEach(({ above, sharp, cell }, region) => {
        if (above < 2 || above > size - 2) return;
        for (let i = 0, j = above - 2; i < 4; i++, j++) {
          const weight = share * sharp[i] + (1 - share) * cell[i];
          add(regions[region + 1][account], weight, row, j, j + 1);
          add(regions[region][account], -weight, row, j, j + 1);
        }
      });
    });
  });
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
  else accounts[0].forEach((row, node) => exercise(event.exercise, grid, row, smoothing[node]));
}
