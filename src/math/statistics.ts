/** The median; NaN for no values. */
export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  const middle = sorted.length >> 1;
  return sorted.length % 2 === 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}

/** The median of the values that are defined, or undefined if none is. */
export function medianOfDefined(values: readonly (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined);
  return known.length > 0 ? median(known) : undefined;
}

export function extent(values: readonly number[]): [least: number, greatest: number] {
  return [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function sumOver<Item>(items: readonly Item[], valueOf: (item: Item) => number): number {
  return sum(items.map(valueOf));
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** The values less their mean. */
export function centred(values: ArrayLike<number>): number[] {
  const mean = sum(values) / values.length;
  return Array.from(values, (value) => value - mean);
}

/** The autocovariances at lags 0 to `lags`. Each sum is divided by the whole count, as is usual. */
export function autocovariances(values: ArrayLike<number>, lags: number): number[] {
  const gaps = centred(values);
  return Array.from(
    { length: lags + 1 },
    (_, lag) => gaps.slice(lag).reduce((total, gap, i) => total + gap * gaps[i], 0) / gaps.length,
  );
}
