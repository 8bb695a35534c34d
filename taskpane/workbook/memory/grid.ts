// What the cells of a workbook in memory hold and show.

import type { Cell, Rows } from "../../../src/common/cells.js";
import { cellAt, cellsOf, overlap, SHEET_COLUMNS, span } from "../areas.js";
import { CellError } from "../cell-error.js";
import type { Area } from "../port.js";

export interface FormulaCell {
  readonly formula: string;
  readonly cell: Area;
  result: Rows;
  /** What it shows, over the area that it fills: its result, or #SPILL!. */
  shown: { readonly area: Area; readonly rows: Rows };
}

export type Content = number | string | FormulaCell;

const keyOf = ({ row, column }: Area): number => row * SHEET_COLUMNS + column;

export class Grid {
  private readonly sheets = new Map<string, Map<number, Content>>();
  readonly formulas = new Set<FormulaCell>();

  get sheetNames(): string[] {
    return [...this.sheets.keys()];
  }

  addSheet(name: string): void {
    this.sheets.set(name, new Map());
  }

  contentOf(cell: Area): Content | undefined {
    return this.sheets.get(cell.sheet)?.get(keyOf(cell));
  }

  /** Empty text clears the cell. */
  set(cell: Area, content: Content): void {
    const old = this.contentOf(cell);
    if (typeof old === "object") this.formulas.delete(old);
    if (typeof content === "object") this.formulas.add(content);
    if (content === "") this.sheets.get(cell.sheet)!.delete(keyOf(cell));
    else this.sheets.get(cell.sheet)!.set(keyOf(cell), content);
  }

  /** The formula that is in the cell, or spills there. */
  formulaFilling(cell: Area): FormulaCell | undefined {
    for (const formula of this.formulas) if (overlap(formula.shown.area, cell)) return formula;
    return undefined;
  }

  valueOf(cell: Area): Cell {
    const content = this.contentOf(cell);
    if (content !== undefined && typeof content !== "object") return content;
    const shown = this.formulaFilling(cell)?.shown;
    return shown ? shown.rows[cell.row - shown.area.row][cell.column - shown.area.column] : null;
  }

  rowsOf({ sheet, row, column, height, width }: Area): Rows {
    return Array.from({ length: height }, (_, down) =>
      Array.from({ length: width }, (_, across) => this.valueOf(cellAt(sheet, row + down, column + across))),
    );
  }

  /** The cells of the area that hold something of their own. */
  filledIn(area: Area): Area[] {
    return [...(this.sheets.get(area.sheet)?.keys() ?? [])]
      .map((key) => cellAt(area.sheet, Math.floor(key / SHEET_COLUMNS), key % SHEET_COLUMNS))
      .filter((cell) => overlap(cell, area));
  }

  /** The area less its empty margins, or undefined if it is all empty. */
  usedPartOf(area: Area): Area | undefined {
    const spilled = [...this.formulas].flatMap(({ shown }) =>
      overlap(shown.area, area) ? [...cellsOf(shown.area)] : [],
    );
    const used = [...this.filledIn(area), ...spilled.filter((cell) => overlap(cell, area))];
    return used.length > 0 ? used.reduce(span) : undefined;
  }

  /** The table that the cell is in or beside, as far as empty rows and columns. */
  regionAround(area: Area): Area {
    const corner = cellAt(area.sheet, Math.max(area.row - 1, 0), Math.max(area.column - 1, 0));
    const outline = span(corner, cellAt(area.sheet, area.row + area.height, area.column + area.width));
    const { height, width } = outline;
    const edges = [
      { ...outline, height: 1 },
      { ...outline, width: 1 },
      { ...outline, row: outline.row + height - 1, height: 1 },
      { ...outline, column: outline.column + width - 1, width: 1 },
    ];
    let grown = area;
    for (const cell of edges.flatMap((edge) => [...cellsOf(edge)])) {
      if (!overlap(cell, grown) && this.valueOf(cell) !== null) grown = span(grown, this.runThrough(cell));
    }
    return grown === area ? area : this.regionAround(grown);
  }

  /** Shows a formula's result if there is room for it. Returns whether what it shows has changed. */
  spill(formula: FormulaCell): boolean {
    const { cell, result, shown } = formula;
    const area = { ...cell, height: result.length, width: result[0].length };
    const isBlocked =
      [...cellsOf(area)].slice(1).some((other) => this.contentOf(other) !== undefined) ||
      [...this.formulas].some(
        (other) => other !== formula && overlap(other.shown.area, area) && !overlap(other.shown.area, cell),
      );
    formula.shown = isBlocked ? { area: cell, rows: BLOCKED } : { area, rows: result };
    return formula.shown.rows !== shown.rows;
  }

  /** The filled cells straight above and below a filled one, which takes in a long table at one step. */
  private runThrough(cell: Area): Area {
    const isFilled = (row: number): boolean => row >= 0 && this.valueOf({ ...cell, row }) !== null;
    let [first, last] = [cell.row, cell.row];
    while (isFilled(first - 1)) first--;
    while (isFilled(last + 1)) last++;
    return { ...cell, row: first, height: last - first + 1 };
  }
}

const BLOCKED: Rows = [[new CellError("#SPILL!", "The result needs cells that are not empty. Clear them.")]];
