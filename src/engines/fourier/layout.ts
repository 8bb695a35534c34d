import { zeros } from "../../math/zeros.js";
import { type Option, tenorOf } from "../../instruments/option.js";
import { type Strikes, strikesOf } from "./expansion/segment.js";

/** Options sorted into maturities, which is how the engine works through them. */
export interface Layout {
  /** ln(strike/forward) of each option. */
  readonly ks: ArrayLike<number>;
  /** The distinct lengths of the options' lives, ascending. */
  readonly tenors: Float64Array;
  /** For each tenor, the positions of its options. */
  readonly members: readonly (readonly number[])[];
  /** When those lives begin: 0 but for forward starts. */
  readonly start: number;
}

interface Group {
  readonly tenor: number;
  readonly members: number[];
  /** The group of the option that last came after one of this group's: a guess at the next one. */
  successor: Group | undefined;
}

/** Groups options by tenor. One whose tenor is not above 0 is left out. */
export function layOut(ks: ArrayLike<number>, tenorOfEach: ArrayLike<number>, start: number = 0): Layout {
  const byTenor = new Map<number, Group>();
  let group: Group | undefined;
  for (let index = 0; index < tenorOfEach.length; index++) {
    const tenor = tenorOfEach[index];
    if (!(tenor > 0)) continue;
    // A grid meets its maturities in the same order row after row, which spares most look-ups.
    let next = group?.successor;
    if (next?.tenor !== tenor) {
      next = byTenor.get(tenor);
      if (!next) byTenor.set(tenor, (next = { tenor, members: [], successor: undefined }));
      if (group) group.successor = next;
    }
    group = next;
    group.members.push(index);
  }
  const groups = [...byTenor.values()].sort((a, b) => a.tenor - b.tenor);
  const tenors = new Float64Array(groups.length);
  groups.forEach(({ tenor }, i) => (tenors[i] = tenor));
  return { ks, tenors, members: groups.map(({ members }) => members), start };
}

/** The layout of options that all have the same start. */
export function layOutOptions(options: readonly Option[]): Layout {
  const ks = zeros(options.length);
  const tenors = zeros(options.length);
  for (let i = 0; i < options.length; i++) {
    ks[i] = Math.log(options[i].strike / options[i].forward);
    tenors[i] = tenorOf(options[i]);
  }
  return layOut(ks, tenors, options[0]?.start);
}

export function strikesAt({ ks }: Layout, indices: readonly number[]): Strikes {
  const own: number[] = [];
  for (let i = 0; i < indices.length; i++) own.push(ks[indices[i]]);
  return strikesOf(own);
}
