import { type Option, tenorOf } from "./option.js";

/** Options sorted into maturities, which is how the engine works through them. */
export interface Layout {
  /** ln(strike/forward) of each option. */
  readonly ks: Float64Array;
  /** The distinct lengths of the options' lives, ascending. */
  readonly tenors: Float64Array;
  /** For each tenor, the positions of its options. */
  readonly members: readonly (readonly number[])[];
  /** When those lives begin: 0 but for forward starts. */
  readonly start: number;
}

/** An option whose tenor is not above 0 is left out. */
export function layOut(ks: Float64Array, tenorOfEach: Float64Array, start: number = 0): Layout {
  const byTenor = new Map<number, number[]>();
  for (let index = 0; index < tenorOfEach.length; index++) {
    const tenor = tenorOfEach[index];
    const members = byTenor.get(tenor);
    if (members) members.push(index);
    else if (tenor > 0) byTenor.set(tenor, [index]);
  }
  const tenors = [...byTenor.keys()].sort((a, b) => a - b);
  return { ks, tenors: new Float64Array(tenors), members: tenors.map((tenor) => byTenor.get(tenor)!), start };
}

/** The options share one start. */
export function layOutOptions(options: readonly Option[]): Layout {
  const ks = new Float64Array(options.length);
  const tenors = new Float64Array(options.length);
  for (let i = 0; i < options.length; i++) {
    ks[i] = Math.log(options[i].strike / options[i].forward);
    tenors[i] = tenorOf(options[i]);
  }
  return layOut(ks, tenors, options[0]?.start);
}
