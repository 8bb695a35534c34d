/** Options sorted into maturities, which is how the engine works through them. */
export interface Layout {
  /** ln(strike/forward) of each option. */
  readonly ks: Float64Array;
  /** The distinct lengths of the options' lives, ascending. */
  readonly tenors: Float64Array;
  /** For each tenor, the positions of its options. */
  readonly members: readonly Int32Array[];
  /** When those lives begin: 0 but for forward starts. */
  readonly start: number;
}

/** An option whose tenor is not above 0 is left out. */
export function layOut(ks: Float64Array, tenorOfEach: Float64Array, start: number = 0): Layout {
  const counts = new Map<number, number>();
  for (const tenor of tenorOfEach) if (tenor > 0) counts.set(tenor, (counts.get(tenor) ?? 0) + 1);
  const tenors = Float64Array.from(counts.keys()).sort();

  const positions = new Int32Array(tenorOfEach.length);
  const ends = new Map<number, number>();
  const members: Int32Array[] = [];
  let end = 0;
  for (const tenor of tenors) {
    members.push(positions.subarray(end, (end += counts.get(tenor)!)));
    ends.set(tenor, end);
  }
  for (let index = tenorOfEach.length - 1; index >= 0; index--) {
    const slot = ends.get(tenorOfEach[index]);
    if (slot === undefined) continue;
    positions[slot - 1] = index;
    ends.set(tenorOfEach[index], slot - 1);
  }
  return { ks, tenors, members, start };
}
