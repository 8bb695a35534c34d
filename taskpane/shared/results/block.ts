// The block of cells that CALIBRATE and ESTIMATE return.

import type { PlainCell } from "../../../functions/workers/protocol.js";
import type { Annotations } from "../../../src/sheet/annotations.js";

export type Block = readonly (readonly PlainCell[])[];

export interface FittedBlock {
  readonly block: Block;
  /** The block's status and notes. The pane decides by these, and only shows the cells' text. */
  readonly annotations: Annotations;
}

/** The rows between the model's name and the first measure of fit. */
export function parametersIn(block: Block): Block {
  const firstFigure = block.findIndex(([name]) => name === "ivrmse" || name === "loglik");
  return block.slice(1, firstFigure).filter(([name]) => name !== "measure");
}

/** The value in the row that has this label. */
export const cellIn = (block: Block, label: string): PlainCell | undefined =>
  block.find(([name]) => name === label)?.[1];
