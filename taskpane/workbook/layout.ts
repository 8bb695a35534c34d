// Tables placed on a page, with references between them.

import { bold, moved, tableFormats } from "./formats.js";
import type { Entry, Format, Formula } from "./port.js";
import { referenceTo } from "./references.js";

export type Table = readonly (readonly Entry[])[];

export const formula = (text: string): Formula => ({ formula: `=${text}` });

/** Each table is placed once, and gives back the reference by which formulas on the same sheet name it. */
export class Layout {
  readonly entries: Entry[][] = [];
  readonly formats: Format[] = [];

  /** `origin` is the cell that rows and columns count from. */
  constructor(private readonly origin: { row: number; column: number } = { row: 0, column: 0 }) {}

  place(row: number, column: number, table: Table): string {
    table.forEach((cells, down) => {
      while (this.entries.length <= row + down) this.entries.push([]);
      const line = this.entries[row + down];
      while (line.length < column) line.push("");
      cells.forEach((cell, across) => (line[column + across] = cell));
    });
    return this.reference(row, column, table.length, table[0].length);
  }

  /** Places a table that has a header, with the formats that suit it. */
  table(row: number, column: number, table: Table): string {
    this.formats.push(...moved(tableFormats(table), row, column));
    return this.place(row, column, table);
  }

  /** Places a row in bold. */
  heading(row: number, column: number, cells: readonly Entry[]): string {
    this.formats.push(bold(row, column, 1, cells.length));
    return this.place(row, column, [cells]);
  }

  /** Places a label and its value side by side, and gives the value's reference. */
  input(row: number, column: number, label: string, value: Entry): string {
    this.place(row, column, [[label, value]]);
    return this.reference(row, column + 1);
  }

  reference(row: number, column: number, height: number = 1, width: number = 1): string {
    return referenceTo(
      { sheet: "", row: this.origin.row + row, column: this.origin.column + column, height, width },
      "",
    );
  }
}
