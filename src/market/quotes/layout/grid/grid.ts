/** A grid of vols or prices, once its axes have been found. */
import type { Cell } from "../../../../common/cells.js";
import type { Field } from "../../chain.js";

/** One expiry's line of the grid, which is a row or a column of the user's cells. */
export interface GridSmile {
  /** What holds for the whole expiry: its time, and perhaps a forward or a rate. */
  readonly facts: Partial<Record<Field, Cell>>;
  readonly vols: readonly Cell[];
  /** The user's row for each vol. */
  readonly rows: readonly number[];
}

export interface Grid {
  /** The strikes or moneyness. */
  readonly labels: readonly Cell[];
  readonly smiles: readonly GridSmile[];
  /** What each of the user's columns was read as, by its index. */
  readonly fields: ReadonlyMap<number, Field>;
}
